"""OCaml, as its 4.13 toplevel runs it.

One walk over the syntax infers types and builds the core tree. The types settle labelled arguments, format strings,
which record or constructor a name means, and what the host passes; the core never sees them. The translator is a
stack of layers: `declarations`, `patterns`, `functions`, `expressions`, `structures`. The standard library is OCaml
in `prelude/`, over `primitives`.
"""

from __future__ import annotations

from sutra.frontends.ocaml import effects, host
from sutra.frontends.ocaml.environment import Output
from sutra.frontends.ocaml.library import standard_environment
from sutra.frontends.ocaml.structures import Structures
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile
from sutra.plugin.tree import Program


class OCamlFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        output = Output()
        translator = Structures(source, output, standard_environment(output))
        values = dict(host.values_of(translator.structure(translator.root)))
        entries = {name: host.entry(name, value) for name, value in values.items()}
        return Program(
            {**output.functions, **entries},
            constants=output.constants,
            library=output.library,
            exports=[name for name, value in values.items() if host.is_function(value)],
            language=host.OCaml(),
            changes=effects.changes(output, values.get("main")),
        )
