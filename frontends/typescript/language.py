"""How TypeScript's values cross to and from the host."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.typescript import values
from sutra.frontends.typescript.values import ARRAY, OBJECT, TABLE, UNDEFINED, Class
from sutra.plugin import Context, Shape, Value, hashing, host, records, tree, utf16
from sutra.plugin.dynamic import DynamicLanguage, kinds, ordered_table
from sutra.plugin.types import NUMBER, UNIT, Case, List, Record, Tuple, Type
from sutra.plugin.values import UNIT_VALUE, items_of, record_of


class TypeScript(DynamicLanguage):
    def __init__(self) -> None:
        super().__init__()
        self.classes: dict[str, Class] = {}
        """The prelude's start with `%`."""
        self.guesses = 0
        """How many branches on a value's kind are open. The types do not say which of them can be taken."""

    def is_cyclic(self, context: Context, type_: Type, seen: frozenset[int] = frozenset()) -> bool:
        """Whether a value may hold others like itself, to any depth."""
        contents = context.store.contents
        return any(
            cell in seen or self.is_cyclic(context, contents[cell].type, seen | {cell}) for cell in set(type_.cells)
        )

    def digest(self, context: Context, value: Value) -> Value | None:
        if kinds.family(value) in (ARRAY, OBJECT):
            return hashing.identity(context, value.parts[0])
        return super().digest(context, value)

    def receive(self, context: Context, function: tree.Function, arguments: Sequence[Value]) -> Sequence[Value]:
        return [self.from_host(context, utf16.check(context, argument)) for argument in arguments]

    def from_host(self, context: Context, value: Value) -> Value:
        if (made := self.from_links(context, value)) is not None:
            return made
        if value.type == UNIT:
            return values.null(context)
        if isinstance(value.type, List):
            if isinstance(value.type.element, List | Tuple):
                value = host.map_parts(context, self.from_host, value)
            return values.new_array(context, value)
        parts = [self.from_host(context, part) for part in value.parts]
        if isinstance(value.type, Record):
            return values.new(context, OBJECT, records.of("", value.type.fields, parts))
        return values.new_array(context, items_of(parts)) if isinstance(value.type, Tuple) else value

    def present(self, context: Context, value: Value) -> Value:
        if kinds.known_atoms(value) == [UNDEFINED]:
            return UNIT_VALUE
        if kinds.family(value) in (ARRAY, OBJECT):
            value = values.content(context, value)
        if isinstance(record := value.type, Record):
            if record.name and self.classes[record.name].ancestry[-1].library:
                raise context.unsupported(f"returning a {record.name.lstrip('%')} to the host", "convert it first")
            return record_of("", {k: v for k, v in records.fields_of(value).items() if k[:1] != "#"})
        if kinds.family(value) == TABLE:
            keys, items, *_ = ordered_table.in_order(context, value).parts
            if not keys.leaves or not items.type.parts[0].leaves:
                return record_of("", {})
            return kinds.wrap(
                "dict", Value(List(Tuple(keys.type.parts + items.type.parts)), keys.leaves + items.leaves)
            )
        return value

    def case_shape(self, case: Case, payload: Tuple) -> Shape:
        return ["", case.tag, "unit"] if kinds.atom_name(case) else super().case_shape(case, payload)

    def type_of(self, shape: Shape) -> Type | None:
        return NUMBER if shape == "int" else None
