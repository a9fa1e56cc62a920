"""The kinds of value, and branching on the kind that a value has at run time.

A union is a `Variant`. An atom is a case with no payload; any other case is named for a kind and holds one value.
A kind is its family, then after a slash whatever else keeps its values from joining: "int", "tuple/2".
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, cast

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import errors
from sutra.frontends.core.elaborate import aggregates, objects
from sutra.frontends.core.model.types import UNIT, Case, Closure, Heap, Items, Leaf, List, Record, Tuple, Type, Variant
from sutra.frontends.core.model.values import Value, leaves_of

if TYPE_CHECKING:
    from sutra.frontends.core.dynamic.language import DynamicLanguage
    from sutra.frontends.core.elaborate.context import Context

NIL = "nil"
"""The name of the atom that stands for nothing."""
CHARACTER = Leaf(vsa.INT, "character")
"""A character that is not a number. `types.CHAR` is an int that came from a text."""
_LEAVES: dict[object, str] = {
    vsa.INT: "int",
    vsa.NUMBER: "float",
    vsa.BOOL: "bool",
    vsa.TEXT: "text",
    vsa.VECTOR: "embedding",
}


@dataclass(frozen=True)
class Wrapper(Tuple):
    """Values that stand for one of another kind, such as the list of the members of a "set"."""

    kind: str
    """The kind that the whole has."""

    def __str__(self) -> str:
        return self.kind


def rules(context: Context) -> DynamicLanguage:
    """The language of the program, which must be a dynamic one."""
    return cast("DynamicLanguage", context.language)


def wrap(kind: str, *parts: Value) -> Value:
    """A value of a kind of the language's own, such as "set", that holds `parts`."""
    return Value(Wrapper(tuple(part.type for part in parts), kind), leaves_of(parts))


def kind_of(type_: Type) -> str | None:
    """The kind of a type. None for a union, and for what only the core handles."""
    match type_:
        case Leaf():
            return "character" if type_ == CHARACTER else _LEAVES.get(type_.ir)
        case Items() | List():
            return "list"
        case Wrapper():
            return type_.kind
        case Record():
            return f"map/{type_.name}/{type_.fields}"
        case objects.Object() if type_.site.recursive:
            return f"box/{type_.site.outline}"
        case Closure():
            return f"function/{id(type_.function)}"
        case Tuple() if not isinstance(type_, Heap):
            return f"tuple/{len(type_.items)}"
    return None


def family(value: Value) -> str:
    """The family of a value that is one of the `alternatives`, such as "tuple" or "atom"."""
    return "atom" if isinstance(value.type, Variant) else (kind_of(value.type) or "value").partition("/")[0]


def atom(context: Context, name: str) -> Value:
    """The atom of this name."""
    return aggregates.construct(context, rules(context).case(f":{name}"))


def atom_name(case: Case) -> str | None:
    """The atom that a case of a union is, or None if it is another kind."""
    return case.name[1:] if case.name.startswith(":") else None


def known_atoms(value: Value) -> list[str]:
    """The atoms that a value may be, if it can be nothing else."""
    names = [atom_name(case) for case in value.type.cases] if isinstance(value.type, Variant) else []
    return [] if None in names else cast("list[str]", names)


def is_atom(context: Context, value: Value, name: str) -> Value:
    """A bool: whether `value` is the atom `name`."""
    return aggregates.is_case(context, value, f":{name}")


def _unboxed(context: Context, value: Value) -> Value:
    return aggregates.load(context, value) if objects.is_recursive(value.type) else value


def alternatives(context: Context, value: Value) -> list[tuple[Value, Value]]:
    """For each kind that a value may have, a bool that says whether it does, and the value as that kind.

    The atoms are one alternative, and come last.
    """
    if not isinstance(union := value.type, Variant) or known_atoms(value):
        return [(context.literal(True), _unboxed(context, value))]
    found = [
        (aggregates.is_case(context, value, case.name), _unboxed(context, payload.parts[0]))
        for case, payload in zip(union.cases, value.parts, strict=True)
        if atom_name(case) is None
    ]
    if atoms := tuple(case for case in union.cases if atom_name(case) is not None):
        other = reduce(context.either, (holds for holds, _ in found))
        found.append((context.negate(other), Value(Variant(atoms, (UNIT,) * len(atoms)), value.leaves[:1])))
    return found


def choose(context: Context, options: Sequence[tuple[Value, Value]], work: Callable[[Value], Value]) -> Value:
    """`work` on the first value whose bool holds, or else on the last."""
    (holds, value), *others = options
    if not others:
        return work(value)
    return context.branch(holds, lambda: work(value), lambda: choose(context, others, work))


def dispatch(context: Context, value: Value, work: Callable[[Value], Value]) -> Value:
    """`work(value)`, elaborated once for each kind that `value` may have."""
    return choose(context, alternatives(context, value), work)


def _within(context: Context, value: Value, kinds: Sequence[str]) -> list[tuple[Value, Value]]:
    options = alternatives(context, value)
    return [(holds, one) for holds, one in options if family(one) in kinds or kind_of(one.type) in kinds]


def is_a(context: Context, value: Value, *kinds: str) -> Value:
    """A bool: whether a value is of one of these kinds or families."""
    options = _within(context, value, kinds)
    if len(options) == len(alternatives(context, value)):
        return context.literal(True)
    return reduce(context.either, (holds for holds, _ in options), context.literal(False))


def narrow(context: Context, value: Value, kind: str) -> Value:
    """A value that `is_a` has found to be of `kind`, without the other cases."""
    return choose(context, _within(context, value, [kind]), lambda found: found)


def accept(context: Context, value: Value, kinds: Sequence[str], work: Callable[[Value], Value]) -> Value:
    """`dispatch` over some kinds. Any other is a run-time error."""
    options = _within(context, value, kinds)
    others = dict.fromkeys(family(one) for holds, one in alternatives(context, value) if (holds, one) not in options)
    if others:
        wanted, got = (" or ".join(rules(context).word(kind) for kind in side) for side in (kinds, others))
        errors.fail_if(context, context.negate(is_a(context, value, *kinds)), f"expected {wanted}, got {got}")
    return choose(context, options, work)


def expect(context: Context, value: Value, kind: str) -> Value:
    """`value` as a `kind`. Any other is a run-time error."""
    return accept(context, value, [kind], lambda found: found)


def each_atom(context: Context, atoms: Value, work: Callable[[str], Value]) -> Value:
    """`work(name)`, elaborated once for each atom that `atoms` may be."""
    options = [(is_atom(context, atoms, name), atom(context, name)) for name in known_atoms(atoms)]
    return choose(context, options, lambda one: work(known_atoms(one)[0]))


def truthy(context: Context, value: Value) -> Value:
    """A bool: whether a value is neither nil nor false."""
    false = is_atom(context, value, NIL)
    for holds, flag in _within(context, value, ["bool"]):
        if holds.constant:
            return flag
        false = context.either(false, context.both(holds, context.negate(flag)))
    return context.negate(false)


def without_nil(context: Context, value: Value) -> Value:
    """A value that is known not to be nil, with a type that says so."""
    return without(context, value, f":{NIL}")


def without(context: Context, value: Value, name: str) -> Value:
    """A value that is known not to have the case `name`, with a type that says so."""
    if not isinstance(union := value.type, Variant) or len(union.cases) == 1:
        return value
    kept = [(case, part) for case, part in zip(union.cases, value.parts, strict=True) if case.name != name]
    cases, parts = zip(*kept, strict=True)
    if len(cases) == 1 and parts[0].parts:
        return cast("Value", parts[0].parts[0])
    return Value(Variant(cases, tuple(part.type for part in parts)), value.leaves[:1] + leaves_of(parts))


def when_falsy(context: Context, value: Value) -> Value:
    """A value that is known to be nil or false, with a type that says so."""
    options = [(holds, context.literal(False)) for holds, _ in _within(context, value, ["bool"])]
    is_nil = is_atom(context, value, NIL)
    if is_nil.constant is not False:
        options.append((is_nil, atom(context, NIL)))
    return choose(context, options, lambda found: found)
