"""Source text as a tree, so that a failing program can be shrunk without breaking its syntax."""

from dataclasses import dataclass, field

STATEMENT = "statement"

SIMPLEST = {
    STATEMENT: "",
    "int": "1",
    "number": "0.5",
    "bool": "true",
    "fuzzy": "unknown",
    "char": "'a'",
    "string": '"a"',
    "complex": "1i",
    "vector": 'embed("ant")',
    "list<int>": "[1]",
    "list<number>": "[0.5]",
    "list<string>": '["a"]',
    "list<vector>": '[embed("ant")]',
}


@dataclass(eq=False)
class Node:
    kind: str
    """The type of an expression, `STATEMENT`, or "" for a part that has no stand-in."""
    parts: list = field(default_factory=list)

    def __str__(self):
        return "".join(map(str, self.parts))

    def descendants(self):
        for part in self.parts:
            if isinstance(part, Node):
                yield part
                yield from part.descendants()


def layout(tree):
    """The program's text, indented."""
    lines, depth = [], 0
    for line in filter(None, str(tree).split("\n")):
        depth -= line.startswith("}")
        lines.append("    " * depth + line + "\n")
        depth += line.endswith("{")
    return "".join(lines)


def shrink(tree, still_fails):
    """Simplify `tree` in place, largest parts first, for as long as `still_fails(text)`."""

    def simplify(node):
        if node.kind in SIMPLEST:
            before = node.parts
            alike = sorted((n for n in node.descendants() if n.kind == node.kind), key=lambda n: -len(str(n)))
            for parts in [[SIMPLEST[node.kind]], *(inner.parts for inner in alike[:3])]:
                if len(str(Node("", parts))) < len(str(node)):
                    node.parts = parts
                    if still_fails(layout(tree)):
                        return simplify(node)
                    node.parts = before
        # Last first, so that a name's uses go before its declaration.
        for part in reversed(node.parts):
            if isinstance(part, Node):
                simplify(part)

    size = None
    while size != (size := len(str(tree))):
        simplify(tree)
