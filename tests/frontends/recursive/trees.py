from dataclasses import dataclass


@dataclass
class Tree:
    value: int
    left: "Tree | None"
    right: "Tree | None"


def mirror(tree: Tree | None):
    return tree and Tree(tree.value, mirror(tree.right), mirror(tree.left))
