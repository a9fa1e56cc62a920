"""The standard library: the files of `prelude/`, each read when it is first imported."""

from __future__ import annotations

from functools import partial
from typing import Any

from sutra.frontends.haskell import primitives, types
from sutra.frontends.haskell.expressions import RULES
from sutra.frontends.haskell.model import Binding, Scope, TypeName, saturated
from sutra.frontends.haskell.modules import Names, declare_module
from sutra.frontends.haskell.monomorphise import Output
from sutra.frontends.haskell.state import State
from sutra.plugin import SourceFile, preludes, tree
from sutra.plugin.unification import Variable

_MODULES = {
    "Prelude": "Prelude",
    "Prelude Base": "Data.Maybe Data.Either Data.Ord Data.Function Data.Tuple Data.Int Text.Read",
    "Prelude Monad": "Control.Monad Control.Applicative Data.Functor Data.Traversable",
    "Prelude Monoid": "Data.Monoid Data.Semigroup",
    "Prelude List": "Data.List",
    "Prelude List Monad Foldable": "Data.Foldable",
    "Pairs": "Control.Arrow Data.Bifunctor",
    "Char": "Data.Char",
    "Bits": "Data.Bits",
    "Map": "Data.Map Data.Map.Strict Data.Map.Lazy",
    "Set": "Data.Set",
    "Array": "Data.Array",
    "Probability": "Sutra.Probability",
}
"""The files whose names some modules export. That is more than GHC's do, which harms no valid program."""
_FILES = {module: files.split() for files, modules in _MODULES.items() for module in modules.split()}
_PUBLIC = ("mapM_", "forM_", "for_", "traverse_", "sequence_", "foldM_")


def _syntax() -> dict[tuple[str, str], Any]:
    """What no import can hide."""
    item = Variable()
    items = types.applied(types.LIST, item)
    type_ = partial(types.function_type, [item, items], items)
    cons = Binding(":", type_, lambda _, __, arguments: saturated(2, primitives.cons, arguments), fixity=(5, "right"))
    return {("value", ":"): cons}


def _predefined() -> dict[tuple[str, str], Any]:
    def boolean(value: bool) -> Binding:
        return Binding(str(value), types.BOOL, lambda *_: tree.Literal(value))

    heads = (types.INT, types.INTEGER, types.DOUBLE, types.CHAR, types.BOOL, types.IO, types.PLAIN)
    names: dict[tuple[str, str], Any] = {("type", head.name): TypeName.of(head) for head in heads}
    return names | {("value", str(value)): boolean(value) for value in (False, True)}


class Library:
    def __init__(self, output: Output) -> None:
        self._output = output
        self._read: dict[str, Names] = {}

    def start(self, source: SourceFile) -> State:
        """The state in which a program's translation begins."""
        return State(source, RULES, self._output, Scope(_syntax()), in_library=False)

    def find(self, module: str) -> Names | None:
        """What a module exports. Names that end in an underscore are the library's own."""
        if module not in _FILES:
            return None
        names = {key: item for file in _FILES[module] for key, item in self._file(file).items()}
        return {key: item for key, item in names.items() if not key[1].endswith("_") or key[1] in _PUBLIC}

    def _file(self, name: str) -> Names:
        if name not in self._read:
            source = preludes.read(__name__, f"prelude/{name}.hs")
            around = _predefined() if name == "Prelude" else self._file("Prelude")
            if name in ("Map", "Set"):
                around = {**around, **self._file("Table")}
            state = State(source, RULES, self._output, Scope({**_syntax(), **around}), in_library=True)
            self._read[name] = declare_module(state, self.find)
            if name == "Prelude":
                self._output.prelude, self._read[name] = state.scope, {**around, **self._read[name]}
        return self._read[name]
