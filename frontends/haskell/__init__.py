"""Haskell, as GHC 9.0 runs it, where the result does not depend on laziness.

The translator (the layers `annotations`, `patterns`, `bindings`, `expressions` and `modules`) infers types and makes
a `model.Term` of each expression. `instances` turns terms into core trees, once for each type at which they are used,
which settles literals and type classes. `demand` puts off a binding until it is needed, and `early` tracks what is not
put off. The standard library is Haskell in `prelude/`, over `primitives`.
"""

from __future__ import annotations

from sutra.frontends.haskell import host
from sutra.frontends.haskell.instances import Output
from sutra.frontends.haskell.library import Library
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.tree import Program


class HaskellFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        library = Library(output := Output())
        names = (translator := library.translator(source)).module(library.find)
        defined = {name: item for (space, name), item in names.items() if space == "value" and item.define}
        entries = {name: host.entry(output, name, binding) for name, binding in defined.items() if " " not in name}
        output.functions.update(entries)
        output.functions.update({f"{translator.module_name}.{name}": each for name, each in entries.items()})
        exports = [name for name, function in entries.items() if function.params]
        return Program(output.functions, library=output.library, exports=exports, language=host.Haskell())
