"""Sets of code points, for the character classes of regular expressions."""

from __future__ import annotations

import re
import sys
import unicodedata
from array import array
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from importlib import import_module
from itertools import accumulate, groupby
from typing import Any, TypeAlias

parser, compiler = import_module("re._parser"), import_module("re._compiler")  # They have no stubs.

Edges: TypeAlias = tuple[int, ...]
"""A set, as the rising code points at which it starts and stops: `[a-z]` is (97, 123)."""
END = sys.maxunicode + 1
EVERYTHING: Edges = (0, END)
_LAST_CASED = 0x1FFFF


@cache
def _all_characters() -> str:
    return array("I", range(END)).tobytes().decode("utf-32", "surrogatepass")


@cache
def _class_edges() -> frozenset[int]:
    runs = (found for run in (r"\w+", r"\d+", r"\s+") for found in re.finditer(run, _all_characters()))
    return frozenset([*range(129), *(edge for found in runs for edge in found.span())])


@cache
def _case_edges() -> frozenset[int]:
    cased = (code for code in range(_LAST_CASED) if chr(code).lower() != chr(code).upper())
    return frozenset(edge for code in cased for edge in (code, code + 1))


def _edges_of(runs: Iterable[tuple[int, bool]]) -> Edges:
    """From rising code points, each with whether the set holds from there on."""
    starts = [next(run) for _, run in groupby([(-1, False), *runs, (END, False)], key=lambda each: each[1])]
    return tuple(code for code, _ in starts[1:])


def _possible_edges(part: Any, flags: int) -> Iterator[int]:
    kind, detail = str(part[0]), part[1]
    if kind == "IN":
        yield from (edge for inner in detail for edge in _possible_edges(inner, flags))
    elif kind == "CATEGORY":
        yield from range(129) if flags & re.ASCII else _class_edges()
    elif kind != "NEGATE":
        first, last = detail if kind == "RANGE" else [ord("\n") if kind == "ANY" else detail] * 2
        yield from (first, last + 1)


def matched_by(part: Any, flags: int) -> Edges:
    """For a part of Python's tree that takes one character. Python decides, wherever the answer may change."""
    folded = () if not flags & re.IGNORECASE else range(129) if flags & re.ASCII else _case_edges()
    matches = compiler.compile(parser.SubPattern(parser.State(), [part]), flags).match
    places = sorted({0, *_possible_edges(part, flags), *folded} - {END})
    return _edges_of((code, bool(matches(chr(code)))) for code in places)


@lru_cache(maxsize=256)
def in_class(inside: str) -> Edges:
    """What Python's `[inside]` matches."""
    return matched_by(parser.parse(f"[{inside}]")[0], 0)


@cache
def _categories() -> list[tuple[int, str]]:
    runs = [(name, len(list(run))) for name, run in groupby(map(unicodedata.category, _all_characters()))]
    return list(zip(accumulate((size for _, size in runs), initial=0), (name for name, _ in runs), strict=False))


def in_category(name: str) -> Edges:
    """The characters whose Unicode category starts with `name`, such as "L" or "Nd"."""
    return _edges_of((code, category.startswith(name)) for code, category in _categories())


def written(edges: Edges) -> str:
    """A set as it stands between the brackets of a Python pattern."""
    return "".join(rf"\U{start:08x}-\U{stop - 1:08x}" for start, stop in zip(edges[::2], edges[1::2], strict=True))


def complement(inside: str) -> str:
    """The same for all other characters than those of `[inside]`."""
    return written(in_class(f"^{inside}"))
