"""OCaml, as its 4.13 toplevel runs it.

One walk over the syntax infers types and builds the core tree. The types settle labelled arguments, format strings,
which record or constructor a name means, and what the host passes; the core never sees them. `structures` starts the
walk and `state` is where it stands. Each of `names`, `declarations`, `patterns`, `functions`, `expressions` and
`bindings` builds on those before it, and reaches the rest through `State.expression`. The standard library is OCaml in
`prelude/`, over `primitives`.
"""

from __future__ import annotations

from sutra.frontends.ocaml import entries, host
from sutra.frontends.ocaml.environment import Output
from sutra.frontends.ocaml.library import standard_environment
from sutra.frontends.ocaml.structures import translate_file
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.tree import Program


class OCamlFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        output = Output()
        values = dict(entries.values_of(translate_file(source, output, standard_environment(output))))
        for_host = {name: entries.entry(name, value) for name, value in values.items()}
        return Program(
            {**output.functions, **for_host},
            constants=output.constants,
            library=output.library,
            exports=[name for name, value in values.items() if entries.is_function(value)],
            language=host.OCaml(),
            changes=entries.changes(output, values.get("main")),
        )
