interface Tree { value: number; left: Tree | null; right: Tree | null }
export function mirror(t: Tree | null): Tree | null { return t && { value: t.value, left: mirror(t.right), right: mirror(t.left) } }
