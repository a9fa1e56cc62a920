"""The types that elaboration finds. Each flattens to a tuple of `vsa` types, its leaves."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from xdsl.ir import Attribute

from sutra.base import limits
from sutra.base.diagnostics import CompileError, Location
from sutra.dialects import vsa

if TYPE_CHECKING:
    from sutra.frontends.core.model.tree import Function


@dataclass(frozen=True)
class Type:
    """A type is structural: it says what a value may hold here, not what its declaration allows."""

    @property
    def parts(self) -> tuple[Type, ...]:
        """The types directly inside this one."""
        return ()

    def with_parts(self, parts: Sequence[Type]) -> Self:
        """The same kind of type, with other `parts`."""
        return self

    @cached_property
    def leaves(self) -> tuple[Attribute, ...]:
        """The `vsa` types that hold a value of this type, in order."""
        return _leaves_of(self.parts)

    @cached_property
    def cells(self) -> tuple[int, ...]:
        """The cells that the references in this type point to."""
        return tuple(cell for part in self.parts for cell in part.cells)

    @cached_property
    def depth(self) -> int:
        """How deeply it nests: 1 for a type with no parts."""
        return 1 + max((part.depth for part in self.parts), default=0)

    @cached_property
    def size(self) -> int:
        """The number of types in it, itself included."""
        return 1 + sum(part.size for part in self.parts)

    def with_cells(self, rename: Callable[[int], int]) -> Type:
        """This type, with the cell of each reference in it renamed."""
        return self.with_parts([part.with_cells(rename) for part in self.parts]) if self.cells else self


def check_written_size(parts: int, location: Location | None = None) -> None:
    """Refuse a type of this many parts. Pairing a value with itself forty times makes one of 2⁴⁰."""
    if parts > limits.TYPE_PARTS:
        raise CompileError(f"a type here grows past the limit of {limits.TYPE_PARTS:,} parts", location)


def _leaves_of(types: Iterable[Type]) -> tuple[Attribute, ...]:
    return tuple(leaf for type_ in types for leaf in type_.leaves)


@dataclass(frozen=True)
class Never(Type):
    """No value: an unassigned variable, or the item of an empty list. It joins with every type."""

    def __str__(self) -> str:
        return "nothing"


@dataclass(frozen=True)
class Leaf(Type):
    """One `vsa` value. `name` is a language's own word for it, such as `u8`; the core only carries it."""

    ir: Attribute
    name: str = ""

    @cached_property
    def leaves(self) -> tuple[Attribute, ...]:
        return (self.ir,)

    def __str__(self) -> str:
        return self.name or str(self.ir).removeprefix("!vsa.")


@dataclass(frozen=True)
class Static(Type):
    """A hashable Python value that is known at compile time and takes no room at run time."""

    value: Any

    def __str__(self) -> str:
        return str(self.value)


@dataclass(frozen=True)
class Tuple(Type):
    """A fixed number of items, each of its own type."""

    items: tuple[Type, ...]

    @property
    def parts(self) -> tuple[Type, ...]:
        return self.items

    def with_parts(self, parts: Sequence[Type]) -> Self:
        return replace(self, items=tuple(parts))

    def __str__(self) -> str:
        return f"({', '.join(map(str, self.items))})"


@dataclass(frozen=True)
class Items(Tuple):
    """A list whose length is known, held item by item. It becomes a `List` where it must."""

    def __str__(self) -> str:
        return f"list<{' | '.join(dict.fromkeys(map(str, self.items)))}>"


@dataclass(frozen=True)
class Heap(Tuple):
    """The contents of cells that travel with a value across a branch or a call."""


@dataclass(frozen=True)
class Record(Tuple):
    """A tuple with a name, and a name for each item. Records join only if their fields are in one order."""

    name: str
    fields: tuple[str, ...]

    def __str__(self) -> str:
        return self.name or f"{{{', '.join(self.fields)}}}"


@dataclass(frozen=True)
class Case:
    """A constructor. `tag` is its run-time number, and its place in comparisons."""

    name: str
    tag: int


@dataclass(frozen=True)
class Variant(Type):
    """The constructors that a value may have here, by tag. Its leaves are the tag, then every payload's."""

    cases: tuple[Case, ...]
    payloads: tuple[Tuple, ...]

    @property
    def parts(self) -> tuple[Type, ...]:
        return self.payloads

    def with_parts(self, parts: Sequence[Type]) -> Self:
        return replace(self, payloads=tuple(part for part in parts if isinstance(part, Tuple)))

    @cached_property
    def leaves(self) -> tuple[Attribute, ...]:
        return (vsa.INT, *_leaves_of(self.payloads))

    def find(self, name: str) -> int | None:
        """The position of the constructor `name`, or None if a value cannot have it here."""
        return next((i for i, case in enumerate(self.cases) if case.name == name), None)

    def __str__(self) -> str:
        return " | ".join(case.name for case in self.cases)


@dataclass(frozen=True)
class List(Type):
    """One `vsa` list for each leaf of the element; one list of zeros, for its length, if it has none."""

    element: Type

    @property
    def parts(self) -> tuple[Type, ...]:
        return (self.element,)

    def with_parts(self, parts: Sequence[Type]) -> Self:
        return replace(self, element=parts[0])

    @cached_property
    def leaves(self) -> tuple[Attribute, ...]:
        return tuple(vsa.ListType(leaf) for leaf in self.element.leaves or (vsa.INT,))

    def __str__(self) -> str:
        return f"list<{self.element}>"


@dataclass(frozen=True)
class Closure(Tuple):
    """A function value. Its items are what it captured, one for each of `names`, then any arguments it has.

    A name in `shared` is captured as a reference to the variable. `group` is the functions defined with this
    one, which can call each other.
    """

    function: Function
    names: tuple[str, ...] = ()
    shared: frozenset[str] = frozenset()
    group: tuple[Function, ...] = ()
    in_library: bool = False

    def __str__(self) -> str:
        return f"function {self.function.name}".rstrip()


@dataclass(frozen=True)
class Step:
    """One step into a value: "item" (by position), "case" (by name), "index" or "slice" (by run-time ints)."""

    kind: str
    key: int | str = 0

    @property
    def operands(self) -> int:
        """How many run-time ints it takes."""
        return {"index": 1, "slice": 2}.get(self.kind, 0)


@dataclass(frozen=True)
class Ref(Type):
    """A reference to a place in a cell. The cell is known at compile time; the leaves are the path's indices."""

    cell: int
    path: tuple[Step, ...] = ()

    @cached_property
    def leaves(self) -> tuple[Attribute, ...]:
        return (vsa.INT,) * sum(step.operands for step in self.path)

    @cached_property
    def cells(self) -> tuple[int, ...]:
        return (self.cell,)

    def with_cells(self, rename: Callable[[int], int]) -> Type:
        return replace(self, cell=rename(self.cell))

    def __str__(self) -> str:
        return "a reference"


NEVER: Type = Never()
"""The one `Never`."""
UNIT = Tuple(())
"""The empty tuple."""
INT = Leaf(vsa.INT)
"""A signed integer of 64 bits."""
NUMBER = Leaf(vsa.NUMBER)
"""A double."""
BOOL = Leaf(vsa.BOOL)
"""True or false."""
TRUTH = Leaf(vsa.TRUTH)
"""A degree of truth: 1 is true, 0 unknown and -1 false."""
TEXT = Leaf(vsa.TEXT)
"""A sequence of code points."""
VECTOR = Leaf(vsa.VECTOR)
"""A full vector: an embedding's entries, and then the synthetic axes."""
CHAR = Leaf(vsa.INT, "char")
"""One code point."""
COMPLEX = Record((NUMBER, NUMBER), "complex", ("re", "im"))
"""A complex number."""


def is_leaf(type_: Type, *irs: Attribute) -> bool:
    """Whether `type_` is one `vsa` value of one of the types `irs`, whatever its language calls it."""
    return isinstance(type_, Leaf) and type_.ir in irs
