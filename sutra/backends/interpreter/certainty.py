"""A query may read only certain values from outside. In one world all look certain, so this is found before a run."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Operation, Region, SSAValue

from sutra.backends.interpreter import analysis
from sutra.base.diagnostics import CompileError
from sutra.dialects import prob, vsa
from sutra.dialects.support import location_of


class _Outside(NamedTuple):
    """`value` is uncertain outside `query`, which may pass it on, as a call does, but not use it."""

    query: prob.QueryOp
    value: SSAValue


_Kind: TypeAlias = bool | _Outside
"""Whether a value depends on a draw of the query that it is in."""
_Scope: TypeAlias = dict[SSAValue, _Kind]


def check(function: FuncOp, graph: analysis.CallGraph) -> None:
    """Refuse a function that leads to a query that reads an uncertain value."""
    scan, before = _Scan(graph), None
    while before != scan.results:  # A recursion's results are taken to be certain until they are seen not to be.
        before, scan.seen = dict(scan.results), set()
        scan.call(function, (False,) * len(function.args))


def _join(*kinds: _Kind) -> _Kind:
    return next((kind for kind in kinds if isinstance(kind, _Outside)), any(kinds))


def _use(kinds: Iterable[_Kind]) -> _Kind:
    if isinstance(kind := _join(*kinds), _Outside):
        raise CompileError(prob.read_from_outside(kind.value), location_of(kind.query))
    return kind


class _Scan:
    def __init__(self, graph: analysis.CallGraph) -> None:
        self._graph = graph
        self._live: set[Operation] = set()
        self.results: dict[tuple[FuncOp, tuple[_Kind, ...]], Sequence[_Kind]] = {}
        self.seen: set[tuple[FuncOp, tuple[_Kind, ...]]] = set()

    def call(self, function: FuncOp, arguments: tuple[_Kind, ...]) -> Sequence[_Kind]:
        if function not in self._live:
            self._live |= analysis.live_ops(function, self._graph)
        if (key := (function, arguments)) not in self.seen:
            self.seen.add(key)
            known = self.results.setdefault(key, [False] * len(function.function_type.outputs))
            self.results[key] = list(map(_join, known, self._region(function.body, arguments, {})))
        return self.results[key]

    def _region(self, region: Region, arguments: Sequence[_Kind], scope: _Scope) -> list[_Kind]:
        scope.update(zip(region.block.args, arguments, strict=True))
        *ops, end = region.block.ops
        for op in filter(self._live.__contains__, ops):
            operands = tuple(scope.get(value, False) for value in op.operands)
            scope.update(zip(op.results, self._op(op, operands, scope), strict=True))
        return [scope.get(value, False) for value in end.operands]

    def _op(self, op: Operation, operands: tuple[_Kind, ...], scope: _Scope) -> Sequence[_Kind]:
        match op:
            case CallOp():
                return self.call(self._graph.callee(op), operands)
            case vsa.IfOp():
                condition, arms = _use(operands), [self._region(region, (), scope) for region in op.regions]
                return [_join(a, b, condition) for a, b in zip(*arms, strict=True)]
            case vsa.WhileOp():
                state, before = list(operands), None
                while state != before:
                    before, going = state, _use(self._region(op.test, state, scope))
                    following = self._region(op.body, state, scope)
                    state = [_join(a, b, going) for a, b in zip(state, following, strict=True)]
                return state
            case prob.QueryOp():
                inside: _Scope = {value: _Outside(op, value) if kind is True else kind for value, kind in scope.items()}
                _use(self._region(op.body, (), inside))
                return [False] * len(op.results)
        return [_join(_use(operands), isinstance(op, prob.EFFECTS))] * len(op.results)
