"""Tensors of any rank, made from their sizes."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sutra.frontends.su.builtins.registry import builtin, seeded
from sutra.frontends.su.semantics import views
from sutra.frontends.su.semantics.types import FULL, Sizes, describe, is_list, sizes_of
from sutra.plugin import Context, Value, layout, limits, vsa

_MOST_AXES = 16
_REST = -1


def _is_full_width(context: Context, size: Value) -> bool:
    """Whether a size is `array_length(v)` of a full vector, which only the build knows."""
    op = size.leaves[0].owner if len(size.leaves) == 1 else None
    if isinstance(op, vsa.GlobalOp) and (defined := context.compilation.top_level.defined(op.symbol.data)):
        op = defined.owner
    return isinstance(op, vsa.SizeOp) and op.input.type == vsa.VECTOR


def _known_sizes(context: Context, sizes: Sequence[Value], *, rest: bool = False) -> list[int]:
    """With `rest`, one may be -1. Without, `FULL` stands for a full vector's width."""
    if len(sizes) > _MOST_AXES:
        raise context.error(f"a tensor can have {_MOST_AXES} axes at most, not {len(sizes)}")
    known: list[int] = []
    for value in sizes:
        if _is_full_width(context, value):
            if rest:
                raise context.error("write -1 for the size that is a full vector's")
            known.append(FULL)
        elif (size := views.known(context, value, int, "a size")) > 0 or (rest and size == _REST):
            known.append(size)
        else:
            raise context.error(f"a size must be 1 or more, not {size}")
    return known


def _new_sizes(context: Context, values: Sequence[Value]) -> tuple[Sizes, list[int | str]]:
    """The sizes of a new tensor, as its type has them and as its op does."""
    sizes = _known_sizes(context, values)
    width = (context.compilation.options.dim or 0) + layout.SYNTHETIC
    if (count := math.prod(width if size == FULL else size for size in sizes)) > limits.WRITTEN_COUNT:
        raise context.error(f"a tensor of {count:,} entries is over the limit of {limits.WRITTEN_COUNT:,}")
    return tuple(sizes), ["D" if size == FULL else size for size in sizes]


@builtin("zeros")
def zeros(context: Context, first: Value, *others: Value) -> Value:
    sizes, shape = _new_sizes(context, (first, *others))
    return views.tensor_of(context, context.apply(vsa.ZerosOp, shape, result=vsa.tensor(len(sizes))), sizes)


@seeded("random_tensor")
def random_tensor(context: Context, first: Value, *others: Value, key: str) -> Value:
    sizes, shape = _new_sizes(context, (first, *others))
    return views.tensor_of(context, context.apply(vsa.GaussianOp, key, shape, result=vsa.tensor(len(sizes))), sizes)


def entry_count(sizes: Sizes) -> int | None:
    """How many entries a tensor has, if that is known."""
    known = [size for size in sizes if size is not None and size != FULL]
    return math.prod(known) if len(known) == len(sizes) else None


def reshaped(context: Context, tensor: Value, sizes: Sizes) -> Value:
    """A tensor with other sizes, which the caller has checked. At most one of them is not a known number."""
    written = [_REST if size in (None, FULL) else size for size in sizes]
    return views.tensor_of(context, context.apply(vsa.ReshapeOp, written, tensor, result=vsa.tensor(len(sizes))), sizes)


@builtin("reshape")
def reshape(context: Context, value: Value, first: Value, *others: Value) -> Value:
    if not (is_list((value := views.plain(context, value)).type) or sizes_of(value.type)):
        raise context.error(f"expected a tensor or a list to reshape, got {describe(value.type)}")
    tensor, sizes = views.meaning(context, value), _known_sizes(context, (first, *others), rest=True)
    if sizes.count(_REST) > 1:
        raise context.error("only one size can be -1")
    given, rest = abs(math.prod(sizes)), None
    if (count := entry_count(sizes_of(tensor.type))) is not None:
        rest = count // given if _REST in sizes else 1
        if rest * given != count:
            raise context.error(f"{count:,} entries cannot have the sizes {', '.join(map(str, sizes))}")
    return reshaped(context, tensor, tuple(rest if size == _REST else size for size in sizes))
