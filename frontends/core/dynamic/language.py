"""The hooks that carry a value of several kinds as a union, and show dynamic values to the host."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

from sutra.base.options import AMPLE_CAPACITY
from sutra.base.signature import Shape
from sutra.frontends.core.dynamic import boxes, kinds, maps, ordering, sequences, sets
from sutra.frontends.core.dynamic.kinds import CHARACTER, NIL, Wrapper, kind_of
from sutra.frontends.core.elaborate import aggregates, lists
from sutra.frontends.core.elaborate.language import Language
from sutra.frontends.core.model import lattice, shapes
from sutra.frontends.core.model.types import CHAR, INT, NEVER, UNIT, Case, Items, List, Record, Tuple, Type, Variant
from sutra.frontends.core.model.values import UNIT_VALUE, Value, record_of, tuple_of
from sutra.frontends.core.translate import host, records

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context
    from sutra.frontends.core.model.tree import Function


class DynamicLanguage(Language):
    """The defaults are the Erlang machine's. One instance serves one program."""

    capacity = AMPLE_CAPACITY
    """Lists are a dynamic program's usual data, so they get room."""
    joins_arguments = True
    """An argument that changes its kind in a recursion becomes a union."""

    overflow = "the integer does not fit in 64 bits; larger integers are not supported"
    """The error where an int leaves 64 bits."""
    finite_floats = True
    """Arithmetic that would give an infinity or NaN is an error."""
    has_nil = True
    """The host sees the atom nil as None, and a library function's test need only be truthy."""
    ordered_keys = 32
    """The most keys that a map has while the order of its entries is defined."""
    sorts_keys = True
    """That order is the keys'. Otherwise it is the order of insertion."""
    opaque: ClassVar[tuple[str, ...]] = ()
    """The kinds that stand for lists whose items we do not hold. They cannot be compared or matched."""
    atom_prefix = ""
    """What the name of each atom starts with, and the host does not see."""
    words: ClassVar[Mapping[str, str]] = {"int": "an integer", "text": "a string", "bool": "a boolean"}
    """What messages call a kind, where that is not "a" and its name."""

    def __init__(self) -> None:
        self._cases: dict[str, Case] = {}
        self.depths: dict[object, set[int]] = {}
        """What `boxes` has seen. It outlives an elaboration."""

    def case(self, name: str) -> Case:
        """The case of a union that has this name. It has one tag in all the program's unions."""
        return self._cases.setdefault(name, Case(name, len(self._cases)))

    def word(self, kind: str) -> str:
        """A kind, for a message."""
        return self.words.get(kind) or f"{'an' if kind[0] in 'aeiou' else 'a'} {kind}"

    def order(self, context: Context, a: Value, b: Value) -> Value:
        """An int with the sign of `a` - `b`, for values that are not unions."""
        return ordering.term_order(context, a, b)

    def digest(self, context: Context, value: Value) -> Value | None:
        """A value hashes the same inside a union as alone, and a map or a set the same in any order."""
        return sets.digest(context, value)

    def call_data(self, context: Context, callee: Value, arguments: Sequence[Value]) -> Value:
        """A call of something that is not a function."""
        return kinds.expect(context, callee, "function")

    def join(self, a: Type, b: Type) -> Type | None:
        """Values of different kinds meet in a union."""
        if kind_of(a) == kind_of(b):
            return INT if {a, b} == {INT, CHAR} else None
        left, right = self._union(a), self._union(b)
        return left and right and lattice.join(left, right, self)

    def _union(self, type_: Type) -> Type | None:
        if isinstance(type_, Variant):
            return type_
        return Variant((self.case(kind),), (Tuple((type_,)),)) if (kind := kind_of(type_)) else None

    def coerce(self, context: Context, value: Value, target: Type) -> Value | None:
        """Puts a value into its case of a union."""
        if isinstance(target, Variant) and (kind := kind_of(value.type)):
            return context.coerce(aggregates.construct(context, self.case(kind), value), target)
        return None

    def receive(self, context: Context, function: Function, arguments: Sequence[Value]) -> Sequence[Value]:
        """`from_host` of each argument."""
        return [self.from_host(context, argument) for argument in arguments]

    def from_host(self, context: Context, value: Value) -> Value:
        """None is nil, and a dict is a map whose keys are atoms."""
        if (made := self.from_links(context, value)) is not None:
            return made
        if value.type == UNIT:
            return kinds.atom(context, NIL)
        if isinstance(value.type, List) and value.type.element != NEVER:
            item = context.zero(value.type.element)
            if context.flow.type_of(lambda: self.from_host(context, item)) != item.type:
                return host.map_parts(context, self.from_host, value)
        if not isinstance(value.type, Tuple):
            return value
        parts = [self.from_host(context, part) for part in value.parts]
        if isinstance(value.type, Record):
            keys = [self.atom_prefix + field for field in value.type.fields]
            return maps.of_fields(context, "", dict(zip(keys, parts, strict=True)))
        return value.with_parts(parts)

    def from_links(self, context: Context, value: Value) -> Value | None:
        """For `from_host`: a recursive value, or a part of one that is converted already. None for any other."""

        def convert(node: Value, kind: int | None) -> Value:
            made = self.from_host(context, node)
            return boxes.always(context, made) if kind is not None and isinstance(made.type, Record) else made

        if host.is_linked(value.type):
            return host.receive_linked(context, value, convert, self.from_host(context, UNIT_VALUE))
        return value.parts[0] if isinstance(value.type, host.Built) else None

    def reference_in(self, value: Value) -> Value:
        """An array or an object wraps one."""
        return value.parts[0] if isinstance(value.type, Wrapper) and len(value.parts) == 1 else value

    def present(self, context: Context, value: Value) -> Value:
        """A map is a dict, a set is a sorted list, and a list of mixed kinds is a tuple."""
        match value.type:
            case Items() if not lists.is_uniform(value):
                return tuple_of(value.parts)
            case Record(name=name):
                pairs = records.fields_of(value).items()
                return record_of(name, {k.removeprefix(self.atom_prefix): v for k, v in pairs if k != maps.STRUCT})
            case Wrapper(kind="map"):
                return kinds.wrap("dict", lists.as_list(context, value.parts[0]))
            case Wrapper(kind="set"):
                return sequences.sort(context, value.parts[0], lambda a, b: ordering.term_at_most(context, a, b))
            case Wrapper(kind="seq"):
                return self.present(context, value.parts[0])
            case Wrapper() if kinds.family(value) == "regex":
                raise context.unsupported("returning a regular expression to the host")
        return value

    def shape(self, type_: Type) -> Shape | None:
        """The host sees a union as the kind that it has, and an atom as its name."""
        if isinstance(type_, Variant):
            return ["variant", *map(self.case_shape, type_.cases, type_.payloads)]
        if isinstance(type_, Wrapper):
            (element,) = type_.items[0].parts
            return ["dict", shapes.shape_of(element, self)]
        return "char" if type_ == CHARACTER else "int" if type_ == CHAR else None

    def case_shape(self, case: Case, payload: Tuple) -> Shape:
        """How the host sees one case of a union. A case with no name is just its value."""
        if (name := kinds.atom_name(case)) is None:
            return ["", case.tag, shapes.shape_of(payload.items[0], self)]
        if name == NIL and self.has_nil:
            return ["", case.tag, "unit"]
        return [name.removeprefix(self.atom_prefix), case.tag]
