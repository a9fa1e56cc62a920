export function ranked(xs: number[]): number[] {
  return [...xs].sort((a, b) => Math.floor(a / 10) - Math.floor(b / 10));
}

export function churn(xs: number[]): number {
  const places = new Map<number, number>();
  xs.forEach((x, i) => { if (!places.delete(x)) places.set(x, i); });
  return xs.reduce((total, x) => total + (places.get(x) ?? 0) % 100, places.size);
}

export function arrivals(xs: number[]): number[] {
  const present = new Set<number>();
  for (const x of xs) if (!present.delete(x)) present.add(x);
  return [...present];
}

export function tally(xs: number[]): number {
  let text = "";
  for (const x of xs) text += `w${x} `;
  const counts: Record<string, number> = {};
  for (const word of text.trim().split(" ")) counts[word] = (counts[word] ?? 0) + 1;
  return Object.values(counts).reduce((total, count) => total + count * count, 0);
}

export function groups(xs: number[]): number {
  const byRest = new Map<number, number[]>();
  for (const x of new Set(xs)) {
    if (!byRest.has(x % 3)) byRest.set(x % 3, []);
    byRest.get(x % 3)!.push(x);
  }
  return [...byRest.values()].reduce((total, group) => total + group.length * (group[0] % 10), 0);
}

export function sieve(xs: number[]): number {
  const composite: boolean[] = new Array(xs.length).fill(false);
  let count = 0;
  for (let i = 2; i < xs.length; i++) {
    if (composite[i]) continue;
    count++;
    for (let multiple = 2 * i; multiple < xs.length; multiple += i) composite[multiple] = true;
  }
  return count;
}

export function table(xs: number[]): number {
  const best = Array.from({ length: xs.length + 1 }, () => [0, 0, 0, 0, 0]);
  for (let i = 0; i < xs.length; i++)
    for (let j = 1; j < 5; j++) best[i + 1][j] = Math.max(best[i][j], best[i][j - 1] + xs[i] % 1000);
  return best[xs.length][4];
}

export function search(xs: number[]): number {
  const depths = new Map([[0, 0]]), queue = [0];
  let total = 0;
  while (queue.length > 0) {
    const node = queue.shift()!, depth = depths.get(node)!;
    total += depth;
    for (const next of [xs[node], 2 * node + 1, 2 * node + 2].map((n) => n % xs.length)) {
      if (!depths.has(next)) { depths.set(next, depth + 1); queue.push(next); }
    }
  }
  return total;
}

interface Node { key: number; left: Node | null; right: Node | null }

function insert(node: Node | null, key: number): Node {
  if (node === null) return { key, left: null, right: null };
  if (key < node.key) node.left = insert(node.left, key);
  else if (key > node.key) node.right = insert(node.right, key);
  return node;
}

function size(node: Node | null): number {
  return node === null ? 0 : size(node.left) + 1 + size(node.right);
}

export function tree(xs: number[]): number {
  let root: Node | null = null;
  for (const x of xs) root = insert(root, x);
  return size(root);
}
