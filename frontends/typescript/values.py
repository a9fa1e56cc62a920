"""How JavaScript's values are held, and called.

A number is a float and `null` and `undefined` are atoms. An array or an object is a wrapper around a reference to a
heap object, which holds a list, a record, or, once a key is computed at run time, a "table" of keys and values.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NoReturn, cast

from sutra.plugin import Context, Value, aggregates, lists, objects, tree, vsa
from sutra.plugin.dynamic import kinds, ordered_table
from sutra.plugin.types import NEVER, UNIT, Closure, Items, Variant
from sutra.plugin.values import items_of, leaves_of

if TYPE_CHECKING:
    from sutra.frontends.typescript.language import TypeScript

NULL, UNDEFINED, HOLE = kinds.NIL, "undefined", "hole"
"""A hole is a place in `new Array(n)` that nothing has been put in."""
ARRAY, OBJECT, TABLE = "array", "object", ordered_table.TABLE
THIS = "this"
FORWARDED = "%arguments"
"""A rest parameter that is only passed on, and so needs no array."""


@dataclass(eq=False, repr=False)
class Function(tree.Function):
    takes_this: bool = False
    """Whether the first parameter is `this`."""
    has_rest: bool = False


@dataclass
class Class:
    name: str
    library: bool
    parent: Class | None = None
    methods: dict[str, str] = field(default_factory=dict)
    """The function of each "name", "get name" and "set name"."""
    fields: dict[str, bool] = field(default_factory=dict)
    """Whether the constructor is sure to set each."""

    @property
    def key(self) -> str:
        """The name of an instance's record, which keeps the prelude's classes apart from the program's."""
        return f"%{self.name}" if self.library else self.name

    @property
    def ancestry(self) -> list[Class]:
        return [self, *(self.parent.ancestry if self.parent else ())]

    def find(self, name: str) -> tree.Name | None:
        return next(
            (tree.Name(each.methods[name], each.library) for each in self.ancestry if name in each.methods), None
        )


def typescript(context: Context) -> TypeScript:
    return cast("TypeScript", context.language)


def undefined(context: Context) -> Value:
    return kinds.atom(context, UNDEFINED)


def null(context: Context) -> Value:
    return kinds.atom(context, NULL)


def is_nullish(context: Context, value: Value) -> Value:
    return context.either(kinds.is_atom(context, value, NULL), kinds.is_atom(context, value, UNDEFINED))


def without_atoms(context: Context, value: Value, names: Sequence[str] = (NULL, UNDEFINED)) -> Value:
    """A value that is known to be none of these atoms, with a type that says so."""
    if not isinstance(union := value.type, Variant):
        return value
    kept = {
        case: part for case, part in zip(union.cases, value.parts, strict=True) if kinds.atom_name(case) not in names
    }
    parts = list(kept.values())
    if not kept:
        return value
    if len(kept) == 1 and parts[0].type != UNIT:
        return parts[0].parts[0]
    return Value(Variant(tuple(kept), ()), value.leaves[:1] + leaves_of(parts)).with_parts(parts)


def each(context: Context, value: Value, work: Callable[[Value], Value]) -> Value:
    """`work` for each kind that `value` may have. A kind that it refuses is an error only if it turns up."""
    if value.type == NEVER:
        context.fail("a variable is used before it is initialised")
    language, options = typescript(context), kinds.alternatives(context, value)
    guesses = language.guesses
    if len(options) > 1:
        language.guesses += 1
    try:
        return kinds.choose(context, options, work)
    finally:
        language.guesses = guesses


def refuse(context: Context, what: str) -> NoReturn:
    if typescript(context).guesses:
        context.fail(f"{what} is not supported")
    raise context.unsupported(what)


def describe(value: Value) -> str:
    names = {"float": "a number", "text": "a string", "bool": "a boolean", "atom": "null or undefined"}
    family = kinds.family(value)
    return names.get(family) or f"{'an' if family[0] in 'aeiou' else 'a'} {family}"


def new(context: Context, kind: str, content: Value) -> Value:
    return kinds.wrap(kind, objects.new(context, content))


def new_array(context: Context, items: Value) -> Value:
    return new(context, ARRAY, items)


def content(context: Context, value: Value) -> Value:
    return aggregates.load(context, value.parts[0])


def set_content(context: Context, value: Value, new_content: Value) -> Value:
    aggregates.store(context, value.parts[0], new_content)
    return value


def to_int(context: Context, number: Value) -> Value:
    return context.apply(vsa.ConvertOp, number, result=vsa.INT)


def to_float(context: Context, integer: Value) -> Value:
    return context.apply(vsa.ConvertOp, integer, result=vsa.NUMBER)


def call(context: Context, callee: Value, this: Value, arguments: Value) -> Value:
    """A call with a list of arguments: missing ones are `undefined`, and extra ones are dropped."""

    def run(function: Value) -> Value:
        if not isinstance(closure := function.type, Closure):
            context.fail(f"TypeError: {describe(function)} is not a function")
        target = closure.function
        assert isinstance(target, Function)
        count = len(target.params) - target.takes_this - target.has_rest
        given = [item_or_undefined(context, arguments, context.literal(index)) for index in range(count)]
        if target.has_rest:
            rest = lists.slice_of(context, arguments, context.literal(count), lists.length(context, arguments))
            given.append(
                rest if closure.in_library or target.params[-1].name == FORWARDED else new_array(context, rest)
            )
        language = typescript(context)
        guesses = language.guesses
        if not closure.in_library:
            language.guesses = 0
        try:
            return context.call(function, [this, *given] if target.takes_this else given)
        finally:
            language.guesses = guesses

    return each(context, callee, run)


def call_prelude(context: Context, name: str, *arguments: Value) -> Value:
    return call(context, context.function(name, library=True), undefined(context), items_of(arguments))


def item(context: Context, sequence: Value, index: Value) -> Value:
    """An item of a list, or a character of a text, at an int that is in range."""
    if kinds.family(sequence) == "text":
        return lists.slice_of(context, sequence, index, context.apply(vsa.AddOp, index, context.literal(1)))
    found = lists.get_unchecked(context, sequence, index)
    is_hole = kinds.is_atom(context, found, HOLE)
    return context.branch(is_hole, lambda: undefined(context), lambda: without_atoms(context, found, [HOLE]))


def item_or_undefined(context: Context, sequence: Value, index: Value) -> Value:
    size = lists.length(context, sequence)
    if isinstance(sequence.type, Items) and index.constant in range(size.constant):
        return item(context, sequence, index)
    inside = context.both(context.compare("ge", index, 0), context.compare("lt", index, size))
    if size.constant == 0:
        return undefined(context)
    return context.branch(inside, lambda: item(context, sequence, index), lambda: undefined(context))
