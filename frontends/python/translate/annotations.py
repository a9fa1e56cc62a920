"""What the host passes for an annotated parameter. Annotations mean nothing else."""

from __future__ import annotations

import ast
from functools import partial

from sutra.frontends.python.model import Class
from sutra.frontends.python.semantics.lang import TYPES
from sutra.frontends.python.translate.state import State
from sutra.plugin import host
from sutra.plugin.types import BOOL, INT, NUMBER, TEXT, Type

_PLAIN = {"builtins.int": INT, "builtins.float": NUMBER, "builtins.bool": BOOL, "builtins.str": TEXT}
_PLAIN |= {f"sutra.lang.{name}": type_ for name, type_ in TYPES.items()}
_LISTS = {"builtins.list", "typing.List"}
_LISTS |= {f"{module}.{name}" for module in ("typing", "collections.abc") for name in ("Sequence", "Iterable")}


def host_type(state: State, node: ast.expr | None) -> Type | None:
    """None where only the argument can tell."""
    links = host.Links[Class]()
    return links.close(_layout(state, node, links))


def _unquoted(node: ast.expr | None) -> ast.expr | None:
    if not (isinstance(node, ast.Constant) and isinstance(node.value, str)):
        return node
    try:
        return _unquoted(ast.parse(node.value, mode="eval").body)
    except (SyntaxError, ValueError):
        return None


def _layout(state: State, node: ast.expr | None, links: host.Links[Class], may_be_null: bool = False) -> Type | None:
    """Only a dataclass that holds its own kind may be None."""
    match node := _unquoted(node):
        case ast.BinOp(left=inner, op=ast.BitOr(), right=ast.Constant(value=None)):
            return _layout(state, inner, links, may_be_null=True)
        case ast.Subscript() if state.path(node.value) == "typing.Optional":
            return _layout(state, node.slice, links, may_be_null=True)
        case ast.Name() | ast.Attribute() if (class_ := _dataclass(state, node)) and _is_recursive(state, class_):
            return links.link(class_, class_, partial(_record, state, class_, links), may_be_null)
        case _ if may_be_null:
            return None
        case ast.Subscript() if state.path(node.value) in _LISTS:
            return host.list_type(_layout(state, node.slice, links))
        case ast.Subscript() if state.path(node.value) in ("builtins.tuple", "typing.Tuple"):
            items = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            return host.tuple_type(_layout(state, item, links) for item in items) if items else None
        case ast.Name() | ast.Attribute():
            class_ = _dataclass(state, node)
            return _record(state, class_, links) if class_ else _PLAIN.get(state.path(node))
    return None


def _dataclass(state: State, node: ast.Name | ast.Attribute) -> Class | None:
    found = state.binding(node)
    return found if isinstance(found, Class) and found in state.world.data_fields else None


def _record(state: State, class_: Class, links: host.Links[Class]) -> Type | None:
    fields = [field for field in state.world.data_fields[class_] if field.init]
    types = (_layout(state, field.annotation, links) for field in fields)
    return host.record_type(class_.key, (field.name for field in fields), types)


def _is_recursive(state: State, class_: Class) -> bool:
    parts: list[ast.expr | None] = [field.annotation for field in state.world.data_fields[class_]]
    reached = set[Class]()
    while parts:
        if isinstance(part := _unquoted(parts.pop()), ast.Name | ast.Attribute):
            if (found := _dataclass(state, part)) and found not in reached:
                reached.add(found)
                parts += [field.annotation for field in state.world.data_fields[found]]
        elif part:
            parts += [child for child in ast.iter_child_nodes(part) if isinstance(child, ast.expr)]
    return class_ in reached
