"""Top-level values that depend on a parameter must follow it in training, so they cannot be stored."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Operation, SSAValue

from sutra.dialects import program, vsa
from sutra.passes.support.building import Builder, captured, discard, substitute
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import is_pure, walk


def recompute_derived_globals(module: ModuleOp) -> None:
    """Make each function compute, as it starts, the globals that it reads and that depend on a `vsa.trainable`."""
    initialiser = program.functions(module).get(program.INITIALISER)
    if initialiser is None or not any(isinstance(op, vsa.TrainableOp) for op in initialiser.body.ops):
        return
    graph = CallGraph(module)
    derived = _Derived(graph, initialiser)
    for function, ops in graph.ops.items():
        reads = [op for op in ops if isinstance(op, vsa.GlobalOp) and op.symbol.data in derived.defines]
        if reads and function is not initialiser:
            values = derived.copy([derived.defines[read.symbol.data].value for read in reads], Builder.before(ops[0]))
            substitute([read.result for read in reads], values)
            for read in reads:
                discard(read)
    for define in derived.defines.values():
        discard(define)


class _Derived:
    """The ops of the initialiser that depend on a parameter."""

    def __init__(self, graph: CallGraph, initialiser: FuncOp) -> None:
        self.ops: dict[Operation, int] = {}
        """Each with its position."""
        self.defines: dict[str, vsa.DefineOp] = {}
        self.published: dict[str, SSAValue] = {}
        changing: set[str] = set()
        readers: set[FuncOp] | None = None
        for position, op in enumerate(list(initialiser.body.ops)):
            if isinstance(op, vsa.DefineOp):
                self.published[op.symbol.data] = op.value
                if op.value.owner in self.ops:
                    self.defines[op.symbol.data] = op
                if self._changes(op.value):
                    changing.add(op.symbol.data)
                    readers = None
                continue
            inside = [op, *walk(op)]
            for read in inside:
                if isinstance(read, vsa.GlobalOp) and read.symbol.data in self.published:
                    substitute(read.results, [self.published[read.symbol.data]])
                    discard(read)
            callees = {graph.callee(call) for call in inside if isinstance(call, CallOp)}
            if callees and readers is None:
                readers = graph.running(lambda op: isinstance(op, vsa.GlobalOp) and op.symbol.data in changing)
            depends = any(map(self._changes, captured(op))) or not callees.isdisjoint(readers or ())
            if depends and not isinstance(op, vsa.TrainableOp):
                self.ops[op] = position
        self.symbols = {value: symbol for symbol, value in self.published.items()}

    def _changes(self, value: SSAValue) -> bool:
        return value.owner in self.ops or isinstance(value.owner, vsa.TrainableOp)

    def copy(self, values: list[SSAValue], builder: Builder) -> list[SSAValue]:
        """Compute `values` at `builder`, from the parameters and from stored values."""
        mapping: dict[SSAValue, SSAValue] = {}
        needed: set[Operation] = set()
        pending = list(values)
        while pending:
            source = (value := pending.pop()).owner
            assert isinstance(source, Operation)
            if source in needed or value in mapping:
                continue
            if source in self.ops:
                needed.add(source)
                pending += captured(source)
            elif is_pure(source) and not source.operands:
                builder.copy(source, mapping)
            else:
                read = vsa.GlobalOp(self._publish(value, source), result=value.type)
                mapping[value] = builder.at(source).value(read, value.name_hint)
        for op in sorted(needed, key=self.ops.__getitem__):
            builder.copy(op, mapping)
        return [mapping[value] for value in values]

    def _publish(self, value: SSAValue, source: Operation) -> str:
        if value not in self.symbols:
            symbol = stem = value.name_hint or "stored"
            while symbol in self.published:
                symbol = f"{stem}.{len(self.published) + len(symbol)}"
            self.symbols[value], self.published[symbol] = symbol, value
            assert source.next_op is not None
            Builder.before(source.next_op, source).add(vsa.DefineOp(symbol, value))
        return self.symbols[value]
