"""Mutable state as compile-time cells. Every variable is a cell, and so is everything a reference points to.

Because cells are told apart at compile time, a write is only a new SSA value, and aliasing is exact.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from sutra.frontends.core.model.types import Heap, Type
from sutra.frontends.core.model.values import Value, tuple_of


@dataclass(frozen=True)
class Mark:
    """A moment. Cells made after it have numbers above `cell`."""

    log: int
    cell: int


class Store:
    def __init__(self, numbers: Iterator[int]) -> None:
        self._numbers = numbers
        self._log: list[tuple[int, Value | None]] = []
        self.contents: dict[int, Value] = {}
        self.referenced: set[int] = set()
        """Cells that a reference was taken to, which may outlive their scope."""

    def allocate(self, value: Value) -> int:
        cell = next(self._numbers)
        self.write(cell, value)
        return cell

    def write(self, cell: int, value: Value) -> None:
        self._log.append((cell, self.contents.get(cell)))
        self.contents[cell] = value

    def mark(self) -> Mark:
        return Mark(len(self._log), next(self._numbers))

    def roll_back(self, mark: Mark) -> dict[int, Value]:
        """Undo everything since `mark`, and return the last value of each cell that was written."""
        writes: dict[int, Value] = {}
        while len(self._log) > mark.log:
            cell, old = self._log.pop()
            writes.setdefault(cell, self.contents[cell])
            if old is None:
                del self.contents[cell]
            else:
                self.contents[cell] = old
        return writes

    def unpack(
        self, packed: Value, outer: Mapping[int, int] | None = None, cells: Sequence[int] | None = None
    ) -> list[Value]:
        """The values in what `pack` made. Its heap goes into `cells` or new ones; `outer` renames the others."""
        values, heap = packed.parts
        if not packed.type.cells:
            return values.parts
        inner = [next(self._numbers) for _ in heap.type.parts] if cells is None else cells
        renames = {**(outer or {}), **{-1 - index: cell for index, cell in enumerate(inner)}}
        values, heap = packed.typed(packed.type.with_cells(lambda cell: renames.get(cell, cell))).parts
        for cell, content in zip(inner, heap.parts, strict=True):
            self.write(cell, content)
        self.referenced.update(inner)
        return values.parts


def pack(values: Sequence[Value], contents: Mapping[int, Value], above: int) -> tuple[Value, list[int]]:
    """`values` with the contents of every cell numbered over `above` that they reach, and those cells.

    The cells are renamed -1, -2, ... in the order they are met, so equal shapes get equal types.
    """
    whole = tuple_of(values)
    renames: dict[int, int] = {}
    pending = list(whole.type.cells)
    for cell in pending:
        if cell > above and cell not in renames:
            renames[cell] = -1 - len(renames)
            pending += contents[cell].type.cells
    packed = tuple_of([whole, tuple_of([contents[cell] for cell in renames], Heap)])
    return packed.typed(packed.type.with_cells(lambda cell: renames.get(cell, cell))), list(renames)


def heap_of(packed: Type) -> Type:
    """The contents of the cells, in the type of what `pack` made."""
    return packed.parts[1]
