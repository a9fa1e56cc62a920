"""Haskell, as GHC 9.0 runs it, where the result does not depend on laziness.

The translator infers types and makes a `model.Term` of each expression. `state` is where it stands. Each of `names`,
`annotations`, `patterns`, `bindings`, `expressions` and `modules` builds on those before it, and reaches the rules
for expressions through `State.expression`.

`monomorphise` turns terms into core trees, once for each type at which they are used, which settles literals and type
classes. `demand` puts off a binding until it is needed, and `speculation` tracks what is not put off. The standard
library is Haskell in `prelude/`, over `primitives`, `streams` and `distributions`.
"""

from __future__ import annotations

from sutra.frontends.haskell import host
from sutra.frontends.haskell.library import Library
from sutra.frontends.haskell.modules import declare_module
from sutra.frontends.haskell.monomorphise import Output
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.tree import Program


class HaskellFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        source = SourceFile(source.name, source.text.expandtabs(8), source.path)  # as the layout rule reads them
        output = Output()
        library = Library(output)
        state = library.start(source)
        names = declare_module(state, library.find)
        defined = {name: item for (space, name), item in names.items() if space == "value" and item.define}
        entries = {name: host.entry(output, name, binding) for name, binding in defined.items() if " " not in name}
        output.functions.update(entries)
        output.functions.update({f"{state.module_name}.{name}": each for name, each in entries.items()})
        exports = [name for name, function in entries.items() if function.params]
        return Program(output.functions, library=output.library, exports=exports, language=host.Haskell())
