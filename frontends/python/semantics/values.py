"""How Python's values are held.

An int, a float, a bool and a str are the core's own, and `None` is an atom. A tuple is the core's too, unless its size
is known only at run time. A list, a dict, a set and an instance are each a wrapper around a reference to a heap object.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from sutra.frontends.python.model import Class
from sutra.plugin import Context, Value, aggregates, lists, objects, text, vsa
from sutra.plugin.data import Notes
from sutra.plugin.dynamic import DynamicLanguage, kinds
from sutra.plugin.types import CHAR, NEVER, Items, Variant
from sutra.plugin.values import items_of, leaf, tuple_of

LIST, DICT, SET, FROZEN_SET, OBJECT, CLASS = "array", "dict", "set", "frozenset", "object", "class"
ON_THE_HEAP = (LIST, DICT, SET, FROZEN_SET, OBJECT)
NUMBERS = ("int", "float", "bool")
TENSOR = "tensor"
UNBOUND, MISSING, NOT_IMPLEMENTED, ELLIPSIS = "unbound", "missing", "NotImplemented", "Ellipsis"
"""Atoms. The first is in a variable or an attribute that has no value yet, and the second in an omitted argument."""
NO_ITEM = "no item"
"""The atom that an iterator gives, inside the prelude, at its end."""
_LONG_TUPLE = "tuple/*"
_CLASSES = {LIST: "list", "text": "str", "atom": "NoneType", "method": "function", CLASS: "type"}
_LISTED_ITEMS = 16
"""A longer list is not held item by item."""


class Rules(DynamicLanguage):
    """What the primitives need to know of the program."""

    finite_floats = False

    def __init__(self, notes: Notes) -> None:
        super().__init__()
        self.notes = notes
        self.classes: dict[str, Class] = {}
        """By their keys."""
        self.guesses = 0
        """How many branches on a value's kind are open. The types do not say which of them can be taken."""
        self.open_types: list[Hashable] = []
        """What the operations that go through a value part by part are now inside."""


def rules(context: Context) -> Rules:
    assert isinstance(context.language, Rules)
    return context.language


def none(context: Context) -> Value:
    return kinds.atom(context, kinds.NIL)


def family(value: Value) -> str:
    """That of a value that is not a union."""
    return TENSOR if lists.is_tensor(value) else kinds.family(value)


def detail(value: Value) -> str:
    """What a wrapper's kind has after its family."""
    return (kinds.kind_of(value.type) or "").partition("/")[2]


def class_of(context: Context, value: Value) -> Class:
    name = detail(value) if family(value) == OBJECT else _CLASSES.get(family(value), family(value))
    return rules(context).classes.get(name) or rules(context).classes["object"]


def class_value(class_: Class) -> Value:
    return kinds.wrap(f"{CLASS}/{class_.key}")


def each(context: Context, value: Value, work: Callable[[Value], Value]) -> Value:
    """`work` for each kind that `value` may have. A kind that it refuses is an error only if it turns up."""
    if value.type == NEVER:
        context.fail("UnboundLocalError: a variable is read before it is assigned")
    language, options = rules(context), kinds.alternatives(context, value)
    guesses = language.guesses
    language.guesses += len(options) > 1
    try:
        return kinds.choose(context, options, work)
    finally:
        language.guesses = guesses


def each_pair(context: Context, a: Value, b: Value, work: Callable[[Value, Value], Value]) -> Value:
    return each(context, a, lambda x: each(context, b, lambda y: work(x, y)))


def refuse(context: Context, what: str, remedy: str = "") -> NoReturn:
    error = context.unsupported(what, remedy)
    if rules(context).guesses:
        context.fail(error.message)
    raise error


@contextmanager
def inside(context: Context, doing: str, *containers: Value) -> Iterator[None]:
    """Around work on the parts of `containers`. If it meets their types again, it would never end."""
    key, open_types = (doing, *(container.type for container in containers)), rules(context).open_types
    if key in open_types:
        refuse(context, f"{doing} containers that may hold their own kind to any depth")
    open_types.append(key)
    try:
        yield
    finally:
        open_types.pop()


def new(context: Context, kind: str, held: Value) -> Value:
    return kinds.wrap(kind, objects.new(context, held))


def new_list(context: Context, items: Value) -> Value:
    if isinstance(items.type, Items) and len(items.parts) > _LISTED_ITEMS:
        items = lists.as_list(context, items)
    return new(context, LIST, items)


def content(context: Context, value: Value) -> Value:
    """What a heap object holds. Objects that the two arms of a branch make may share a cell, whatever their kinds."""
    held = aggregates.load(context, value.parts[0])
    if not isinstance(held.type, Variant):
        return held
    own = f"map/{detail(value)}/" if family(value) == OBJECT else "list" if family(value) == LIST else "table"
    (found,) = (part for case, part in zip(held.type.cases, held.parts, strict=True) if case.name.startswith(own))
    return found.parts[0]


def set_content(context: Context, value: Value, held: Value) -> Value:
    aggregates.store(context, value.parts[0], held)
    return none(context)


def new_tuple(context: Context, items: Value) -> Value:
    """From a core list. The core's empty tuple is the host's None, so `()` is held as a long one is."""
    return tuple_of(items.parts) if isinstance(items.type, Items) and items.parts else kinds.wrap(_LONG_TUPLE, items)


def growing_tuple(context: Context, items: Value) -> Value:
    """`new_tuple`, for one that a loop or a recursion may make longer each time, and so give no last type."""
    return new_tuple(context, lists.as_list(context, items) if isinstance(items.type, Items) else items)


def is_fixed(value: Value) -> bool:
    """Whether it is a tuple whose size is known."""
    return family(value) == "tuple" and not isinstance(value.type, kinds.Wrapper)


def items_in(context: Context, value: Value) -> Value:
    """The core list in a list or a tuple. A text, a tensor and a core list stay as they are."""
    if family(value) == "tuple":
        return items_of(value.parts) if is_fixed(value) else value.parts[0]
    return content(context, value) if family(value) == LIST else value


def item_of(context: Context, items: Value, index: Value) -> Value:
    """For an index that is in range. An item of a text is a text."""
    item = lists.get_unchecked(context, items, index)
    return text.of_char(context, item) if item.type == CHAR else item


def only_code(context: Context, string: Value) -> Value | None:
    """The code point of a text that plainly has one character, so that a loop over a text need make no texts."""
    if isinstance(string.constant, str):
        return context.literal(ord(string.constant)) if len(string.constant) == 1 else None
    made = string.ssa.owner
    if isinstance(made, vsa.ConvertOp) and isinstance(listed := made.input.owner, vsa.ListOp):
        return leaf(listed.inputs[0]) if len(listed.inputs) == 1 else None
    return None
