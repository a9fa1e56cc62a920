"""A frontend that also publishes one function's named values, for `sutra run --explain`.

Each leaf of a watched value becomes a `vsa.define`. Only the interpreter runs such IR.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from typing import Any, NamedTuple

from sutra.base.diagnostics import CompileError, Diagnostics
from sutra.base.options import Options
from sutra.base.signature import Shape
from sutra.base.source import SourceFile
from sutra.dialects import vsa
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.exports import present
from sutra.frontends.core.elaborate.program import Program
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.scopes import uses
from sutra.frontends.core.model.shapes import shape_of
from sutra.frontends.core.model.values import Value
from sutra.frontends.core.translate.frontend import Frontend

_PREFIX = "watch "


def is_watch(symbol: str) -> bool:
    """Whether a `vsa.define` of this symbol only publishes a watched value."""
    return symbol.startswith(_PREFIX)


class Watch(NamedTuple):
    name: str
    shape: Shape
    symbols: tuple[str, ...]
    """One for each flat value."""


class Instrumented(Frontend):
    """Watches the parameters and variables of `entry`, the top-level scalars it reads, and the results of its calls."""

    def __init__(self, frontend: Frontend, entry: str) -> None:
        self._frontend, self._entry = frontend, entry
        self._functions: Mapping[str, tree.Function] = {}
        self.watches: dict[str, Watch] = {}
        """By their last symbol, which is defined once the others are."""

    def configure(self, source: SourceFile, options: Options) -> Options:
        return self._frontend.configure(source, options)

    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        program = self._frontend.translate(source, options, diagnostics)
        self._functions, function = program.functions, program.functions[self._entry]
        top = {*program.constants, *(node.name for node in program.body if isinstance(node, tree.Let))}
        first = [self._watched(param.name, tree.Name(param.name)) for param in function.params]
        first += [self._watched(name, tree.Name(name), True) for name in uses(function).free if name in top]
        watched = replace(function, body=tree.Block([*first, self._rewritten(function.body)]))
        # A frontend may put the body in a second function, whose name has a mark after the entry's.
        inner = {
            name: each for name, each in program.functions.items() if self._is_entry(name) and each is not function
        }
        inner = {name: replace(each, body=self._rewritten(each.body)) for name, each in inner.items()}
        return replace(program, functions={**program.functions, **inner, self._entry: watched})

    def _is_entry(self, name: str) -> bool:
        return name.removesuffix("#") == self._entry

    def _rewritten(self, node: Any) -> Any:
        if isinstance(node, list | tuple):
            return [self._rewritten(item) for item in node]
        if not isinstance(node, tree.Node) or isinstance(node, tree.Function | tree.Literal):
            return node
        node = replace(node, **{field.name: self._rewritten(getattr(node, field.name)) for field in fields(node)})
        match node:
            case tree.Let(name, tree.Node() as value) | tree.Assign(name, value):
                return replace(node, value=value if name[0] == "%" else self._watched(name, _unwatched(value)))
            # .su calls through a primitive, whose first operand is the function.
            case tree.Call(tree.Name(name, False)) | tree.Prim(_, [tree.Name(name, False), *_]):
                if name in self._functions and not self._is_entry(name):
                    return _Result(
                        partial(self._watch, name=f"{name.removesuffix('#')}(...)", only_scalar=False), [node]
                    )
        return node

    def _watched(self, name: str, value: tree.Node, only_scalar: bool = False) -> tree.Node:
        if name.startswith("%"):
            return value
        return tree.Prim(partial(self._watch, name=name.partition("'")[0], only_scalar=only_scalar), [value])

    def _watch(self, context: Context, value: Value, name: str, only_scalar: bool) -> Value:
        with suppress(CompileError):  # a value that the host cannot be shown, such as a function
            type_, shown = present(context, value)
            shape = shape_of(type_, context.language)
            if shown.leaves and (not only_scalar or shape in ("int", "number", "bool", "truth")):
                symbols = tuple(f"{_PREFIX}{len(self.watches)}.{n}" for n in range(len(shown.leaves)))
                self.watches[symbols[-1]] = Watch(name, shape, symbols)
                for symbol, leaf in zip(symbols, shown.leaves, strict=True):
                    context.insert(vsa.DefineOp(symbol, leaf))
        return value


class _Result(tree.Prim):
    """The watched result of a call."""


def _unwatched(node: tree.Node) -> tree.Node:
    """A call's result needs no watch of its own where a variable takes it, perhaps through a conversion."""
    if isinstance(node, _Result):
        return node.arguments[0]
    if isinstance(node, tree.Prim) and len(node.arguments) == 1:
        return replace(node, arguments=[_unwatched(node.arguments[0])])
    return node
