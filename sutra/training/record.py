"""`training.json`: which files of a folder are ours, and how the run went."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from sutra.base.diagnostics import CompileError, DataError, Location
from sutra.base.files import digest_of
from sutra.base.source import SourceFile
from sutra.base.trained import RECORD_FILE, SOURCE_FILE
from sutra.driver import ownership
from sutra.driver.executable import CODE_FILE

_FORMAT = 1
_DIGESTS = "sha256"
_EDITED = "edited"
"""In place of a digest: the file holds changes of the user's, which a later run took over."""


def read_record(folder: Path) -> dict[str, Any]:
    """Empty if there is none, or if the file of that name is not ours."""
    try:
        record = json.loads((folder / RECORD_FILE).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    if not isinstance(record, dict) or "sutra_format" not in record:
        return {}
    lists = [record.get(key, []) for key in ("files", "classes")]
    is_whole = all(isinstance(items, list) and all(isinstance(item, str) for item in items) for items in lists)
    if record["sutra_format"] != _FORMAT or not is_whole or not isinstance(record.get(_DIGESTS, {}), dict):
        raise DataError("the file is damaged, or from a later Sutra", Location(str(folder / RECORD_FILE)))
    return record


def recorded_refusal(folder: Path, entry: str) -> str | None:
    """The answer with which `entry` refuses a row, if calibration has found one."""
    with suppress(DataError):
        if isinstance(refusals := read_record(folder).get("refusals"), dict) and entry in refusals:
            return str(refusals[entry])
    return None


def write_record(stage: Path, record: dict[str, Any], files: list[str], edited: Collection[str]) -> None:
    """Write `record` beside the `files` of a trained folder, with what will show later changes to them."""
    record = {"sutra_format": _FORMAT} | record | {"files": files}
    digests = {name: digest_of(stage / name) for name in files} | {RECORD_FILE: _own_digest(record)}
    record[_DIGESTS] = {name: _EDITED if name in edited else digest for name, digest in digests.items()}
    (stage / RECORD_FILE).write_bytes(_text(record))


def _own_digest(record: dict[str, Any]) -> str:
    return hashlib.sha256(_text({key: value for key, value in record.items() if key != _DIGESTS})).hexdigest()


def _text(record: dict[str, Any]) -> bytes:
    """JSON with a line for each key, and for each epoch."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(text, value)) + "\n ]"
        return json.dumps(value, ensure_ascii=False)

    lines = [f" {text(key)}: {text(value)}" for key, value in record.items()]
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="backslashreplace")


def edited_files(folder: Path, record: dict[str, Any]) -> list[str]:
    """Those of the record's files that the user has changed."""
    if _DIGESTS not in record:  # Release 0.1 kept no digests, but its build holds the source.
        built = (ownership.stored_metadata(folder / "program.sdb") or {}).get("source")
        with suppress(CompileError):
            if record and built and SourceFile.read(folder / SOURCE_FILE).text != built["text"]:
                return [SOURCE_FILE]
        return []
    present = {name: digest_of(folder / name) for name in record.get("files", ())} | {RECORD_FILE: _own_digest(record)}
    return [name for name, digest in present.items() if digest not in (None, record[_DIGESTS].get(name))]


def claim(folder: Path, source_file: str | None, taken_over: Collection[str], force: bool) -> set[str]:
    """The files in `folder` that an earlier run wrote. Refuses a folder where work of the user's would be lost.

    Changes to the files that are `taken_over` are not lost: the run has read them.
    """
    if folder.exists() and not folder.is_dir():
        raise DataError("cannot write the output here: this is a file, not a folder", Location(str(folder)))
    try:
        record = read_record(folder)
    except DataError:
        if not force:
            raise
        record = {}
    if not force:
        for name in filter(None, (source_file, RECORD_FILE)):
            if (not record or name not in (RECORD_FILE, *record.get("files", [name]))) and (folder / name).exists():
                raise ownership.not_ours(folder / name, "'sutra train'")
        for name in edited_files(folder, record):
            if name not in taken_over:
                raise ownership.edited(folder / name)
        ownership.claim_build(folder / CODE_FILE)
    return set(record.get("files", ()))
