"""The call frames of a recursion: one stack per saved field, opened by the loop that carries it."""

from __future__ import annotations

from typing import Any, NamedTuple

import torch
from torch import Tensor

from sutra.backends.torch.runtime.ragged import Ragged, batch_of, each, ragged_get, ragged_set, spread, trim


class Stack(NamedTuple):
    """A stack with nothing written. `blank` is a value of its type, and `limit` the most frames it may need."""

    blank: Any
    rank: int
    limit: int


def new_stack(like: Any, rank: int, limit: int) -> Stack:
    axes = len(batch_of(like, rank))
    return Stack(each(lambda tensor: tensor.new_zeros(tensor.shape[axes:]), like), rank, limit)


class SoloStack:
    """The stack of an unbatched loop. Frames are held as they are, so gradients cost nothing extra."""

    def __init__(self, stack: Stack) -> None:
        self.blank = stack.blank
        self.frames: dict[int, Any] = {}

    def write(self, depth: Tensor, item: Any, when: Tensor) -> None:
        if when:
            self.frames[int(depth)] = item

    def read(self, depth: Tensor) -> Any:
        return self.frames.get(int(depth), self.blank)


class Frames:
    """One tensor of a batched stack, as [rows, depth, ...]. It is written in place and doubles on demand."""

    def __init__(self, blank: Tensor, rows: int) -> None:
        self.values = blank.new_zeros((rows, 8, *blank.shape))
        # With gradients: the last access, which orders the backward pass, and the gradients waiting in each frame.
        self.token = blank.new_zeros(())
        self.waiting: dict[str, Tensor] = {}

    def write(self, rows: Tensor, depths: Tensor, items: Tensor, deepest: int) -> None:
        _, room, *sizes = old = self.values.shape
        sizes = [max(pair) for pair in zip(sizes, items.shape[1:], strict=True)]
        if (shape := (old[0], room if deepest < room else 2 * deepest, *sizes)) != old:
            self.values = padded_to(self.values, shape)
        items = padded_to(items, (len(items), *sizes))
        self.values[rows, depths] = items.detach()
        if items.requires_grad or self.token.requires_grad:
            self.token = FrameWrite.apply(self.token, items, self.waiting, rows, depths)  # type: ignore[no-untyped-call]

    def read(self, rows: Tensor, depths: Tensor) -> Tensor:
        depths = depths.clamp(0, self.values.shape[1] - 1)
        items = self.values[rows, depths]
        if self.token.requires_grad:
            self.token, items = FrameRead.apply(self.token, items, self.waiting, rows, depths, self.values.shape)  # type: ignore[no-untyped-call]
        return items


def padded_to(tensor: Tensor, shape: tuple[int, ...]) -> Tensor:
    if tensor.shape == shape:
        return tensor
    padded = tensor.new_zeros(shape)
    padded[tuple(map(slice, tensor.shape))] = tensor
    return padded


class FrameRead(torch.autograd.Function):
    """Backwards, a read leaves its gradient in the frame. Autograd's own indexing would copy the whole stack."""

    @staticmethod
    def forward(ctx: Any, token: Tensor, items: Tensor, *place: Any) -> tuple[Tensor, Tensor]:
        ctx.place = place
        return token.clone(), items.clone()

    @staticmethod
    @torch.autograd.function.once_differentiable
    def backward(ctx: Any, token: Tensor, gradient: Tensor) -> tuple[Tensor | None, ...]:
        waiting, rows, depths, shape = ctx.place
        if "gradients" not in waiting:  # The last read comes first, and saw the stack at its largest.
            waiting["gradients"] = gradient.new_zeros(shape)
        waiting["gradients"][(rows, depths, *map(slice, gradient.shape[1:]))] += gradient
        return token, None, None, None, None, None


class FrameWrite(torch.autograd.Function):
    """Backwards, a write collects what the reads after it left in the frame."""

    @staticmethod
    def forward(ctx: Any, token: Tensor, items: Tensor, *place: Any) -> Tensor:
        ctx.place, ctx.sizes, ctx.first = place, items.shape[1:], not token.requires_grad
        return token.clone()

    @staticmethod
    @torch.autograd.function.once_differentiable
    def backward(ctx: Any, token: Tensor) -> tuple[Tensor | None, ...]:
        waiting, rows, depths = ctx.place
        gradients = waiting.pop("gradients") if ctx.first else waiting["gradients"]
        gradient = gradients[(rows, depths, *map(slice, ctx.sizes))]
        gradients[rows, depths] = 0
        return token, gradient, None, None, None


class BatchStack:
    """The stack of a batched loop. Dropping rows changes only `rows`, each row's place in the frames."""

    def __init__(self, stack: Stack, rows: Tensor) -> None:
        self.rank, self.rows = stack.rank, rows
        self.running = torch.ones_like(rows, dtype=torch.bool)
        self.parts = [Frames(part, len(rows)) for part in parts_of(stack.blank)]

    def write(self, depth: Tensor, item: Any, when: Tensor) -> None:
        chosen = (when & self.running & (depth >= 0)).nonzero()[:, 0]
        if len(chosen):
            depths = depth.expand(len(self.rows))[chosen]
            deepest = int(depths.max())
            if deepest >= self.parts[0].values.shape[1] and not torch.is_grad_enabled():
                self.forget_dropped_rows()
            item = spread(item, self.rows.shape, self.rank)
            if isinstance(item, Ragged):  # A list is read as wide as the frames, so its padding must not widen them.
                item = trim(item, when & self.running)
            for frames, part in zip(self.parts, parts_of(item), strict=True):
                frames.write(self.rows[chosen], depths, part[chosen], deepest)

    def read(self, depth: Tensor) -> Any:
        return from_parts([frames.read(self.rows, depth.expand(len(self.rows))) for frames in self.parts])

    def forget_dropped_rows(self) -> None:
        """Called when the frames are about to be copied anyway, so that one deep row costs only its own depth."""
        for frames in self.parts:
            frames.values = frames.values[self.rows]
        self.rows = torch.arange(len(self.rows), device=self.rows.device)


def parts_of(value: Any) -> list[Tensor]:
    """A tensor alone, or a list's lengths from the outside in and then its items."""
    return [value.length, *parts_of(value.items)] if isinstance(value, Ragged) else [value]


def from_parts(parts: list[Tensor]) -> Any:
    return Ragged(from_parts(parts[1:]), parts[0]) if len(parts) > 1 else parts[0]


def write_frame(stack: Any, depth: Tensor, item: Any, when: Tensor) -> Any:
    """The stack with `item` at `depth` in the rows where `when` holds. Under export a stack is a list."""
    if isinstance(stack, Ragged):
        place = torch.where(when, depth, -1)
        return Ragged(ragged_set(stack, place, item).items, stack.length.maximum(place + 1))
    stack.write(depth, item, when)
    return stack


def read_frame(stack: Any, depth: Tensor) -> Any:
    return ragged_get(stack, depth) if isinstance(stack, Ragged) else stack.read(depth)
