"""`training.json`: which files of a folder are ours, what the scores' classes are, and how the run went."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from sutra.base.diagnostics import DataError, Location
from sutra.driver.executable import Executable

SOURCE_FILE = "program.su"
RECORD_FILE = "training.json"
_FORMAT = 1


def read_record(folder: Path) -> dict[str, Any]:
    """Empty if there is none, or if the file of that name is not ours."""
    try:
        record = json.loads((folder / RECORD_FILE).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    if not isinstance(record, dict) or "sutra_format" not in record:
        return {}
    lists = [record.get(key, []) for key in ("files", "classes")]
    if record["sutra_format"] != _FORMAT or not all(
        isinstance(items, list) and all(isinstance(item, str) for item in items) for items in lists
    ):
        raise DataError("the file is damaged, or from a later Sutra", Location(str(folder / RECORD_FILE)))
    return record


def record_text(record: dict[str, Any]) -> bytes:
    """JSON with a line for each key, and for each epoch."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(text, value)) + "\n ]"
        return json.dumps(value, ensure_ascii=False)

    lines = [f" {text(key)}: {text(value)}" for key, value in ({"sutra_format": _FORMAT} | record).items()]
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="backslashreplace")


def known_classes(executable: Executable) -> list[list[str]]:
    """The lists that may name a program's scores: what it was trained on, then what `load_labels` gave it."""
    path = executable.unit.source.path
    trained = read_record(path.parent).get("classes") if path and path.name == SOURCE_FILE else None
    return [*([trained] if trained else []), *executable.codebook.metadata.get("labels", [])]
