"""A cell is text, as in a CSV. These turn values into that text, and lists back."""

from __future__ import annotations

import ast
import contextlib
import datetime
import json
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from sutra.base import limits


class Array(str):
    """The JSON of a value that was a list, and not text that looks like one."""


class Absent(str):
    """An empty cell that is an error if it is used."""

    reason = "the value is missing"

    @classmethod
    def because(cls, reason: str) -> Absent:
        cell = cls()
        cell.reason = reason
        return cell


MISSING = Absent()

_ITEM = re.compile(
    r"""\s*(?:np\.\w+\()?
    (?P<item> '(?:[^'\\\n]|\\.)*' | "(?:[^"\\\n]|\\.)*" | [-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)? )
    \)?(?:\s*,|\s|$)\s*""",
    re.VERBOSE | re.ASCII,
)


def as_cell(value: Any) -> str:
    """The cell for a value of a DataFrame, a sheet or a Parquet file."""
    try:
        cell = _text(_from_arrow(value) if hasattr(value, "as_py") else value)
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
        return Absent.because(str(error))
    if len(cell) > limits.CELL_LENGTH:
        return Absent.because(f"the cell is over the limit of {limits.CELL_LENGTH:,} characters")
    return cell


def _from_arrow(scalar: Any) -> Any:
    if isinstance(value := scalar.as_py(), float) and str(scalar.type) == "float":
        return float(scalar.cast("string").as_py())  # the shortest digits of a float32, as in a CSV
    return value


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value if isinstance(value, Absent) else str.__str__(value)
    if _is_missing(value):
        return MISSING
    if getattr(getattr(value, "dtype", None), "kind", None) in ("f", "M") and not value.ndim:
        return str(value)  # A float32 keeps its own shortest digits, and a date does not become an int.
    match value := _plain(value):
        case bool():
            return "true" if value else "false"
        case int() | float() | Decimal() | datetime.date() | datetime.time() | datetime.timedelta():
            return str(value)
        case bytes():
            return value.decode()
        case list():
            if any(map(_is_missing, value)):
                raise ValueError("an item of the list is missing")
            return Array(json.dumps(value, ensure_ascii=False, default=_nested))
        case Mapping():
            return json.dumps(dict(value), ensure_ascii=False, default=_nested)
    raise TypeError(f"expected text, a number or a list, but found a {type(value).__name__}")


def _is_missing(value: Any) -> bool:
    if isinstance(value, float):
        return value != value
    if getattr(value, "ndim", None) == 0 or isinstance(value, Decimal):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _plain(value: Any) -> Any:
    """Python's own list or number, for an array, a tensor, a tuple or a set."""
    if isinstance(value, set | frozenset):
        return sorted(value)
    if isinstance(value, tuple):
        return list(value)
    return value.tolist() if hasattr(value, "tolist") else value


def _nested(value: Any) -> Any:
    if (plain := _plain(value)) is value:
        raise TypeError(f"expected text, a number or a list, but found a {type(value).__name__}")
    return plain


def items_of(cell: str) -> list[Any] | None:
    """The list in a cell, if it holds one: as JSON, or as pandas writes a list (`['a', 'b']`) or an array (`[1 2]`)."""
    text = cell.strip()
    if not (text.startswith("[") and text.endswith("]")):
        return None
    with contextlib.suppress(ValueError, RecursionError):
        return list(json.loads(text))
    items, inside, at = [], text[1:-1], 0
    while at < len(inside):
        if not (found := _ITEM.match(inside, at)):
            return None
        try:
            items.append(ast.literal_eval(found["item"]))
        except (SyntaxError, ValueError):
            return None
        at = found.end()
    return items
