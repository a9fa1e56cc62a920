"""The standard library, which is read only when a program uses it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from sutra.base.diagnostics import Diagnostics
from sutra.base.source import SourceFile
from sutra.frontends.core import tree
from sutra.frontends.su.parser import parse
from sutra.frontends.su.translate.definitions import translate


@cache
def _text() -> str:
    return Path(__file__).with_name("stdlib").joinpath("library.su").read_text(encoding="utf-8")


@cache
def _names() -> list[str]:
    """The core asks about every name in a program, which must not cost a parse."""
    return re.findall(r"^function \w+ (\w+)", _text(), re.MULTILINE)


@cache
def _functions() -> dict[str, tree.Function]:
    diagnostics = Diagnostics()
    translation = translate(parse(SourceFile("library.su", _text())), diagnostics, in_library=True)
    diagnostics.raise_errors()
    return translation.definitions


class Library(Mapping[str, tree.Function]):
    def __getitem__(self, name: str) -> tree.Function:
        return _functions()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_names())

    def __len__(self) -> int:
        return len(_names())

    def __contains__(self, name: object) -> bool:
        return name in _names()
