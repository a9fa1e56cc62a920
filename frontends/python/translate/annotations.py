"""What the host passes for an annotated parameter. Annotations mean nothing else."""

from __future__ import annotations

import ast

from sutra.frontends.python.model import Class
from sutra.frontends.python.semantics.lang import TYPES
from sutra.frontends.python.translate.state import State
from sutra.plugin import host
from sutra.plugin.types import BOOL, INT, NUMBER, TEXT, Type

_PLAIN = {"builtins.int": INT, "builtins.float": NUMBER, "builtins.bool": BOOL, "builtins.str": TEXT}
_PLAIN |= {f"sutra.lang.{name}": type_ for name, type_ in TYPES.items()}
_LISTS = {"builtins.list", "typing.List"}
_LISTS |= {f"{module}.{name}" for module in ("typing", "collections.abc") for name in ("Sequence", "Iterable")}


def host_type(state: State, node: ast.expr | None, inside: tuple[Class, ...] = ()) -> Type | None:
    """None where only the argument can tell."""
    match node:
        case ast.Constant(value=str(text)):
            try:
                return host_type(state, ast.parse(text, mode="eval").body, inside)
            except (SyntaxError, ValueError):
                return None
        case ast.Subscript() if state.path(node.value) in _LISTS:
            return host.list_type(host_type(state, node.slice, inside))
        case ast.Subscript() if state.path(node.value) in ("builtins.tuple", "typing.Tuple"):
            items = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            return host.tuple_type(host_type(state, item, inside) for item in items) if items else None
        case ast.Name() | ast.Attribute():
            class_ = state.binding(node)
            if isinstance(class_, Class) and class_ in state.world.data_fields and class_ not in inside:
                fields = [field for field in state.world.data_fields[class_] if field.init]
                types = (host_type(state, field.annotation, (*inside, class_)) for field in fields)
                return host.record_type(class_.key, (field.name for field in fields), types)
            return _PLAIN.get(state.path(node))
    return None
