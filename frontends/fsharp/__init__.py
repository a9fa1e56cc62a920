"""F#, as `dotnet fsi` runs it.

The grammar's nesting cannot be trusted, so `tokens` flattens the source, and `parser` and the `parse_` files regroup it
into `syntax`, by F#'s table of operators and its offside rule, which `cursor` keeps track of. `inference` adds the
number types that the program leaves out.

`declarations` starts the translation and `state` is where it stands. Each of `names`, `references`, `patterns`,
`calls`, `expressions` and `records` builds on those before it, and reaches the rest through `State.expression`. The
library is F#, in `prelude_*.fs`, over `numbers` and `primitives`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial

from sutra.frontends.fsharp import entries, host, inference, lookups, numbers, primitives
from sutra.frontends.fsharp.declarations import merged, translate_file
from sutra.frontends.fsharp.model import Binding, Names, Output, Role
from sutra.frontends.fsharp.parser import parse
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, Value, preludes
from sutra.plugin.tree import Program

_PRELUDE = ("core", "lists", "sequences", "text", "tables", "mutable", "regexes")


@cache
def _prelude() -> list[Form]:
    return [form for name in _PRELUDE for form in parse(preludes.read(__name__, f"prelude_{name}.fs"))]


def _bound(table: Mapping[str, tuple[Callable[..., Value], int]]) -> Names:
    return {
        ("value", name): Binding(Role.PRIMITIVE, name, in_library=True, primitive=primitive, arity=arity)
        for name, (primitive, arity) in table.items()
    }


def _library(output: Output) -> Names:
    """What is in view at the top of a program. .NET's namespaces are all open."""
    operators, hidden = _bound(numbers.OPERATORS), _bound(primitives.PRIMITIVES)
    defined = translate_file(_prelude(), output, {**operators, **hidden}, in_prelude=True)
    output.prelude = {**hidden, **defined, **defined["module", "Internal"]}
    public = {key: item for key, item in defined.items() if key != ("module", "Internal") and key[1][0] != "_"}
    classes = {key: item for key, item in public.items() if key[1][0].isupper() and key[0] != "field"}
    classes = {key: item for key, item in classes.items() if key[1] not in ("Some", "None", "Ok", "Error", "Failure")}
    generic = {(space, "List"): public[space, "ResizeArray"] for space in ("value", "type")}
    generic |= {key: item for key, item in classes.items() if key[1] in ("Dictionary", "HashSet", "Queue", "Stack")}
    generic["value", "KeyNotFoundException"] = public["value", "KeyNotFoundException"]
    spaces = {("module", "Collections"): {("module", "Generic"): generic}, ("module", "Text"): classes}
    return merged({**operators, **public}, {("module", "System"): {**classes, **spaces}})


class FSharpFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> Program:
        forms, output, language = parse(source), Output(), host.FSharp()
        inference.annotate(forms)
        lookups.mark_unguarded(forms)
        values = dict(entries.values_of(translate_file(forms, output, _library(output), in_prelude=False)))
        for name, binding in values.items():
            output.functions.add(name, partial(entries.entry, name, binding, language))
        main = next((binding for name, binding in values.items() if name.rpartition(".")[2] == "main"), None)
        return Program(
            output.functions,
            constants=output.constants,
            library=output.library,
            exports=[name for name, binding in values.items() if binding.role is Role.FUNCTION or binding is main],
            language=language,
            changes=entries.changes(output, main),
        )
