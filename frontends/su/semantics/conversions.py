"""Typed boundaries and casts. Types advise: a value that does not fit draws a warning and stays as it is."""

from __future__ import annotations

from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.types import (
    ANY,
    BASE,
    FULL,
    LITERAL,
    Class,
    Declared,
    Dictionary,
    Instance,
    Map,
    UseSite,
    describe,
    fields_of,
    is_function,
    is_list,
    is_raw,
    is_real,
    is_scalar,
    is_text,
    is_truth,
    is_whole,
    object_of,
    sizes_of,
)
from sutra.plugin import Context, Predicate, Value, layout, lists, vsa
from sutra.plugin.types import (
    BOOL,
    CHAR,
    COMPLEX,
    INT,
    NEVER,
    NUMBER,
    TEXT,
    TRUTH,
    UNIT,
    VECTOR,
    Items,
    List,
    Record,
    Tuple,
    Type,
)
from sutra.plugin.values import UNIT_VALUE, items_of, tuple_of

QUIET = UseSite(quiet=True)
_KINDS = {INT: "int", NUMBER: "number", COMPLEX: "complex", BOOL: "bool", TRUTH: "fuzzy", TEXT: "string", CHAR: "char"}


def convert(context: Context, value: Value, declared: Declared, site: UseSite = QUIET) -> Value:
    """`value` as a variable, parameter or result of the declared type holds it."""
    outer, context.location = context.location, site.at or context.location
    try:
        converted = _Boundary(context, declared, site).cross(value)
    finally:
        context.location = outer
    return converted.typed(_without_literals(converted.type))


def _without_literals(type_: Type) -> Type:
    if isinstance(type_, Items | List | Map):
        return type_.with_parts([_without_literals(part) for part in type_.parts])
    return TEXT if type_ == LITERAL else type_


def declared_like(type_: Type) -> Declared:
    """The type of a variable that takes it from its first value."""
    if isinstance(type_, Instance):
        return Declared("class", cls=type_.cls) if type_.cls else type_.root
    if isinstance(type_, Dictionary):
        return type_.declared
    if is_list(type_) and len(kinds := {declared_like(part) for part in type_.parts}) == 1:
        return Declared("list", tuple(kinds))
    return Declared("vector") if sizes_of(type_) else Declared(_KINDS.get(type_, "any"))


class _Boundary:
    def __init__(self, context: Context, declared: Declared, site: UseSite) -> None:
        self.context, self.declared, self.site = context, declared, site

    def warn(self, message: str) -> None:
        if not self.site.quiet:
            self.context.warn(message)

    def misfit(self, value: Value, consequence: str = "; it is kept as it is") -> Value:
        self.warn(f"{describe(value.type)} does not fit the declared type '{self.declared}'{consequence}")
        return value

    def inner(self, value: Value, declared: Declared) -> Value:
        return _Boundary(self.context, declared, self.site).cross(value)

    def cross(self, value: Value) -> Value:
        context, kind = self.context, self.declared.kind
        if kind == "any" or value.type == NEVER:
            return value
        if self.declared.cls:
            return self.to_class(value, self.declared.cls)
        if isinstance(value.type, Instance):
            fields, root = fields_of(value), value.type.root
            if fields.keys() - {BASE} and (kind == root.kind or {kind, root.kind} <= {"vector", "Axon"}):
                return object_of(None, root, fields)
            value = views.as_vector(context, value) if kind in ("vector", "Axon") and fields.keys() - {BASE} else value
        if kind == "dict":
            return self.to_dict(views.base_of(context, value))
        value = views.plain(context, value)
        match kind:
            case "vector" | "Axon" | "matrix":
                return self.to_tensor(value)
            case "list" | "tuple":
                return self.to_list(value, self.declared.argument(0) if kind == "list" else ANY)
            case "map" if isinstance(value.type, Map):
                return value.with_parts([self.to_list(p, self.declared.argument(i)) for i, p in enumerate(value.parts)])
            case "map" if table := _table_from_host(context, value):
                return self.cross(table)
            case "function" if is_function(value.type):
                return value
            case "void":
                if value.type != UNIT:
                    self.misfit(value, "; it is dropped")
                return UNIT_VALUE
            case "string" | "char":
                return self.to_text(value)
            case "int" | "number" | "complex" | "bool" | "fuzzy":
                return self.to_scalar(value)
        return self.misfit(value)

    def to_class(self, value: Value, cls: Class) -> Value:
        if isinstance(value.type, Record) and value.type != COMPLEX:  # the host's form of an instance
            declared = cls.all_fields()
            written = zip(value.type.fields, value.parts, strict=True)
            return object_of(cls, cls.root, {name: self.inner(v, declared.get(name, ANY)) for name, v in written})
        own = value.type.cls if isinstance(value.type, Instance) else None
        if own and cls not in own.lineage() and own not in cls.lineage():
            self.misfit(value, "")
        if value.type == VECTOR and cls.all_fields():
            name = min(views.keys_added(value) & cls.all_fields().keys(), default=None)
            if name is not None:
                self.warn(f"a plain vector has no fields, so '{name}' is zero here; read it with '.item(\"{name}\")'")
        fields = fields_of(value)
        if BASE in fields:
            fields[BASE] = self.inner(fields[BASE], cls.root)
        return object_of(cls, cls.root, fields)

    def to_dict(self, value: Value) -> Value:
        context, declared = self.context, self.declared
        content = value.parts[0] if isinstance(value.type, Dictionary) else value
        if isinstance(value.type, Dictionary) and not declared.arguments:
            return value
        if content.type == VECTOR and isinstance(content.ssa.owner, vsa.ZeroOp):
            return views.zero_of(context, declared)
        if isinstance(value.type, Map) and not value.leaves:
            return views.zero_of(context, declared)
        if views.has_cells(declared):
            if not (isinstance(value.type, Dictionary) and is_list(content.type)):
                return self.misfit(value)
        elif views.may_be_full(content.type):
            content = views.as_vector(context, content)
        else:
            return self.misfit(value)
        return Value(Dictionary((content.type,), declared), content.leaves)

    def to_tensor(self, value: Value) -> Value:
        context, type_, matrix = self.context, value.type, self.declared.kind == "matrix"
        if is_list(type_):
            if not (items := lists.known_items(context, value)):
                return value
            kinds = {is_real(item.type) for item in items}
            stackable = all(is_real(i.type) or i.type == LITERAL or not is_text(i.type) for i in items)
            value = views.meaning(context, value) if len(kinds) == 1 and stackable else value
        elif not matrix and (is_scalar(type_) or is_text(type_)):
            return views.meaning(context, value)
        lowest_rank = 2 if matrix else 1
        return value if len(sizes_of(value.type)) >= lowest_rank else self.misfit(value)

    def to_list(self, value: Value, item: Declared) -> Value:
        context = self.context
        if isinstance(value.type, Items):
            return items_of([self.inner(part, item) for part in value.parts])
        if isinstance(value.type, List):
            sample = context.zero(value.type.element)
            if context.flow.type_of(lambda: self.inner(sample, item)) == sample.type:
                return value
            return lists.map_items(context, lambda part: self.inner(part, item), value)
        if not is_raw(value.type):
            return self.misfit(value)
        sizes = sizes_of(value.type)
        if item.kind == "vector" and len(sizes) == 2 and sizes[1] is None:
            return views.tensor_of(context, value, (sizes[0], FULL))
        return value

    def to_text(self, value: Value) -> Value:
        context = self.context
        if self.declared.kind == "string":
            fits = is_text(value.type) or views.may_be_full(value.type)
            return views.as_text(context, value) if fits else self.misfit(value)
        if value.type == INT:
            return self.misfit(value, "; it is taken as a code point").typed(CHAR)
        if is_text(value.type) and isinstance(value.constant, str):
            return context.literal(ord(value.constant), CHAR) if len(value.constant) == 1 else self.misfit(value)
        if views.may_be_full(value.type):
            return code_point(context, views.as_text(context, value), context.literal(0)).typed(CHAR)
        return value if is_text(value.type) else self.misfit(value)

    def to_scalar(self, value: Value) -> Value:
        context, kind, type_ = self.context, self.declared.kind, value.type
        if not (is_real(type_) or views.may_be_full(type_) or (type_ == COMPLEX and kind == "complex")):
            return self.misfit(value)
        if kind in ("bool", "fuzzy"):
            if self.site.is_literal and not is_truth(type_) and abs(value.constant or 0) > 1:
                self.warn(f"{value.constant} is outside [-1, 1], the range of a truth; it is not clamped")
            return views.as_truth(context, value)
        if is_truth(type_):
            self.misfit(value, ": as a number, 'false' is -1")
        if kind == "complex":
            return views.as_complex(context, value)
        if kind == "int" and (is_whole(type_) or type_ == BOOL):
            return views.scalar_as(context, value, INT)
        if kind == "int" and type_ == NUMBER:
            self.misfit(value, "; it is not rounded: use '(int)' or 'int_div'")
        return views.as_number(context, value)


def _table_from_host(context: Context, value: Value) -> Value | None:
    """A map from a record, or from the pair of its keys and its values, which is how the host is shown one."""
    if isinstance(value.type, Record) and value.type != COMPLEX:
        keys = items_of([context.literal(name, LITERAL) for name in value.type.fields])
        return tuple_of([keys, items_of(value.parts)], Map)
    if type(value.type) is not Tuple or [is_list(part) for part in value.type.parts] != [True, True]:
        return None
    sizes = (lists.length(context, part) for part in value.parts)
    context.fail_if(context.compare(Predicate.NE, *sizes), "a map needs one value per key")
    return tuple_of(value.parts, Map)


def code_point(context: Context, text: Value, index: Value) -> Value:
    """The code point at `index`, or 0 out of range."""
    inside = context.both(
        context.compare(Predicate.GE, index, 0), context.compare(Predicate.LT, index, lists.length(context, text))
    )
    return views.choose(context, inside, context.apply(vsa.GetOp, text, index), context.literal(0))


def format_number(context: Context, value: Value) -> Value:
    """An int's digits, or a number rounded to six decimals with no trailing zeros."""
    if value.type == INT:
        return context.apply(vsa.DigitsOp, value)
    if value.constant is not None:
        digits = f"{value.constant:.6f}".rstrip("0").rstrip(".")
        return context.literal("0" if digits == "-0" else digits)
    return context.call(context.function("format_number", library=True), [value])


def cast(context: Context, value: Value, declared: Declared) -> Value:
    """`(T) x`"""
    seen, kind = views.base_of(context, value), (declared.cls.root if declared.cls else declared).kind
    type_ = seen.type
    if is_text(type_) and kind in ("vector", "Axon", "matrix"):
        raise context.error("text cannot be cast to a vector: write 'embed(...)' for its meaning")
    is_string = is_text(type_) and type_ != CHAR
    if (is_string and kind in ("int", "number", "complex", "bool", "fuzzy")) or (
        is_truth(type_) and kind in ("string", "char")
    ):
        raise context.error(f"{describe(type_)} cannot be cast to '{declared}'")
    if kind == "string" and type_ in (INT, NUMBER):
        value = format_number(context, seen)
    elif kind == "char" and is_string:
        context.fail_if(
            context.compare(Predicate.NE, lists.length(context, seen), 1), "a char holds exactly one code point"
        )
        value = code_point(context, seen, context.literal(0)).typed(CHAR)
    elif kind == "char" and type_ == NUMBER:
        value = views.as_int(context, seen, "the code point")
    elif kind in ("int", "number") and type_ == COMPLEX:
        value = views.axis(context, seen, layout.REAL)
    value = convert(context, value, declared)
    if kind == "int" and (seen := views.base_of(context, value)).type == NUMBER:
        inside = context.both(
            context.compare(Predicate.GE, seen, -(2.0**63)), context.compare(Predicate.LT, seen, 2.0**63)
        )
        context.fail_if(context.negate(inside), "the number is NaN or too large for an int")
        return convert(context, views.scalar_as(context, seen, INT), declared)
    return value


def relabel(context: Context, value: Value, declared: Declared) -> Value:
    """`unsafeCast<T>(x)`: no check and no warning. Text is lifted, never embedded."""
    return convert(context, convert(context, value, ANY), declared)
