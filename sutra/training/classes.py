"""What score `i` stands for. Training, evaluation, calibration and `--explain` all ask here."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from decimal import Decimal

from sutra.base.tables import as_class
from sutra.base.tables.numbers import is_number, parse_decimal
from sutra.base.trained import classes_in_record, is_written_back, trained_on
from sutra.driver.executable import Executable

OUT_OF_RANGE = "(no class)"


def trained_classes(executable: Executable) -> list[str]:
    """The classes that the program was trained on, in the order and the spelling that its source has now."""
    metadata = executable.whole.codebook.metadata
    is_early = "source" in metadata and "files" not in metadata
    return list(map(as_class, classes_in_record(executable.unit.source) if is_early else metadata.get("classes", [])))


def known_classes(executable: Executable, labels: Collection[str] = (), count: int | None = None) -> list[str] | None:
    """Of the lists that the program knows, the one of `count` items that holds the most of `labels`."""
    loaded = ([as_class(text) for text in texts] for texts in executable.codebook.metadata.get("labels", []))
    trained = trained_classes(executable)
    fitting = [classes for classes in (trained, *loaded) if classes and count in (None, len(classes))]
    best = max(fitting, key=lambda classes: len(set(labels).intersection(classes)), default=None)
    # A column of something else, such as descriptions, does not name classes that are numbers.
    unrelated = best is not None and best is not trained and labels and set(labels).isdisjoint(best)
    return None if unrelated and _values(labels) else best


def default_classes(executable: Executable, labels: Collection[str], count: int) -> list[str]:
    """The classes of a program that lists none: numbers in their own order, and other labels by code point."""
    source = executable.unit.source
    if not (values := _values(labels)) or (is_written_back(source) and trained_on(source) is None):
        return sorted(labels)  # Release 0.1 trained numbers in this order too.
    if all(value == value.to_integral_value() and 0 <= value < count for value in values):
        return [values.get(Decimal(number), str(number)) for number in range(count)]
    return [values[value] for value in sorted(values)]


def is_numbered(classes: Sequence[str]) -> bool:
    """Whether class `i` is the number `i`."""
    return list(_values(classes)) == list(range(len(classes)))


def _values(labels: Collection[str]) -> dict[Decimal, str]:
    """The labels by their values, if they are all different numbers."""
    values = {parse_decimal(label): label for label in labels if is_number(label) and "," not in label}
    return values if len(values) == len(labels) else {}


def as_label(value: object, classes: Sequence[str] | None) -> str:
    """A label or a truth, spelled as a table's labels are. An int is an index, if the classes are not ints."""
    if isinstance(value, bool | float):
        return "true" if value > 0 else "false"
    if isinstance(value, int):
        if classes and not all(name.removeprefix("-").isdigit() for name in classes):
            return classes[value] if 0 <= value < len(classes) else OUT_OF_RANGE
        return str(value)
    return as_class(str(value))
