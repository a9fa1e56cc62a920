"""OCaml's own types, and how messages show a type. `core.unification` does the inferring."""

from __future__ import annotations

from sutra.plugin.types import Case
from sutra.plugin.unification import ARROW, Constructor, Declaration, Type, Variable, resolve

TUPLE, LIST = Declaration("*"), Declaration("list", [Variable()])
ARRAY = Declaration("array", [Variable()], mutable=True)
FORMAT = Declaration("format4", [Variable() for _ in range(4)])
"""Its arguments: the function of the holes, what a `%a` printer takes and gives, and the function's result."""
OPTION = Declaration("option", [Variable()])
OPTION.constructors = {
    "None": Constructor(Case("None", 0), OPTION, []),
    "Some": Constructor(Case("Some", 1), OPTION, OPTION.parameters),
}
INT, INT32, INT64, FLOAT, BOOL, CHAR, STRING, UNIT, EXN, VECTOR, TAGGED = (
    Declaration(name)()
    for name in ("int", "int32", "int64", "float", "bool", "char", "string", "unit", "exn", "vector", "[> ]")
)
BYTES = Declaration("bytes", mutable=True)()


def show(type_: Type, depth: int = 0) -> str:
    if isinstance(type_ := resolve(type_), Variable) or depth > 6:
        return "_"
    if type_.head is ARROW:
        parameter, result = type_.arguments
        label = f"{type_.label}:" if type_.label else ""
        text = f"{label}{show(parameter, depth + 1)} -> {show(result)}"
    elif type_.head is TUPLE:
        text = " * ".join(show(part, depth + 1) for part in type_.arguments)
    else:
        parts = ", ".join(show(part, depth + 1) for part in type_.arguments)
        if len(type_.arguments) > 1:
            parts = f"({parts})"
        return f"{parts} {type_.head.name}".lstrip()
    return f"({text})" if depth else text
