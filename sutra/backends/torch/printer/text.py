"""Python text: expressions that know when they need brackets, and lines of bounded length."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

WIDTH = 120
INDENT = "    "
STRING = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*\""""
_ITEM = re.compile(rf"(?:{STRING}|\.\.\., |[^,]|,(?! ))+(?:, )?")


class Binds(IntEnum):
    """Python's levels of precedence, loosest first."""

    COMPARE = 1
    OR = 2
    XOR = 3
    AND = 4
    SHIFT = 5
    SUM = 6
    PRODUCT = 7
    UNARY = 8
    ATOM = 9


class Expr(NamedTuple):
    text: str
    binds: Binds = Binds.ATOM

    def __str__(self) -> str:
        return self.text

    def at(self, level: int) -> str:
        """The text, in brackets if it binds more loosely than `level`."""
        return self.text if self.binds >= level else f"({self.text})"

    def dot(self, rest: str) -> Expr:
        return Expr(f"{self.at(Binds.ATOM)}.{rest}")

    def index(self, inside: str) -> Expr:  # type: ignore[override]
        return Expr(f"{self.at(Binds.ATOM)}[{inside}]")


def infix(lhs: Expr, symbol: str, rhs: Expr, binds: Binds) -> Expr:
    # Python chains comparisons, and few readers know how the bitwise operators rank.
    left = binds + 1 if binds == Binds.COMPARE else binds
    return Expr(f"{lhs.at(left)} {symbol} {rhs.at(binds + 1)}", binds)


def call(function: str, *arguments: object) -> Expr:
    return Expr(f"{function}({', '.join(map(str, arguments))})")


def listed(items: Iterable[object]) -> str:
    return f"[{', '.join(map(str, items))}]"


def tupled(items: Sequence[object]) -> str:
    return f"({items[0]},)" if len(items) == 1 else f"({', '.join(map(str, items))})"


def number(value: float) -> Expr:
    text = repr(value) if math.isfinite(value) else repr(value).replace("inf", "torch.inf").replace("nan", "torch.nan")
    return Expr(text, Binds.UNARY)


def data(value: Any) -> str:
    """Plain data as a literal. This is the only way that a user's text enters the code."""
    if isinstance(value, str):
        quoted = repr(value)
        return f'"{quoted[1:-1]}"' if "'" not in value and '"' not in value else quoted
    if isinstance(value, list):
        return listed(map(data, value))
    return tupled([data(item) for item in value]) if isinstance(value, tuple) else repr(value)


def wrapped(statement: str, depth: int) -> list[str]:
    """The indented lines of a statement. It is broken after commas, which must all stand inside brackets."""
    lines = [INDENT * depth]
    if len(lines[0]) + len(statement) <= WIDTH:
        return [lines[0] + statement]
    for item in _ITEM.findall(statement):
        if len(lines[-1]) + len(item) > WIDTH and lines[-1].strip():
            lines[-1:] = [lines[-1].rstrip(), INDENT * (depth + 1)]
        lines[-1] += item
    return lines


def bare(items: Sequence[object]) -> str:
    """Values to assign or return: with brackets only where the line may have to be broken."""
    text = ", ".join(map(str, items))
    return text if len(items) == 1 or 0 < len(text) < 30 else f"({text})"
