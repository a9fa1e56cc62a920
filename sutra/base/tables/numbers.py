"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal


def _form(mark: str, groups: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{groups} '’\u00a0\u202f])\d{{3}}(?:(?P=group)\d{{3}})*"
    whole = rf"(?=[{mark}]?\d)(?P<whole>{grouped}|\d*)"
    return re.compile(rf"(?P<sign>[-+]?){whole}(?:[{mark}](?P<fraction>\d*))?(?P<power>[eE][-+]?\d{{1,4}})?", re.ASCII)


_FORMS = {".": _form(".", ","), ",": _form(",", ".")}


def _readings(text: str) -> dict[str, Decimal]:
    """The value of `text` under each decimal mark that gives it one."""
    text = text.strip().replace("−", "-")
    readings = {}
    for mark, form in _FORMS.items():
        if match := form.fullmatch(text):
            whole = match["whole"].replace(match["group"] or " ", "")
            readings[mark] = Decimal(f"{match['sign']}{whole}.{match['fraction'] or ''}{match['power'] or ''}")
    return readings


def decimal_mark(cells: Iterable[str], separator: str) -> str | None:
    """The decimal mark of a column: the one that its cells show, else a point unless the file has semicolons."""
    shown = {mark for readings in map(_readings, cells) if len(readings) == 1 for mark in readings}
    if shown:
        return shown.pop() if len(shown) == 1 else None
    return None if separator == ";" else ""


def parse_decimal(text: str, mark: str | None = "") -> Decimal:
    """The exact value of `text`, or a ValueError that says what is wrong with it.

    `mark` settles forms such as `1.234` and `1,234`: it is the decimal mark, or None to refuse both, or empty to
    take the first as it is usually meant and refuse the second.
    """
    readings = _readings(text)
    if not readings:
        raise ValueError(f"{text[:40]!r} is not a number" if text.strip() else "expected a number, found nothing")
    values = list(readings.values())
    if len(set(values)) == 1 or (mark == "" and "," not in text):
        return values[0]
    if mark:
        return readings[mark]
    small, large = sorted(values, key=abs)
    raise ValueError(f"{text[:40]!r} is ambiguous: write {large} or {small}0")


def parse_number(text: str, mark: str | None = "") -> float:
    """`parse_decimal`, as a finite float."""
    value = float(parse_decimal(text, mark))
    if not math.isfinite(value):
        raise ValueError(f"{text[:40]!r} is too large")
    return value


def is_number(text: str) -> bool:
    return bool(_readings(text))
