"""The standard library: one file of `prelude/` for each module, read when the program first names it."""

from __future__ import annotations

from functools import cache, partial
from pathlib import Path
from typing import Any

from sutra.frontends.ocaml import inference, primitives
from sutra.frontends.ocaml.environment import Module, Names, Output
from sutra.frontends.ocaml.structures import Structures
from sutra.plugin import SourceFile
from sutra.plugin.unification import Constructor

_FOLDER = Path(__file__).parent / "prelude"
_INTERNAL = ("Primitives", "Conversions", "Sorted")
"""Modules that only the prelude and the translator see."""

_PLAIN = (inference.INT, inference.INT32, inference.INT64, inference.FLOAT, inference.BOOL, inference.CHAR)
_TYPES = (
    *(type_.head for type_ in (*_PLAIN, inference.STRING, inference.BYTES, inference.UNIT, inference.EXN)),
    *(inference.VECTOR.head, inference.LIST, inference.ARRAY, inference.OPTION, inference.FORMAT),
)
_PLACE = inference.TUPLE(inference.STRING, inference.INT, inference.INT)
_PAYLOADS = {
    "Failure": [inference.STRING],
    "Invalid_argument": [inference.STRING],
    "Match_failure": [_PLACE],
    "Assert_failure": [_PLACE],
}


def _predefined() -> Names:
    names: dict[tuple[str, str], Any] = {("type", named.name): (len(named.parameters), named) for named in _TYPES}
    for name, case in primitives.EXCEPTIONS.items():
        names["constructor", name] = Constructor(case, inference.EXN.head, _PAYLOADS.get(name, []))
    return names | {("constructor", name): value for name, value in inference.OPTION.constructors.items()}


def standard_environment(output: Output) -> Names:
    """What is in view at the top of a program."""

    def read(name: str, file: Path) -> Names:
        names = {**_predefined(), **modules}
        for opened in ("Primitives", "Stdlib"):
            if name == opened:
                break
            names |= output.prelude[opened].names()
        translator = Structures(SourceFile(file.name, file.read_text(encoding="utf-8")), output, names, in_prelude=True)
        translator.path = "" if name == "Stdlib" else f"{name}."
        return translator.structure(translator.root)

    for file in _FOLDER.glob("*.ml"):
        name = file.stem.capitalize()
        output.prelude[name] = Module(cache(partial(read, name, file)), in_library=True)
    output.exceptions.update(primitives.EXCEPTIONS.keys())
    modules = {("module", name): module for name, module in output.prelude.items()}
    public = {key: module for key, module in modules.items() if key[1] not in _INTERNAL}
    names = {**_predefined(), **public, **output.prelude["Stdlib"].names()}
    return {**names, ("module", "Stdlib"): Module(lambda: names, in_library=True)}
