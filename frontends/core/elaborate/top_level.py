"""Top-level code runs once, in the initialiser. Functions read what it leaves as constants.

A variable that functions can change is instead passed from call to call, starting afresh in each call from the
host. So is every variable while the initialiser itself is running.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from xdsl.dialects import func
from xdsl.ir import Block, Region, SSAValue

from sutra.base.diagnostics import CompileError
from sutra.dialects import vsa
from sutra.dialects.program import INITIALISER
from sutra.dialects.support import suggest_name
from sutra.frontends.core.elaborate import objects
from sutra.frontends.core.elaborate.compilation import Compilation
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.exits import Leave
from sutra.frontends.core.elaborate.specialise import symbol_for
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.scopes import Scope, Variable, uses
from sutra.frontends.core.model.store import pack
from sutra.frontends.core.model.types import Ref
from sutra.frontends.core.model.values import NOTHING, Value

_REPEATED = (vsa.ConstantOp, vsa.ZeroOp, vsa.EmbedOp, vsa.EmbedAllOp, vsa.RandomOp)


class TopLevel:
    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        self._context = Context(compilation, None)
        self._scope = self._context.evaluator.outermost = Scope()
        self._constants: dict[str, Value] = {}
        self._errors: dict[str, CompileError] = {}
        self._changing: dict[str, Variable] = {}
        self._symbols: dict[SSAValue, str] = {}
        self._taken: set[str] = set()
        self._always_fails = False
        self.passes_variables = bool(compilation.variables)
        self.running: str | None = None
        """The constant that is being evaluated."""
        self._context.pools = objects.empty_pools(self._context)

    def run(self, roots: Iterable[str]) -> None:
        """Elaborate the top-level statements, and the constants that they or the `roots` reach."""
        program, context = self._compilation.program, self._context
        assigned = {name for function in program.functions.values() for name in uses(function).assigned}
        context.evaluator.mutated = assigned.union(
            *(uses(node).mutated for node in (*program.body, *program.constants.values()))
        )
        needed = [*roots, *(name for node in program.body for name in uses(node).free)]
        started: set[str] = set()

        def define(names: Iterable[str]) -> None:
            for name in sorted(self._compilation.call_graph.variables(names).intersection(program.constants)):
                if name not in started:
                    started.add(name)
                    define(uses(program.constants[name]).free)
                    self.running = name
                    self._run_statement(tree.Let(name, program.constants[name]))
                    self.running = None

        if program.changes is not None:
            for name in self._with_changers(needed, program.changes):
                define([name])
                if name in self._errors:
                    self._spoil(program.changes.get(name, ()), self._errors[name])
        elif program.constants:
            define(needed)
        for statement in program.body:
            self._run_statement(statement)
        self._publish(assigned)

    def _with_changers(self, roots: Iterable[str], changes: Mapping[str, Collection[str]]) -> list[str]:
        """The constants that `roots` reach and those that may change them, in order."""
        needed = self._compilation.call_graph.variables(roots)
        while more := [name for name in changes if name not in needed and not needed.isdisjoint(changes[name])]:
            needed |= self._compilation.call_graph.variables(more)
        return [name for name in self._compilation.program.constants if name in needed]

    def _spoil(self, changed: Collection[str], error: CompileError) -> None:
        """A change could not be made, so reading what it was for, under any name, is that error."""
        for name in self._compilation.program.constants:
            if not self._compilation.call_graph.variables([name]).isdisjoint(changed):
                self._errors.setdefault(name, error)
                self._scope.variables.pop(f"@{name}", None)

    def _run_statement(self, node: tree.Node) -> None:
        context, evaluator = self._context, self._context.evaluator

        def run() -> Value:
            if not isinstance(node, tree.Let):
                return evaluator.evaluate(node, self._scope)
            context.location = node.location
            return NOTHING if node.value is None else evaluator.evaluate(node.value, self._scope)

        if self._always_fails:
            return
        block = Block()
        try:
            exits = context.flow.adopt(context.flow.run_apart(run, block, context.store.mark()))
        except CompileError as error:
            block.drop_all_references()
            if isinstance(node, tree.Let):
                self._errors[node.name] = error
            if context.language.whole_file or not isinstance(node, tree.Let):
                self._compilation.diagnostics.add(error)
            return
        self._always_fails = not exits
        if exits and isinstance(node, tree.Let):
            evaluator.declare(self._scope, f"@{node.name}", exits[None].value)

    def _publish(self, assigned: set[str]) -> None:
        context = self._context
        for key, variable in self._scope.variables.items():
            value = context.store.contents[variable.cell]
            name = key.removeprefix("@")
            if name in assigned or value.type.cells:
                self._changing[key] = variable
            else:
                self._constants[name] = value
        self.passes_variables = bool(self._changing)
        for op in list(context.entry.ops):
            if isinstance(op, vsa.TrainableOp):  # a parameter exists even if nothing reads it
                self._symbol(op.result, op.symbol.data)

    def read(self, context: Context, name: str) -> Value | None:
        """A top-level constant, as a value of the function that `context` builds."""
        if name in self._errors:
            raise self._errors[name]
        if name in self._constants:
            return self._copy(context, self._constants[name], name)
        if self._always_fails and name in self._compilation.variables:
            raise Leave({})
        return None

    def open_scope(self, context: Context) -> Scope:
        """The variables that functions can change, with their first values, for a call from the host."""
        scope = Scope()
        refs = [Value(Ref(variable.cell)) for variable in self._changing.values()]
        packed = pack([self._context.pools, *refs], self._context.store.contents, -1)[0]
        context.pools, *refs = context.store.unpack(self._copy(context, packed, "state"))
        for (name, variable), ref in zip(self._changing.items(), refs, strict=True):
            scope.variables[name] = Variable(ref.type.cells[0], variable.mutable)
        return scope

    def _copy(self, context: Context, value: Value, name: str) -> Value:
        leaves = []
        for leaf in value.leaves:
            if isinstance(op := leaf.owner, vsa.ConstantOp) and not isinstance(op.result.type, vsa.ListType):
                copy = context.constant(vsa.constant_value(leaf), leaf.type)
            elif isinstance(op, vsa.EmbedOp):
                copy = context.embed(op.text.data).ssa
            elif isinstance(op, _REPEATED):
                copy = context.shared((op,), op.clone())
            else:
                copy = context.shared((leaf,), vsa.GlobalOp(self._symbol(leaf, name), result=leaf.type))
            if leaf.name_hint:
                suggest_name(copy, leaf.name_hint)
            leaves.append(copy)
        return Value(value.type, tuple(leaves))

    def _symbol(self, leaf: SSAValue, name: str) -> str:
        if leaf not in self._symbols:
            symbol = stem = symbol_for(name)
            while symbol in self._taken:
                symbol = f"{stem}.{len(self._taken)}"
            self._taken.add(symbol)
            self._symbols[leaf] = symbol
            self._context.insert(vsa.DefineOp(symbol, leaf))
        return self._symbols[leaf]

    def is_initialiser(self, context: Context) -> bool:
        return context is self._context

    def defined(self, symbol: str) -> SSAValue | None:
        """The initialiser's value that a global holds."""
        return next((leaf for leaf, name in self._symbols.items() if name == symbol), None)

    def initialiser(self) -> func.FuncOp:
        self._context.insert(func.ReturnOp())
        return func.FuncOp(INITIALISER, ((), ()), Region(self._context.entry), "private")
