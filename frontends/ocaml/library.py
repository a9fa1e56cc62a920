"""The standard library: one file of `prelude/` for each module, read when the program first names it."""

from __future__ import annotations

from functools import cache, partial
from pathlib import Path
from typing import Any

from sutra.frontends.ocaml import predefined, primitives
from sutra.frontends.ocaml.environment import Module, Names, Output, TypeConstructor
from sutra.frontends.ocaml.structures import translate_file
from sutra.plugin import preludes
from sutra.plugin.unification import Constructor

_INTERNAL = ("Primitives", "Conversions", "Sorted", "Keys")
"""Modules that only the prelude and the translator see."""
_NOT_YET_IN_BASE = ("Bytes", "Int32", "Int64", "Lazy", "Sys")

_PLAIN = (predefined.INT, predefined.INT32, predefined.INT64, predefined.FLOAT, predefined.BOOL, predefined.CHAR)
_TYPES = (
    *(type_.head for type_ in (*_PLAIN, predefined.STRING, predefined.BYTES, predefined.UNIT, predefined.EXN)),
    *(predefined.VECTOR.head, predefined.LIST, predefined.ARRAY, predefined.OPTION, predefined.FORMAT),
)
_PLACE = predefined.TUPLE(predefined.STRING, predefined.INT, predefined.INT)
_PAYLOADS = {
    "Failure": [predefined.STRING],
    "Invalid_argument": [predefined.STRING],
    "Match_failure": [_PLACE],
    "Assert_failure": [_PLACE],
}


def _predefined() -> Names:
    names: dict[tuple[str, str], Any] = {
        ("type", named.name): TypeConstructor(len(named.parameters), named) for named in _TYPES
    }
    for name, case in primitives.EXCEPTIONS.items():
        names["constructor", name] = Constructor(case, predefined.EXN.head, _PAYLOADS.get(name, []))
    return names | {("constructor", name): value for name, value in predefined.OPTION.constructors.items()}


def standard_environment(output: Output) -> Names:
    """What is in view at the top of a program."""

    def read(name: str, file: str) -> Names:
        names = {**_predefined(), **modules}
        for opened in ("Primitives", "Stdlib"):
            if name == opened:
                break
            names |= output.prelude[opened].names()
        path = "" if name == "Stdlib" else f"{name}."
        return translate_file(preludes.read(__name__, file), output, names, in_prelude=True, path=path)

    for file in preludes.find(__name__, "prelude/*.ml"):
        name = Path(file).stem.capitalize()
        output.prelude[name] = Module(cache(partial(read, name, file)), in_library=True)

    @cache
    def base() -> Names:
        """A module of the standard library's that Base has too is never left to stand for Base's."""
        files = {Path(file).stem.capitalize(): file for file in preludes.find(__name__, "prelude/base/*.ml")}
        own = read("Base", files.pop("Base"))
        theirs = {
            name: Module(cache(partial(read, f"Base.{name}", file)), in_library=True) for name, file in files.items()
        }
        theirs |= {name: Module(dict, in_library=True) for name in _NOT_YET_IN_BASE}
        return {**own, **{("module", name): module for name, module in theirs.items()}, ("module", "Caml"): stdlib}

    output.prelude["Base"] = Module(base, in_library=True)
    output.exceptions.update(primitives.EXCEPTIONS.keys())
    modules = {("module", name): module for name, module in output.prelude.items()}
    public = {key: module for key, module in modules.items() if key[1] not in _INTERNAL}
    names = {**_predefined(), **public, **output.prelude["Stdlib"].names()}
    stdlib = Module(lambda: names, in_library=True)
    return {**names, ("module", "Stdlib"): stdlib}
