"""How Python's values cross to and from the host."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import ModuleOp

from sutra.frontends.python.semantics import calls, comparing, errors, iteration, mappings, values
from sutra.frontends.python.semantics.values import DICT, FROZEN_SET, LIST, OBJECT, SET, UNBOUND, Rules, family
from sutra.plugin import Context, Diagnostics, SourceFile, Value, host, lists, records, tree
from sutra.plugin.data import Notes, record_classes
from sutra.plugin.dynamic import kinds, ordered_table, sequences
from sutra.plugin.types import NEVER, UNIT, Items, List, Record, Tuple
from sutra.plugin.values import record_of


class Python(Rules):
    advisory_types = True

    def __init__(self, notes: Notes, source: SourceFile, diagnostics: Diagnostics) -> None:
        super().__init__(notes)
        self._source, self._diagnostics = source, diagnostics

    def digest(self, context: Context, value: Value) -> Value | None:
        return comparing.digest(context, value)

    def finish(self, module: ModuleOp) -> None:
        record_classes(module, self._source, self.notes, self._diagnostics)

    def receive(self, context: Context, function: tree.Function, arguments: Sequence[Value]) -> Sequence[Value]:
        return [self.from_host(context, argument) for argument in arguments]

    def from_host(self, context: Context, value: Value) -> Value:
        """A record is a dict, unless its parameter is annotated with a dataclass."""
        if (made := self.from_links(context, value)) is not None:
            return made
        if value.type == UNIT:
            return values.none(context)
        if isinstance(value.type, List):
            is_flat = not isinstance(value.type.element, List | Tuple)
            return values.new_list(context, value if is_flat else host.map_parts(context, self.from_host, value))
        if not isinstance(value.type, Tuple):
            return value
        value = host.map_parts(context, self.from_host, value)
        if not isinstance(value.type, Record):
            return value
        fields = records.fields_of(value)
        if value.type.name in self.classes:
            return calls.call(
                context, values.class_value(self.classes[value.type.name]), lists.make_items(context), fields
            )
        entries = (part for name, item in fields.items() for part in (context.literal(name), item))
        return mappings.of_entries(context, *entries, kind=DICT)

    def present(self, context: Context, value: Value) -> Value:
        if not isinstance(value.type, kinds.Wrapper):
            return value
        if family(value) == LIST:
            return values.content(context, value)
        return self.shown(context, value)

    def shown(self, context: Context, value: Value) -> Value:
        """A set is a sorted list, an instance is a dict of its attributes, and other collections are lists."""
        match family(value):
            case values.DICT:
                pairs = entries(context, value)
                return record_of("", {}) if isinstance(pairs.type, Items) else kinds.wrap("entries", pairs)
            case kind if kind in (SET, FROZEN_SET):
                return values.content(context, calls.prelude(context, "sorted", iteration.in_any_order(context, value)))
            case "tuple" | "range" | "dict_keys" | "dict_values" | "dict_items":
                return iteration.collected(context, value)
        if (own := calls.special(context, value, "_shown")) is not None:
            return self.present(context, own)
        return attributes(context, value)


def entries(context: Context, mapping: Value) -> Value:
    """The core list of a dict's pairs."""
    return sequences.zip_lists(context, *ordered_table.in_order(context, values.content(context, mapping)).parts[:2])


def attributes(context: Context, instance: Value) -> Value:
    """The record of the attributes that an instance of one of the program's classes has."""
    class_ = values.class_of(context, instance)
    if family(instance) != OBJECT or class_.in_library:
        raise context.unsupported(
            f"returning a {class_.name.lstrip('_')} to the host", "convert it to a list or a dict"
        )
    fields = records.fields_of(values.content(context, instance)).items()
    unsure = "returning an instance with an attribute that is only sometimes set is not supported"
    held = {name: value for name, value in fields if value.type != NEVER and kinds.known_atoms(value) != [UNBOUND]}
    return record_of(class_.name, {name: errors.bound(context, value, unsure) for name, value in held.items()})
