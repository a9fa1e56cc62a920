"""What an entry's result stands for: scores, a label, a truth or a number."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import Any, Literal

from sutra.base.diagnostics import DataError, Location
from sutra.base.signature import Shape

Kind = Literal["scores", "label", "truth", "number"]
OUT_OF_RANGE = "(no class)"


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


def choose_classes(known: Sequence[Sequence[str]], labels: set[str], count: int | None = None) -> list[str] | None:
    """Of the lists of classes that a program knows, the one of `count` items that holds the most of `labels`."""
    fitting = [list(classes) for classes in known if count in (None, len(classes))]
    return max(fitting, key=lambda classes: len(labels.intersection(classes)), default=None)


def as_label(value: Any, classes: Sequence[str] | None) -> str:
    """A label or a truth, spelled as a table's labels are. An int is an index, if the classes are not ints."""
    if isinstance(value, bool | float):
        return "true" if value > 0 else "false"
    if isinstance(value, int):
        if classes and not all(name.removeprefix("-").isdigit() for name in classes):
            return classes[value] if 0 <= value < len(classes) else OUT_OF_RANGE
        return str(value)
    return unicodedata.normalize("NFC", " ".join(value.split()))
