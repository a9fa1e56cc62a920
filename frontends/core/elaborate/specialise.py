"""One `func.func` for each function and each set of argument types, function values and known texts.

A recursive function's result starts as "never returns", and the body is elaborated again until it stops growing.
"""

from __future__ import annotations

import contextlib
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xdsl.dialects import func

from sutra.base import limits
from sutra.base.diagnostics import CompileError, Location
from sutra.dialects.links import create
from sutra.dialects.program import new_function
from sutra.frontends.core.elaborate import calls, exceptions
from sutra.frontends.core.elaborate.compilation import Compilation
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model import lattice, tree
from sutra.frontends.core.model.scopes import uses
from sutra.frontends.core.model.store import heap_of, pack
from sutra.frontends.core.model.types import NEVER, Closure, Type, check_written_size
from sutra.frontends.core.model.values import Value

_OPERATIONS_PER_FUNCTION = 10
_DEEPEST_WIDE_TYPE = 12
_VARIANTS_IN_A_RECURSION = 12
_VARIANTS_BEFORE_A_JOIN = 3


class _Key(NamedTuple):
    """What a specialisation is for."""

    inputs: Type
    texts: tuple[tuple[int, Any], ...]
    """The leaves that are known texts, by position."""
    site: Location | None
    """For a library function, the call whose location its errors take."""


@dataclass(eq=False)
class Specialisation:
    symbol: str
    function: tree.Function
    key: _Key
    inputs: Type
    """The pools, the handler, the closure and the arguments, packed with the cells that they reach."""
    cells: list[int]
    outputs: Type = NEVER
    """The result and the contents of the `written` cells, packed with any new cells."""
    written: list[int] = field(default_factory=list)
    texts: dict[int, Any] = field(default_factory=dict)
    op: func.FuncOp | None = None
    assumes: set[Specialisation] = field(default_factory=set)
    """The unfinished specialisations whose outputs this one was elaborated against."""


class EndlessRecursion(CompileError):
    """A function that calls itself on every path."""


class _Widen(Exception):
    """A recursive call needs wider inputs than `target`, which is being elaborated, has."""

    def __init__(self, target: Specialisation, inputs: Type) -> None:
        self.target, self.inputs = target, inputs


class Specialiser:
    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        self._known: dict[_Key, Specialisation] = {}
        self._widened: dict[_Key, _Key] = {}
        self._active: list[Specialisation] = []
        self._active_by_function: dict[tree.Function, list[Specialisation]] = {}
        self._provisional: list[Specialisation] = []
        self._recursive: set[tree.Function] = set()
        self._counts: Counter[str] = Counter()
        self.failures = 0
        """Counts certain failures. A recursion that can end in one is not endless."""

    def functions(self) -> dict[str, func.FuncOp]:
        return {known.symbol: known.op for known in self._known.values() if known.op}

    def elaborated(self) -> set[tree.Function]:
        return {known.function for known in self._known.values() if known.op}

    def is_recursive(self, closure: Closure) -> bool:
        if closure.function in self._recursive:
            return True
        if component := self._compilation.call_graph.of_function(closure.function):
            return component.recursive
        return any(member.name in uses(closure.function).free for member in closure.group)

    def specialise(self, caller: Context, closure: Closure, inputs: Value) -> Specialisation:
        function = closure.function
        enclosing = self._active_by_function.get(function, [])
        if enclosing:
            self._recursive.add(function)
        site = caller.location if closure.in_library else None
        if self.is_recursive(closure):
            key = self._fit(caller, _Key(lattice.without_lengths(inputs.type), (), site), enclosing)
        else:
            key = _Key(inputs.type, tuple(calls.known_texts(caller, inputs).items()), site)
        while True:
            while key in self._widened:
                key = self._widened[key]
            target = self._known.get(key) or self._declare(caller, key, function)
            if target.op is not None or target in enclosing:
                break
            try:
                self._settle(target, site or function.location or caller.location)
                break
            except _Widen as widen:
                if widen.target is not target:
                    raise
                self._widened[key] = _Key(widen.inputs, (), site)
        self._note_call(caller, target, bool(enclosing))
        return target

    def _fit(self, caller: Context, key: _Key, enclosing: list[Specialisation]) -> _Key:
        """The key of the specialisation that a recursive call is in, if widening that loses nothing; else `key`."""
        inputs = key.inputs
        caller.check_size(inputs)
        for outer in reversed(enclosing):
            try:
                joined = lattice.join(outer.inputs, inputs, None)
            except lattice.Mismatch:
                continue
            if len(heap_of(inputs).parts) != len(outer.cells):
                continue
            if joined != outer.key.inputs or outer.key.texts:
                raise _Widen(outer, joined)
            return outer.key
        if caller.language.joins_arguments:
            for outer in (each for each in reversed(enclosing) if len(heap_of(inputs).parts) == len(each.cells)):
                with contextlib.suppress(lattice.Mismatch):
                    if (joined := lattice.join(outer.inputs, inputs, caller.language)) == outer.inputs:
                        return outer.key
                    if len(enclosing) >= _VARIANTS_BEFORE_A_JOIN:
                        raise _Widen(outer, joined)
        if len(enclosing) >= _VARIANTS_IN_A_RECURSION:
            raise caller.unsupported("recursion whose arguments have a new type, or a new function, at each step")
        return key

    def _note_call(self, caller: Context, target: Specialisation, reentered: bool) -> None:
        if not self._active:
            return
        current, call_graph = self._active[-1], self._compilation.call_graph
        assumed = target.assumes if target.op else {target}
        current.assumes |= assumed
        component = call_graph.of_function(target.function)
        if assumed or reentered or (component and component is call_graph.of_function(current.function)):
            caller.flow.recursive_calls += 1

    def _declare(self, caller: Context, key: _Key, function: tree.Function) -> Specialisation:
        if len(self._known) >= limits.SPECIALISATIONS:
            raise caller.error(f"the program needs more than {limits.SPECIALISATIONS:,} versions of its functions")
        if key.inputs.depth > _DEEPEST_WIDE_TYPE:  # a long literal list is wide too, but only as its source is
            check_written_size(key.inputs.size, caller.location)
        caller.spend(_OPERATIONS_PER_FUNCTION)
        stem = symbol_for(function.name or "lambda")
        self._counts[stem] += 1
        cells = [next(self._compilation.cell_numbers) for _ in heap_of(key.inputs).parts]
        self._known[key] = Specialisation(f"{stem}.{self._counts[stem]}", function, key, key.inputs, cells)
        return self._known[key]

    def _settle(self, target: Specialisation, location: Location | None) -> None:
        """Elaborate `target` until its outputs agree with what its recursive calls assumed."""
        start, failures = len(self._provisional), self.failures
        self._active.append(target)
        self._active_by_function.setdefault(target.function, []).append(target)
        try:
            while True:
                assumed = target.outputs, target.written
                target.assumes = set()
                op = self._elaborate(target, location)
                if target not in target.assumes or assumed == (target.outputs, target.written):
                    break
                self._discard(start)
        except BaseException:
            self._discard(start)
            raise
        finally:
            self._active.pop()
            self._active_by_function[target.function].pop()
        if target.assumes == {target} and target.outputs == NEVER and self.failures == failures:
            self._discard(start)
            raise EndlessRecursion(f"the recursion in '{target.function.name}' has no path that ends it", location)
        target.op = op
        target.assumes.discard(target)
        for inner in self._provisional[start:]:
            inner.assumes = (inner.assumes - {target}) | target.assumes
        if target.assumes:
            self._provisional.append(target)
        else:
            del self._provisional[start:]

    def _discard(self, start: int) -> None:
        """Forget the bodies that rest on an outdated assumption. Their outputs stay, as a starting point."""
        for inner in self._provisional[start:]:
            inner.op = None
        del self._provisional[start:]

    def _elaborate(self, target: Specialisation, location: Location | None) -> func.FuncOp:
        context = Context(self._compilation, location)
        block, store, texts = context.entry, context.store, dict(target.key.texts)
        params = [block.insert_arg(leaf, index) for index, leaf in enumerate(target.inputs.leaves)]
        leaves = [context.constant(texts[i], p.type) if i in texts else p for i, p in enumerate(params)]
        context.pools, hidden, callee, *arguments = store.unpack(
            Value(target.inputs, tuple(leaves)), cells=target.cells
        )
        closure, initial, mark = callee.type, dict(store.contents), store.mark()
        assert isinstance(closure, Closure)
        exceptions.enter(context, hidden, closure.function)

        exits = context.flow.run(lambda: calls.run_body(context, callee, closure, arguments))
        outputs = Value(NEVER)
        if exits:
            written = [c for c in target.cells if c in target.written or store.contents[c] != initial[c]]
            values = [exits[None].value, *(store.contents[cell] for cell in written)]
            outputs = pack(values, store.contents, mark.cell)[0]
            if target.assumes:
                widest = lattice.without_lengths(outputs.type)
                target.outputs = context.join(target.outputs if written == target.written else NEVER, widest)
                context.check_size(target.outputs)
            else:
                target.outputs, target.texts = outputs.type, calls.known_texts(context, outputs)
            target.written = written
        context.insert(create(func.ReturnOp, context.coerce(outputs, target.outputs).leaves, ()))
        op = new_function(target.symbol, block, private=True)
        op.location = context.place()
        return op


def symbol_for(name: str) -> str:
    """A symbol that IR text can hold. The signature keeps the real name."""
    cleaned = "value" if tree.is_temporary(name) else re.sub(r"\W+", "_", name, flags=re.ASCII)
    return cleaned if re.match(r"[A-Za-z_]", cleaned) else f"_{cleaned}"
