"""The state of elaborating one function. Primitives get it as their first argument."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NoReturn

from xdsl.ir import SSAValue

from sutra.base import limits
from sutra.base.diagnostics import Location
from sutra.dialects import vsa
from sutra.dialects.support import suggest_name
from sutra.frontends.core.elaborate import calls, coercion, exceptions, loops, objects
from sutra.frontends.core.elaborate.builder import OpBuilder
from sutra.frontends.core.elaborate.compilation import Compilation
from sutra.frontends.core.elaborate.evaluate import Evaluator
from sutra.frontends.core.elaborate.exits import Leave, Work
from sutra.frontends.core.elaborate.flow import Flow
from sutra.frontends.core.model import lattice, tree
from sutra.frontends.core.model.scopes import Scope
from sutra.frontends.core.model.store import Store
from sutra.frontends.core.model.types import Closure, Heap, Record, Ref, Type
from sutra.frontends.core.model.values import UNIT_VALUE, Progression, Value

_DEEPEST_TYPE = 32
_NAMELESS = (vsa.INT, vsa.NUMBER, vsa.BOOL, vsa.TRUTH)


class Context(OpBuilder):
    """What a primitive works with: it emits ops into the function being built, makes control flow, and reports."""

    def __init__(self, compilation: Compilation, location: Location | None) -> None:
        super().__init__(compilation, location)
        self.store = Store(compilation.cell_numbers)
        self.flow = Flow(self)
        self.evaluator = Evaluator(self)
        self.names: dict[int, str] = {}
        """The source names of cells."""
        self.pools = UNIT_VALUE
        """References to the pools of `objects`."""
        self.handler: exceptions.Handler | None = None
        self.progressions: dict[SSAValue, Progression] = {}
        self.tail_calls: set[tree.Node] = set()

    @property
    def unit(self) -> Compilation:
        """The earlier name of `compilation`."""
        return self.compilation

    def join(self, a: Type, b: Type) -> Type:
        """The type that holds values of both, or a located error."""
        try:
            return lattice.join(a, b, self.language)
        except lattice.Mismatch as mismatch:
            if not isinstance(mismatch.a, Ref) and any(isinstance(part, Heap) for part in a.parts):
                objects.pool_packed(self, a, b)  # two paths may have made objects of different kinds
            a, b = mismatch.a, mismatch.b
        if isinstance(a, Closure) and isinstance(b, Closure):
            raise self.unsupported("choosing a function at run time", "which one a call reaches must be known")
        if isinstance(a, Ref) and isinstance(b, Ref):
            objects.pool_together(self, a, b)
            raise self.unsupported("choosing between mutable values at run time")
        raise self.unsupported(f"a value that is {a} on one path and {b} on another")

    def coerce(self, value: Value, target: Type) -> Value:
        """`value` as a type that `join` gave for it."""
        return coercion.coerce(self, value, target)

    def keep_objects(self, type_: Type, cell: int) -> None:
        """Let the objects in `type_` that were made after `cell` outlive their tick. Elaboration may start again."""
        objects.pool_newer(self, type_, cell)

    def check_size(self, type_: Type) -> None:
        """Stops a fixpoint whose type grows for ever."""
        if type_.depth > _DEEPEST_TYPE or len(type_.leaves) > limits.TYPE_SIZE:
            raise self.unsupported("a recursive data type", "a value here nests deeper with every step")

    def branch(self, condition: Value, then: Work, otherwise: Work) -> Value:
        """`condition ? then() : otherwise()`. Each callback emits its arm's ops."""
        return self.flow.branch(condition, then, otherwise)

    def iterate(self, state: Value, test: Callable[[Value], Value], step: Callable[[Value], Value]) -> Value:
        """`while (test(state)) state = step(state)`. The callbacks may run more than once while types settle."""
        return loops.iterate(self, state, test, step)

    def call(self, callee: Value, arguments: Sequence[Value]) -> Value:
        """The result of a function value on `arguments`."""
        return calls.call(self, callee, arguments)

    def function(self, name: str, library: bool = False) -> Value:
        """A top-level or library function, for a primitive that picks one by type."""
        return self.evaluator.evaluate(tree.Name(name, library), self.evaluator.outermost or Scope())

    def fail(self, message: str) -> NoReturn:
        """A run-time error in every row that gets here."""
        self.fail_if(self.literal(True), message)
        self.compilation.specialiser.failures += 1
        raise Leave({})

    def write(self, cell: int, value: Value) -> None:
        """Give a cell of the store a new value."""
        self.store.write(cell, value)
        if cell in self.names:
            self.name(value, self.names[cell])

    def name(self, value: Value, name: str) -> None:
        """Name the ops behind `value` after a source variable."""
        if isinstance(value.type, Record):
            for field, part in zip(value.type.fields, value.parts, strict=True):
                self.name(part, f"{name}_{field}")
            return
        for leaf in value.leaves:
            # One constant serves every use of its value, so a variable's name would mislead.
            if not (
                isinstance(leaf.owner, vsa.ZeroOp)
                or (leaf.type in _NAMELESS and isinstance(leaf.owner, vsa.ConstantOp))
            ):
                suggest_name(leaf, name)
