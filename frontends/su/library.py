"""The standard library, which is read only when a program uses it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cache

from sutra.frontends.su.parser import parse
from sutra.frontends.su.translate.definitions import translate
from sutra.plugin import Diagnostics, preludes, tree

_FUNCTION = re.compile(r"^function \w+ (\w+)", re.MULTILINE)


@cache
def _names() -> dict[str, str]:
    """Each function's file. The core asks about every name in a program, which must not cost a parse."""
    files = preludes.find(__name__, "stdlib/*.su")
    return {name: file for file in files for name in _FUNCTION.findall(preludes.read(__name__, file).text)}


@cache
def _functions(file: str) -> dict[str, tree.Function]:
    diagnostics = Diagnostics()
    translation = translate(parse(preludes.read(__name__, file)), diagnostics, in_library=True)
    diagnostics.raise_errors()
    return translation.definitions


class Library(Mapping[str, tree.Function]):
    def __getitem__(self, name: str) -> tree.Function:
        return _functions(_names()[name])[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_names())

    def __len__(self) -> int:
        return len(_names())

    def __contains__(self, name: object) -> bool:
        return name in _names()
