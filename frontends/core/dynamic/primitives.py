"""The primitives by name. A prelude calls them as the functions of a module `prim`, which programs cannot see."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import (
    errors,
    functions,
    kinds,
    maps,
    numbers,
    ordering,
    regexes,
    sequences,
    sets,
    texts,
)
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.values import Value
from sutra.frontends.core.translate import preludes, trees

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

Primitive = Callable[..., Value]
"""A function `(context, *values) -> value`."""


def _throw(context: Context, class_: Value, value: Value, message: Value) -> Value:
    errors.throw(context, class_, value, message.constant or f"uncaught {describe(value)}")


def describe(value: Value) -> str:
    """As much of a value as is known at compile time, for a message."""
    if len(names := kinds.known_atoms(value)) == 1:
        return names[0]
    if kinds.family(value) == "tuple":
        return f"{{{', '.join(map(describe, value.parts))}}}"
    if kinds.family(value) == "map":
        texts = [part.constant for part in value.parts if kinds.family(part) == "text" and part.constant]
        return ": ".join([maps.name_of(value) or "map", *texts[:1]])
    if isinstance(known := value.constant, tuple) and kinds.family(value) == "list":
        return "".join(map(chr, known)) if all(code in range(32, 127) for code in known) else "[...]"
    return "..." if known is None or kinds.family(value) == "atom" else str(known)


_PREDICATES = ("lt", "le", "gt", "ge")
PRIMITIVES: dict[str, Primitive] = {
    "is": lambda context, value, names: kinds.is_a(context, value, *names.constant.split()),
    "expect": lambda context, value, kind: kinds.expect(context, value, kind.constant),
    "dispatch": lambda context, value, work: kinds.dispatch(context, value, partial(functions.call, context, work)),
    "wrap": lambda context, value, kind: kinds.wrap(kind.constant, value),
    "unwrap": lambda context, value, kind: kinds.expect(context, value, kind.constant).parts[0],
    "truthy": kinds.truthy,
    "invert": lambda context, value: context.negate(kinds.expect(context, value, "bool")),
    "fail": lambda context, message: errors.fail(context, message.constant),
    "refuse": preludes.give_up,
    "throw": _throw,
    "spread": functions.spread,
    "has_arity": functions.has_arity,
    "same": ordering.equal,
    "equal": partial(ordering.equal, strict=False),
    "order": ordering.order,
    **{name: partial(ordering.compare, predicate=name) for name in _PREDICATES},
    **{f"number_{name}": partial(numbers.compare, predicate=name) for name in ("eq", *_PREDICATES)},
    **{name: partial(numbers.arithmetic, operation=name) for name in ("add", "sub", "mul")},
    "negate": numbers.negate,
    "divide": numbers.divide,
    "quot": partial(numbers.divide_ints, op=vsa.QuotOp),
    "rem": partial(numbers.divide_ints, op=vsa.RemOp),
    "floor_div": partial(numbers.divide_ints, op=vsa.FloorDivOp),
    "mod": partial(numbers.divide_ints, op=vsa.ModOp),
    "bit_and": partial(numbers.bitwise, op=vsa.BitAndOp),
    "bit_or": partial(numbers.bitwise, op=vsa.BitOrOp),
    "bit_xor": partial(numbers.bitwise, op=vsa.BitXorOp),
    "shift": numbers.shift,
    "power": numbers.power,
    "round_places": numbers.round_places,
    "float": numbers.as_float,
    **{name: partial(numbers.to_integer, rounding=name) for name in ("trunc", "floor", "ceil", "round")},
    **{f"math_{name}": partial(numbers.function, name=name) for name in vsa.MathOp.FUNCTIONS},
    "math_pow": partial(numbers.real, op=vsa.PowOp),
    "math_atan2": partial(numbers.real, op=vsa.Atan2Op),
    "math_fmod": partial(numbers.real, op=vsa.RemOp),
    "length": sequences.length,
    "concat": sequences.concat,
    "reverse": sequences.reverse,
    "slice": sequences.slice_of,
    "at": sequences.at,
    "replace_at": sequences.replace_at,
    "repeat": sequences.repeat,
    "progression": sequences.progression,
    "zip": sequences.zip_lists,
    "fold": sequences.fold,
    "loop": sequences.loop,
    "map": sequences.map_items,
    "filter": sequences.filter_items,
    "flat_map": sequences.flat_map,
    "position": sequences.position,
    "contains": sequences.contains,
    "distinct": sets.distinct,
    "sort": sequences.sort_with,
    "sort_checked": sequences.sort_checked,
    "on_tuple": sequences.on_tuple,
    "to_tuple": sequences.to_tuple,
    "replace_in_tuple": sequences.replace_in_tuple,
    "set_of": sets.make,
    "set_has": sets.has,
    "set_put": sets.put,
    "set_delete": sets.delete,
    "entries": maps.sorted_entries,
    "sorted_members": maps.sorted_members,
    "unordered": maps.unordered,
    "is_large": maps.is_large,
    "map_size": maps.size,
    "has": maps.has,
    "get": maps.get,
    "fetch": maps.fetch,
    "put": maps.put,
    "replace": maps.replace,
    "update": maps.update,
    "delete": maps.delete,
    "text_concat": lambda context, a, b: texts.concat(context, a, b),
    "text_size": texts.size,
    "codes": texts.codes,
    "graphemes": texts.graphemes,
    "byte_size": texts.byte_size,
    "of_codes": texts.of_codes,
    "atom_text": texts.of_atom,
    "int_text": texts.of_int,
    "float_text": texts.of_float,
    "fixed": texts.fixed,
    "to_int": texts.to_int,
    "occurs_at": texts.occurs_at,
    "find": texts.find,
    "split": texts.split,
    "join": texts.join,
    "upper": partial(texts.change_case, upper=True),
    "lower": partial(texts.change_case, upper=False),
    **regexes.PRIMITIVES,
}
"""What a prelude may call. An argument that names a kind, or is a message, must be a literal."""


def as_function(name: str, primitive: Primitive, count: int | None = None) -> tree.Function:
    """A function of `count` arguments, by default as many as the primitive takes."""
    if count is None:
        count = sum(p.kind == p.POSITIONAL_OR_KEYWORD for p in inspect.signature(primitive).parameters.values()) - 1
    return trees.function_of(count, partial(tree.Prim, primitive), name)
