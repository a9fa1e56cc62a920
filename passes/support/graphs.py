"""Cycles in graphs, and the graph of calls."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Operation

from sutra.base.diagnostics import CompileError
from sutra.dialects import program
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of
from sutra.passes.support.rewriting import Kinds, of_kind

_Node = TypeVar("_Node", bound=Hashable)


def strong_components(edges: Mapping[_Node, Iterable[_Node]]) -> list[list[_Node]]:
    """The strongly connected components, each after those that it points to (Tarjan's, without recursion)."""
    components: list[list[_Node]] = []
    low: dict[_Node, int] = {}
    placed: set[_Node] = set()
    stack: list[_Node] = []
    path: list[tuple[_Node, int, Iterator[_Node]]] = []

    def enter(node: _Node) -> None:
        low[node] = len(stack)
        path.append((node, len(stack), iter(edges.get(node, ()))))
        stack.append(node)

    for root in edges:
        if root not in low:
            enter(root)
        while path:
            node, index, targets = path[-1]
            for target in targets:
                if target not in low:
                    enter(target)
                    break
                if target not in placed:
                    low[node] = min(low[node], low[target])
            else:
                path.pop()
                if low[node] == index:
                    components.append(stack[index:])
                    placed.update(stack[index:])
                    del stack[index:]
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
    return components


def connected(pairs: Iterable[tuple[_Node, _Node]]) -> list[list[_Node]]:
    """The groups that `pairs` join."""
    edges: dict[_Node, list[_Node]] = {}
    for a, b in pairs:
        edges.setdefault(a, []).append(b)
        edges.setdefault(b, []).append(a)
    return strong_components(edges)


class CallGraph:
    """Which function calls which, as the module stood when this was made."""

    def __init__(self, module: ModuleOp) -> None:
        self.functions = program.functions(module)
        self.ops = {function: ops_in(function) for function in self.functions.values()}
        self.calls = {f: [op for op in ops if type(op) is CallOp] for f, ops in self.ops.items()}
        self.callees = {f: [self.callee(call) for call in calls] for f, calls in self.calls.items()}
        for function, ops in self.ops.items():
            if not ops or len(function.body.blocks) != 1:
                raise CompileError(f"expected '{function.sym_name.data}' to have one block", location_of(function))
        self.components = strong_components(self.callees)
        self.cycles = [group for group in self.components if len(group) > 1 or group[0] in self.callees[group[0]]]
        self.recursive = {function for cycle in self.cycles for function in cycle}
        self.callees_first = [function for group in self.components for function in group]

    def callee(self, call: CallOp) -> FuncOp:
        """The function that a call names, or a located error."""
        name = call.callee.root_reference.data
        if name not in self.functions:
            raise CompileError(f"there is no function '{name}'", location_of(call))
        return self.functions[name]

    def running(self, wanted: Kinds | Callable[[Operation], bool]) -> set[FuncOp]:
        """The functions that hold an op that is `wanted`, by its kind or by a test, or call one that does."""
        if isinstance(wanted, tuple):
            return self.with_callers({function for function, ops in self.ops.items() if of_kind(ops, wanted)})
        return self.with_callers({function for function, ops in self.ops.items() if any(map(wanted, ops))})

    def with_callers(self, functions: set[FuncOp]) -> set[FuncOp]:
        """`functions` and all that call them, at any remove."""
        found = set(functions)
        for group in self.components:
            if any(f in found or not found.isdisjoint(self.callees[f]) for f in group):
                found.update(group)
        return found

    def with_callees(self, functions: Iterable[FuncOp]) -> set[FuncOp]:
        """`functions` and all that they call, at any remove."""
        found = set(pending := list(functions))
        while pending:
            pending += (new := set(self.callees[pending.pop()]) - found)
            found |= new
        return found

    def refuse_recursion(self) -> None:
        """Raise a located error if any function can reach itself."""
        for cycle in self.cycles:
            message = f"'{cycle[0].sym_name.data}' is recursive: run recursion-to-loop first"
            raise CompileError(message, location_of(cycle[0]))

    def unused_name(self, stem: str) -> str:
        """`stem`, with a number after it if a function has that name."""
        name, count = stem, 1
        while name in self.functions:
            count += 1
            name = f"{stem}{count}"
        return name
