"""What an entry's result stands for: scores, a label, a truth or a number."""

from __future__ import annotations

from typing import Literal

from sutra.base.diagnostics import DataError, Location
from sutra.base.signature import Shape

Kind = Literal["scores", "label", "truth", "number"]


def kind_of(result: Shape) -> Kind | None:
    match result:
        case ["tensor", 1] | ["list", "number" | "truth"] | ["array", _, "number" | "truth"]:
            return "scores"
        case "text" | "bytes" | "char" | "int" | ["int", *_]:
            return "label"
        case ["variant", *cases] if all(len(case) == 2 for case in cases):
            return "label"
        case "truth" | "bool":
            return "truth"
        case "number":
            return "number"
    return None


def require_kind(name: str, result: Shape, file: str) -> Kind:
    if (kind := kind_of(result)) is None:
        what = result if isinstance(result, str) else result[0]
        message = f"'{name}' must give one score for each class, a label, a truth or a number, but gives a {what}"
        raise DataError(message, Location(file))
    return kind
