"""Where `.su` values meet: in a branch or a loop, and at the host's boundary."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from xdsl.dialects.builtin import ModuleOp

from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.conversions import convert
from sutra.frontends.su.semantics.types import (
    BASE,
    FULL,
    Class,
    Declared,
    DeclaredFunction,
    Dictionary,
    Instance,
    describe,
    fields_of,
    is_function,
    is_raw,
    is_real,
    is_scalar,
    is_text,
    is_whole,
    raw,
    sizes_of,
)
from sutra.plugin import Context, Language, Value, lattice, tree, vsa
from sutra.plugin.data import Notes
from sutra.plugin.types import BOOL, CHAR, COMPLEX, INT, NEVER, NUMBER, TEXT, TRUTH, VECTOR, Items, List, Record, Type
from sutra.plugin.values import NOTHING, leaves_of, record_of, tuple_of

_EXACT_IN_A_VECTOR = 2**24


def host_type(declared: Declared, inside: tuple[Class, ...] = ()) -> Type | None:
    """What the host passes for a parameter, or None if only a call can tell."""
    if cls := declared.cls:
        if not (fields := cls.all_fields()):
            return host_type(cls.root)
        types = [] if cls in inside else [host_type(type_, (*inside, cls)) for type_ in fields.values()]
        known = tuple(type_ for type_ in types if type_)
        return Record(known, cls.name, tuple(fields)) if len(known) == len(fields) else None
    match declared.kind:
        case "bool":
            return BOOL
        case "list":
            item = host_type(declared.argument(0), inside)
            return None if item is None else List(item)
        case "dict":
            return None if views.has_cells(declared) else VECTOR
        case "tuple" | "map":
            return None
    return views.ZEROS.get(declared.kind)


class SuLanguage(Language):
    whole_file = True
    advisory_types = True
    widens_ints = True

    def __init__(self, finish: Callable[[ModuleOp], None], notes: Notes) -> None:
        self._finish = finish
        self.notes = notes

    def finish(self, module: ModuleOp) -> None:
        self._finish(module)

    def declared(self, context: Context, name: str, value: Value) -> None:
        if self.notes.types is not None and (at := context.location) and value.type != NEVER:
            self.notes.types[at.file, at.line, name.partition("'")[0]] = _as_declared(value.type)

    def other_readings(self, params: Sequence[Type]) -> Sequence[Sequence[Type]]:
        """`vector` does not fix a shape: a function may make sense only for raw tensors."""
        ranks = (1, 2) if VECTOR in params else ()
        return [[raw((None,) * rank) if param == VECTOR else param for param in params] for rank in ranks]

    def join(self, a: Type, b: Type) -> Type | None:
        if isinstance(a, Instance):
            return self._join_objects(a, b)
        if isinstance(b, Instance):
            return self._join_objects(b, a)
        for table, other in ((a, b), (b, a)):
            if isinstance(table, Dictionary) and table.items == (VECTOR,) and other.leaves == table.leaves:
                return table
        if is_text(a) and is_text(b):
            return TEXT
        if is_real(a) and is_real(b):
            return INT if is_whole(a) and is_whole(b) else NUMBER
        if is_scalar(a) and is_scalar(b):
            return COMPLEX
        left, right = sizes_of(a), sizes_of(b)
        if left and len(left) == len(right):
            if VECTOR in (a, b):
                if views.may_be_full(a) and views.may_be_full(b):
                    return VECTOR
                return a if is_raw(a) else b
            pairs = list(zip(left, right, strict=True))
            if all(x == y or {x, y} & {None, FULL} for x, y in pairs):
                return raw(tuple(x if x == y else None for x, y in pairs))
        if all(type_ == VECTOR or is_scalar(type_) or is_text(type_) for type_ in (a, b)):
            return VECTOR
        rows = [List(raw(sizes_of(type_)[1:])) if is_raw(type_) else type_ for type_ in (a, b)]
        if rows != [a, b] and all(isinstance(type_, Items | List) for type_ in rows):
            return lattice.join(rows[0], rows[1], self)
        return None

    def _join_objects(self, a: Instance, b: Type) -> Type:
        """Every field that either has, under the nearest class that both descend from."""
        ours = dict(zip(a.fields, a.items, strict=True))
        theirs = dict(zip(b.fields, b.items, strict=True)) if isinstance(b, Instance) else {BASE: b}
        others = list(b.cls.lineage()) if isinstance(b, Instance) and b.cls else []
        cls = next((cls for cls in a.cls.lineage() if cls in others), None) if a.cls else None
        names = tuple(sorted(ours | theirs))
        items = tuple(lattice.join(ours.get(name, NEVER), theirs.get(name, NEVER), self) for name in names)
        return replace(a, items=items, cls=cls, fields=names)

    def coerce(self, context: Context, value: Value, target: Type) -> Value | None:
        if isinstance(target, Instance):
            held, wanted = fields_of(value), zip(target.fields, target.items, strict=True)
            return Value(target, leaves_of(context.coerce(held.get(name, NOTHING), type_) for name, type_ in wanted))
        if isinstance(target, Dictionary) and target.items == (VECTOR,):
            return value.typed(target)
        if target == VECTOR:
            if value.type == INT and not (value.constant is not None and abs(value.constant) <= _EXACT_IN_A_VECTOR):
                context.warn("an int meets text or a vector here, so it is lifted, and is exact only up to 2^24")
            return views.full(context, value)
        if target == COMPLEX:
            return views.as_complex(context, value)
        if target == TEXT and value.type == CHAR:
            return views.as_text(context, value)
        if is_raw(target) and value.type == VECTOR:
            if not isinstance(value.ssa.owner, vsa.ZeroOp):
                raise context.error("this is a full vector on one path and a raw vector on another")
            return context.literal((0.0,) * (sizes_of(target)[0] or 1), target)
        if isinstance(target, List) and is_raw(value.type):
            return context.coerce(views.as_sequence(context, value), target)
        return None

    def receive(self, context: Context, function: tree.Function, arguments: Sequence[Value]) -> Sequence[Value]:
        assert isinstance(function, DeclaredFunction)
        return [convert(context, *pair) for pair in zip(arguments, function.declared, strict=True)]

    def present(self, context: Context, value: Value) -> Value:
        type_ = value.type
        if isinstance(type_, Instance) and type_.cls and (declared := type_.cls.all_fields()):
            held = fields_of(value)
            fields = {name: held.get(name) or _zero_field(context, each) for name, each in declared.items()}
            if BASE in held:
                fields[BASE] = held[BASE]
            return record_of(type_.cls.name, fields)
        if isinstance(type_, Instance | Dictionary):
            value = views.plain(context, value)
            return value.parts[0] if isinstance(value.type, Dictionary) else self.present(context, value)
        if isinstance(type_, Items) and len({_shown_as(item) for item in type_.items}) > 1:
            return tuple_of(value.parts)  # so that each item keeps its own type, and ints stay exact
        if is_function(type_):
            raise context.unsupported(f"returning {describe(type_)} to the host")
        return value


def notes_of(context: Context) -> Notes:
    assert isinstance(context.language, SuLanguage)
    return context.language.notes


def _zero_field(context: Context, declared: Declared) -> Value:
    """A class may have a field of its own type, whose zero would have no end."""
    return NOTHING if declared.cls and host_type(declared) is None else views.zero_of(context, declared)


def _shown_as(type_: Type) -> object:
    if isinstance(type_, Items):
        return frozenset(map(_shown_as, type_.items))
    return TRUTH if type_ == BOOL else type_


def _as_declared(type_: Type) -> str:
    if isinstance(type_, Items | List) and len(items := set(map(_as_declared, type_.parts))) == 1:
        return f"list<{items.pop()}>"
    return "bool" if type_ == BOOL else "fuzzy" if type_ == TRUTH else describe(type_).partition(" ")[2]
