"""The standard library, which is read only when a program uses it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import resources

from sutra.base.diagnostics import Diagnostics
from sutra.base.source import SourceFile
from sutra.frontends.core import tree
from sutra.frontends.su.parser import parse
from sutra.frontends.su.translate.definitions import translate


@cache
def _functions() -> dict[str, tree.Function]:
    text = resources.files(__package__).joinpath("stdlib", "library.su").read_text(encoding="utf-8")
    diagnostics = Diagnostics()
    translation = translate(parse(SourceFile("library.su", text)), diagnostics, in_library=True)
    diagnostics.raise_errors()
    return translation.definitions


class Library(Mapping[str, tree.Function]):
    def __getitem__(self, name: str) -> tree.Function:
        return _functions()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_functions())

    def __len__(self) -> int:
        return len(_functions())
