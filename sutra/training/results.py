"""What an entry's result stands for: scores, a label, tags, a truth or a number."""

from __future__ import annotations

from typing import Literal

from sutra.base import host_types
from sutra.base.diagnostics import DataError, Location
from sutra.base.host_types import List, RangedInt, Simple, Tensor, Variant
from sutra.base.signature import Shape

Kind = Literal["scores", "label", "tags", "truth", "number"]


def kind_of(result: Shape) -> Kind | None:
    match host_types.parse(result):
        case Tensor(rank=1) | List(item=Simple.NUMBER | Simple.TRUTH):
            return "scores"
        case Simple.TEXT | Simple.BYTES | Simple.CHAR | Simple.INT | RangedInt():
            return "label"
        case Variant(cases) if not any(case.payload.items for case in cases):
            return "label"
        case List(item=Simple.TEXT):
            return "tags"
        case Simple.TRUTH | Simple.BOOL:
            return "truth"
        case Simple.NUMBER:
            return "number"
    return None


def require_kind(name: str, result: Shape, file: str) -> Kind:
    if (kind := kind_of(result)) is None:
        what = host_types.kind_of(host_types.parse(result))
        message = f"'{name}' must give one score for each class, a label, a truth or a number, but gives a {what}"
        raise DataError(message, Location(file))
    return kind
