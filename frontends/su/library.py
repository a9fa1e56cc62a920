"""The standard library, which is read only when a program uses it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from sutra.frontends.su.parser import parse
from sutra.frontends.su.translate.definitions import translate
from sutra.plugin import Diagnostics, SourceFile, tree

_FOLDER = Path(__file__).with_name("stdlib")


@cache
def _text(file: str) -> str:
    return (_FOLDER / file).read_text(encoding="utf-8")


@cache
def _names() -> dict[str, str]:
    """Each function's file. The core asks about every name in a program, which must not cost a parse."""
    files = sorted(path.name for path in _FOLDER.glob("*.su"))
    return {name: file for file in files for name in re.findall(r"^function \w+ (\w+)", _text(file), re.MULTILINE)}


@cache
def _functions(file: str) -> dict[str, tree.Function]:
    diagnostics = Diagnostics()
    translation = translate(parse(SourceFile(file, _text(file))), diagnostics, in_library=True)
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
