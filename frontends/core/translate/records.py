"""Records: values with a name and named fields. One that is mutable or recursive is a heap object."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Protocol

from sutra.frontends.core.elaborate import aggregates, objects
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.types import Record
from sutra.frontends.core.model.values import Value, record_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


class Declaration(Protocol):
    """What `make` needs to know of a record's type. A `unification.Declaration` is one."""

    @property
    def name(self) -> str:
        """The name that its values have."""

    @property
    def fields(self) -> Collection[str]:
        """The names of the fields, in order."""

    @property
    def mutable(self) -> bool:
        """Whether a field can be assigned."""

    @property
    def recursive(self) -> bool:
        """Whether a value may hold another of its type."""


def of(name: str, fields: Iterable[str], values: Iterable[Value]) -> Value:
    """A plain record, with one value for each field."""
    return record_of(name, dict(zip(fields, values, strict=True)))


def literal(name: str, fields: Mapping[str, tree.Node]) -> tree.Node:
    """An expression that evaluates `fields` in order, and gives a plain record of them."""
    return tree.Prim(lambda context, *values: of(name, fields, values), list(fields.values()))


def make(context: Context, *values: Value, declaration: Declaration) -> Value:
    """A record of a declared type, or a reference to it if it must be on the heap."""
    record = of(declaration.name, declaration.fields, values)
    if declaration.recursive:
        return objects.box(context, record, declaration.name)
    return objects.new(context, record) if declaration.mutable else record


def fields_of(record: Value) -> dict[str, Value]:
    """The value of each field of a plain record. Any other value has none."""
    if not isinstance(record.type, Record):
        return {}
    return dict(zip(record.type.fields, record.parts, strict=True))


def get_field(context: Context, record: Value, name: str) -> Value:
    """The value of a field, whether or not the record is on the heap."""
    return aggregates.field(context, aggregates.plain(context, record), name)


def set_field(context: Context, record: Value, value: Value, name: str) -> Value:
    """`record.name <- value`, for a record on the heap."""
    return aggregates.update(context, record, lambda old: aggregates.with_field(context, old, name, value))
