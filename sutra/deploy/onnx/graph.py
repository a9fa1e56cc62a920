"""Writing ONNX nodes as formulas.

Every value of a program has one batch axis, in front. Its size is the number of rows, or 1 if all rows share the value.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from onnx import GraphProto, NodeProto, ValueInfoProto, helper, numpy_helper

OPSET = 20


class Graph:
    """A graph and the bodies of its loops. A body may read the values around it."""

    def __init__(self) -> None:
        self.constants: dict[str, NDArray[Any]] = {}
        self.size = 0
        """The number of nodes, in bodies too."""
        self._names = (f"v{number}" for number in itertools.count())
        self._literals: dict[object, Term] = {}
        self._nodes: list[NodeProto] = []
        self._made: dict[object, Term] = {}

    def fresh(self, dtype: DTypeLike, rank: int) -> Term:
        return Term(self, next(self._names), np.dtype(dtype), rank)

    def constant(self, value: Any, dtype: DTypeLike | None = None) -> Term:
        array = np.asarray(value, dtype)
        key = (array.dtype, array.shape, array.tobytes())
        if key not in self._literals:
            self._literals[key] = self.fresh(array.dtype, array.ndim)
            self.constants[self._literals[key].name] = array
        return self._literals[key]

    def ints(self, *values: int) -> Term:
        return self.constant(values, np.int64)

    def add(self, node: NodeProto) -> None:
        self._nodes.append(node)
        self.size += 1

    def node(self, kind: str, inputs: Sequence[Term | None], outputs: Sequence[Term], **attributes: Any) -> None:
        names = [term.name if term else "" for term in inputs]
        self.add(helper.make_node(kind, names, [term.name for term in outputs], **attributes))

    def value(self, kind: str, inputs: Sequence[Term | None], dtype: DTypeLike, rank: int, **attributes: Any) -> Term:
        """The result of a node, which is written once: lists ask for the same sizes again and again."""
        key = (kind, *(term and term.name for term in inputs), repr(attributes))
        if key not in self._made:
            self._made[key] = self.fresh(dtype, rank)
            self.node(kind, inputs, [self._made[key]], **attributes)
        return self._made[key]

    def body(self, inputs: Sequence[Term], write: Callable[[], Sequence[Term]]) -> GraphProto:
        """The nodes that `write` adds, as a graph of their own that gives what it returns."""
        around = self._nodes, self._made
        self._nodes, self._made = [], dict(self._made)
        outputs = []
        for result in write():
            outputs.append(self.fresh(result.dtype, result.rank))
            self.node("Identity", [result], outputs[-1:])
        takes, gives = [term.info() for term in inputs], [term.info() for term in outputs]
        body = helper.make_graph(self._nodes, next(self._names), takes, gives)
        self._nodes, self._made = around
        return body

    def finish(self, inputs: Sequence[ValueInfoProto], outputs: Sequence[ValueInfoProto]) -> GraphProto:
        read = set(_names_read(self._nodes))
        constants = [numpy_helper.from_array(array, name) for name, array in self.constants.items() if name in read]
        return helper.make_graph(self._nodes, "program", inputs, outputs, constants)


def _names_read(nodes: Sequence[NodeProto]) -> list[str]:
    names = [name for node in nodes for name in node.input]
    bodies = [attribute.g for node in nodes for attribute in node.attribute if attribute.HasField("g")]
    return names + [name for body in bodies for name in _names_read(body.node)]


@dataclass(frozen=True, eq=False)
class Term:
    """A tensor in a graph. A Python number beside one takes its dtype."""

    graph: Graph
    name: str
    dtype: np.dtype[Any]
    rank: int

    def info(self, sizes: Sequence[int | str | None] | None = None) -> ValueInfoProto:
        element = helper.np_dtype_to_tensor_dtype(self.dtype)
        return helper.make_tensor_value_info(self.name, element, sizes or [None] * self.rank)

    @property
    def known(self) -> NDArray[Any] | None:
        """The value, if it is a constant."""
        return self.graph.constants.get(self.name)

    @property
    def is_float(self) -> bool:
        return self.dtype.kind == "f"

    def like(self, value: Term | float) -> Term:
        return value if isinstance(value, Term) else self.graph.constant(value, self.dtype)

    def apply(self, kind: str, *others: Term | float, dtype: DTypeLike | None = None, **attributes: Any) -> Term:
        """An entry-by-entry op."""
        inputs = [self, *map(self.like, others)]
        rank = max(term.rank for term in inputs)
        return self.graph.value(kind, inputs, self.dtype if dtype is None else dtype, rank, **attributes)

    def reshaped(self, kind: str, *others: Term | None, gains: int = 0, **attributes: Any) -> Term:
        """An op that keeps the dtype, and `gains` axes."""
        return self.graph.value(kind, [self, *others], self.dtype, self.rank + gains, **attributes)

    def __add__(self, other: Term | float) -> Term:
        return self.apply("Add", other)

    def __sub__(self, other: Term | float) -> Term:
        return self.apply("Sub", other)

    def __mul__(self, other: Term | float) -> Term:
        return self.apply("Mul", other)

    def __truediv__(self, other: Term | float) -> Term:
        """Ints are rounded towards 0."""
        return self.apply("Div", other)

    def __neg__(self) -> Term:
        return self.apply("Neg")

    def __and__(self, other: Term) -> Term:
        return self.apply("And" if self.dtype == bool else "BitwiseAnd", other)

    def __or__(self, other: Term) -> Term:
        return self.apply("Or" if self.dtype == bool else "BitwiseOr", other)

    def __xor__(self, other: Term) -> Term:
        return self.apply("Xor" if self.dtype == bool else "BitwiseXor", other)

    def __invert__(self) -> Term:
        return self.apply("Not")

    def __lt__(self, other: Term | float) -> Term:
        return self.apply("Less", other, dtype=bool)

    def __gt__(self, other: Term | float) -> Term:
        return self.apply("Greater", other, dtype=bool)

    def equals(self, other: Term | float) -> Term:
        return self.apply("Equal", other, dtype=bool)

    def is_nan(self) -> Term:
        return ~self.equals(self)

    def to(self, dtype: DTypeLike) -> Term:
        if self.dtype == dtype:
            return self
        return self.apply("Cast", dtype=dtype, to=helper.np_dtype_to_tensor_dtype(np.dtype(dtype)))

    def sizes(self, start: int = 0, end: int | None = None) -> Term:
        return self.graph.value("Shape", [self], np.int64, 1, start=start, end=self.rank if end is None else end)

    def size(self, axis: int) -> Term:
        """Its shape is [1], so it is also an int that all rows share."""
        if self.known is not None:
            return self.graph.ints(self.known.shape[axis])
        return self.sizes(axis % self.rank, axis % self.rank + 1)

    def unsqueeze(self, axis: int) -> Term:
        return self.reshaped("Unsqueeze", self.graph.ints(axis), gains=1)

    def squeeze(self, axis: int) -> Term:
        return self.reshaped("Squeeze", self.graph.ints(axis), gains=-1)

    def lifted(self, rank: int) -> Term:
        """With axes of size 1 at the end, up to `rank`."""
        return self if self.rank >= rank else self.unsqueeze(-1).lifted(rank)

    def reshape(self, sizes: Sequence[Term], rank: int) -> Term:
        return self.reshaped("Reshape", concat(sizes, 0), gains=rank - self.rank, allowzero=1)

    def expand(self, axis: int, size: Term) -> Term:
        """With an axis of size 1 repeated to `size`."""
        return self.reshaped("Expand", concat([size, self.graph.ints(*[1] * (self.rank - 1 - axis))], 0))

    def cut(self, axis: int, start: int, stop: int, step: int = 1) -> Term:
        return self.reshaped("Slice", *map(self.graph.ints, (start, stop, axis, step)))

    def resized(self, axis: int, size: Term) -> Term:
        """Cut, or padded with zeros."""
        pads = concat([self.graph.ints(0), size - self.size(axis)], 0)
        return self.reshaped("Pad", pads, None, self.graph.ints(axis))

    def reduce(self, kind: str, axis: int, keep: bool = False) -> Term:
        return self.reshaped(f"Reduce{kind}", self.graph.ints(axis), gains=keep - 1, keepdims=int(keep))

    def greatest(self) -> Term:
        """Of all the entries, with the shape [1]."""
        return self.reshaped("ReduceMax", gains=-self.rank, keepdims=0).unsqueeze(0)

    def argmax(self, keep: bool = False) -> Term:
        return self.graph.value("ArgMax", [self], np.int64, self.rank + keep - 1, axis=-1, keepdims=int(keep))


def where(condition: Term, a: Term | float, b: Term | float) -> Term:
    """One of `a` and `b` is a `Term`."""
    typed = a if isinstance(a, Term) else b
    assert isinstance(typed, Term)
    a, b = typed.like(a), typed.like(b)
    if typed.dtype == bool:
        return (condition & a) | (~condition & b)
    chosen = condition.apply("Where", a, b, dtype=typed.dtype)
    if typed.dtype != np.float64 or (a.known is not None and not np.signbit(a.known[a.known == 0]).any()):
        return chosen
    # onnxruntime turns a -0.0 in the first operand into 0.0. So choose both ways round, and keep either's sign.
    swapped = (~condition).apply("Where", b, a, dtype=typed.dtype)
    return (~chosen.equals(0)).apply("Where", chosen, -(-chosen - swapped), dtype=typed.dtype)


def concat(parts: Sequence[Term], axis: int) -> Term:
    return parts[0].reshaped("Concat", *parts[1:], axis=axis)


def join(parts: Sequence[Term], axis: int) -> Term:
    """`concat`, with the other axes broadcast."""
    graph, rank = parts[0].graph, parts[0].rank
    largest = parts[0].sizes().apply("Max", *(part.sizes() for part in parts[1:]))
    sizes = where(graph.constant(np.arange(rank) == axis % rank), 1, largest)
    return concat([part.reshaped("Expand", sizes) for part in parts], axis)


def count_to(size: Term) -> Term:
    """0, 1, ..., size - 1"""
    stop = size.squeeze(0)
    return size.graph.value("Range", [stop.like(0), stop, stop.like(1)], np.int64, 1)
