"""Rust's types, as inference sees them.

What makes no difference to a value is erased: `&T`, `Box<T>` and `Rc<T>` are `T`, `str` is `String`, and a slice
is a `Vec`. An array keeps its length but unifies with a `Vec`. A closure's type is its signature.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from sutra.plugin.integers import Integer
from sutra.plugin.types import check_written_size

INTEGERS = {
    f"{sign}{width}": Integer(64 if width == "size" else int(width), sign == "i", f"{sign}{width}")
    for sign in "iu"
    for width in ("8", "16", "32", "64", "size")
}
OFFSET = "offset"
"""The prelude's own type for positions in a list. It cannot overflow, so its arithmetic is not checked."""
INTEGERS[OFFSET] = Integer(64, True, OFFSET)
FLOATS = ("f32", "f64")


@dataclass(frozen=True)
class Con:
    """A constructor applied to types. That of "fn" has the parameters, then the result; a length is "#3"."""

    name: str
    args: tuple[Ty, ...] = ()

    def __str__(self) -> str:
        args = [str(arg) for arg in self.args]
        match self.name:
            case "tuple":
                return f"({', '.join(args)})"
            case "array":
                return f"[{args[0]}; {args[1]}]"
            case "&mut" | "dyn":
                return f"{self.name} {args[0]}"
            case "fn":
                return f"fn({', '.join(args[:-1])}) -> {args[-1]}"
        return self.name.removeprefix("#") + (f"<{', '.join(args)}>" if args else "")


@dataclass(eq=False)
class Var:
    """A type yet to be found. Its `kind` is "integer", "float", or empty for any type."""

    kind: str = ""
    value: Ty | None = None

    def __str__(self) -> str:
        if self.value:
            return str(self.value)
        return f"{{{self.kind}}}" if self.kind else "_"


Ty: TypeAlias = Con | Var

UNIT, NEVER, BOOL, CHAR, STRING = Con("tuple"), Con("!"), Con("bool"), Con("char"), Con("String")
U8, USIZE, VECTOR = Con("u8"), Con("usize"), Con("Vector")


def mutable(target: Ty) -> Con:
    return Con("&mut", (target,))


def vec(item: Ty) -> Con:
    return Con("Vec", (item,))


def shallow(type_: Ty) -> Ty:
    while isinstance(type_, Var) and type_.value is not None:
        type_ = type_.value
    return type_


def resolved(type_: Ty) -> Ty:
    type_ = shallow(type_)
    return Con(type_.name, tuple(map(resolved, type_.args))) if isinstance(type_, Con) and type_.args else type_


def head(type_: Ty) -> str:
    """The name under which a type's impls are found. Empty if nothing is known of it."""
    type_ = shallow(type_)
    if isinstance(type_, Var):
        return type_.kind and f"{{{type_.kind}}}"
    return "Vec" if type_.name == "array" else type_.name


def args_of(type_: Ty) -> tuple[Ty, ...]:
    type_ = shallow(type_)
    return type_.args if isinstance(type_, Con) else ()


def is_integer(type_: Ty) -> bool:
    return (name := head(type_)) in INTEGERS or name == "{integer}"


def is_float(type_: Ty) -> bool:
    return head(type_) in (*FLOATS, "{float}")


def is_number(type_: Ty) -> bool:
    return is_integer(type_) or is_float(type_)


def unknowns(*types: Ty) -> Iterator[Var]:
    for type_ in types:
        pending, parts = [type_], 0
        while pending:
            parts += 1
            check_written_size(parts)
            if isinstance(part := shallow(pending.pop()), Var):
                yield part
            else:
                pending += reversed(part.args)


def _can_be(variable: Var, type_: Ty) -> bool:
    if variable.kind == "integer":
        return is_integer(type_)
    if variable.kind == "float":
        return is_float(type_)
    return variable not in unknowns(type_)


def unify(a: Ty, b: Ty, trail: list[Var]) -> bool:
    """Make two types equal. The variables that this binds are added to `trail`, even if it fails."""
    a, b = shallow(a), shallow(b)
    if a is b:
        return True
    if isinstance(b, Var) and (isinstance(a, Con) or not b.kind):
        a, b = b, a
    if isinstance(a, Var):
        if not _can_be(a, b):
            return False
        a.value = b
        trail.append(a)
        return True
    assert isinstance(b, Con)
    if head(a) == head(b) == "Vec":
        if a.name == b.name == "array":
            unify(a.args[1], b.args[1], trail)  # arrays of two lengths meet as slices
        return unify(a.args[0], b.args[0], trail)
    alike = a.name == b.name and len(a.args) == len(b.args)
    return alike and all(unify(x, y, trail) for x, y in zip(a.args, b.args, strict=True))
