"""Values of a recursive type, to and from the lists of nodes in which a program holds them. See `base.signature`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any


class Link:
    """Stands for a node of a result, until all the nodes are Python values."""

    def __init__(self, name: str, index: int) -> None:
        self.place = name.removeprefix("link "), index


def linked(record: dict[str, Any]) -> Any:
    """The root of a result, with each link replaced by its node. Nothing here recurses as deeply as the value."""
    nodes = {}
    for field, column in list(record.items())[1:]:
        kind, _, is_payload = field.partition(" ")
        for index, node in enumerate(column):
            nodes[kind, index] = node if not is_payload else list(node) if len(node) > 1 else node[0]
    # A list or a dict can be linked to before it is filled, and may hold itself. Any other node must be made first.
    ready = {place: node for place, node in nodes.items() if isinstance(node, list | dict)}

    def filled(value: Any) -> Any:
        if isinstance(value, Link):
            return ready[value.place]
        if isinstance(value, dict):
            return {key: filled(part) for key, part in value.items()}
        return type(value)(map(filled, value)) if isinstance(value, list | tuple) else value

    containers, waiting = list(ready.values()), [place for place in nodes if place not in ready]
    while waiting:
        try:
            if waiting[-1] not in ready:
                ready[waiting[-1]] = filled(nodes[waiting[-1]])
            waiting.pop()
        except KeyError as missing:
            waiting.append(missing.args[0])
    for node in containers:
        if isinstance(node, dict):
            node.update(filled(node))
        else:
            node[:] = filled(node)
    return filled(record["root"])


def with_links(shape: Any, value: Any, check: Callable[..., Any], link: Callable[[str, Any], int]) -> Any:
    """`value`, with `link(kind, part)` in the place of each part that is a node."""

    def inner(part_shape: Any, part: Any) -> Any:
        return with_links(part_shape, part, check, link)

    match shape:
        case ["int", str(name), low, _] if name.startswith("link "):
            return -1 if value is None and low < 0 else link(name.split()[1], value)
        case ["tuple", *parts]:
            return list(map(inner, parts, check(shape, [value])[0]))
        case ["record", _, *fields]:
            return {name: inner(part, check(shape, [value])[0][name]) for name, part in fields}
        case ["variant", *cases]:
            tag, payload = check(shape, [value])[0]
            name, _, *parts = next(case for case in cases if case[1] == tag)
            return {name: inner(parts[0] if len(parts) == 1 else ["tuple", *parts], payload)} if parts else name
        case ["list", item] | ["array", _, item]:
            return [inner(item, part) for part in check(shape, [value])[0]]
    return value


def unlinked(fields: Sequence[Any], value: Any, check: Callable[..., Any]) -> dict[str, Any]:
    """An argument as its root and its nodes. `check(shape, values)` raises a ValueError for a wrong one.

    A node comes after all that it holds. A link counts back among the nodes of its kind, from the last one before it.
    """
    (_, root_shape), (_, (_, (_, *cases))) = fields
    shapes = {kind: shape for kind, _, shape in cases}
    waiting, seen = dict.fromkeys(shapes, 0), set[int]()
    found: list[tuple[str, Any, int]] = []
    parent, nodes = -1, []

    def link(kind: str, part: Any) -> int:
        holder = parent if isinstance(part, list | dict) and id(part) in seen else -1
        while holder >= 0:
            if found[holder][1] is part:
                raise ValueError("expected a value that does not hold itself")
            holder = found[holder][2]
        seen.add(id(part))
        found.append((kind, part, parent))
        waiting[kind] += 1
        return waiting[kind] - 1

    root = with_links(root_shape, value, check, link)
    for kind, part, _ in found:  # It grows as it is read.
        parent += 1
        waiting[kind] -= 1
        nodes.append({kind: with_links(shapes[kind], part, check, link)})
    return {"root": root, "nodes": nodes[::-1]}
