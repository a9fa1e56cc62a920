"""`--format pt2`: a `torch.export` archive, which needs only torch."""

from __future__ import annotations

import hashlib
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import torch
from torch.utils._pytree import tree_map

from sutra.backends.torch.printer.methods import is_list, parts
from sutra.backends.torch.runtime.packing import has_data, over, pack, pick_rows, unpack
from sutra.backends.torch.runtime.ragged import Ragged, widen, width_of
from sutra.base.diagnostics import DataError, printable
from sutra.deploy.checking import Checker, Report, Row
from sutra.deploy.libraries import quiet_exporters
from sutra.driver import ownership
from sutra.driver.publish import publishing

_MARK = b"Exported by Sutra, checksum "


class _Plain(torch.nn.Module):
    """A method whose lists are the plain pairs `(items, length)`, since an archive cannot hold the class `Ragged`."""

    def __init__(self, program: torch.nn.Module, method: str, examples: Sequence[Any]) -> None:
        super().__init__()
        self.program, self._method = program, method
        self._structure = torch.utils._pytree.tree_structure(tuple(examples))

    def forward(self, *arguments: Any) -> Any:
        given = self._structure.unflatten(torch.utils._pytree.tree_leaves(arguments))
        return over(_as_pairs, getattr(self.program, self._method)(*given))


def _as_pairs(value: Any) -> Any:
    return (_as_pairs(value.items), value.length) if isinstance(value, Ragged) else value


def _padded(value: Any, width: int) -> Any:
    if not isinstance(value, Ragged):
        return value.contiguous()
    if width_of(value) > width:
        raise ValueError(f"an argument is longer than the capacity of {width}; raise it with --capacity")
    return Ragged(_padded(widen(value, width).items, width), value.length)


def write_archive(checker: Checker, width: int, path: Path, force: bool) -> Report:
    """Lists and texts among the arguments are padded to `width`. The number of rows is free."""
    module, signature = checker.lowered.host.module, checker.lowered.signature
    method = module._signatures[signature.name][0]

    def arguments(rows: Sequence[Row]) -> tuple[Any, ...]:
        packed = (pack(module, shape, [row[n] for row in rows]) for n, (_, shape) in enumerate(signature.params))
        return over(lambda leaf: _padded(leaf, width), tuple(packed))  # type: ignore[no-any-return]

    with publishing(path.parent) as stage, torch.no_grad():
        if not force:
            _claim(path)
        try:
            examples = arguments([checker.rows[0]] * 2)
        except ValueError as error:
            raise DataError(str(error)) from None
        torch.export.save(_export(_Plain(module, method, examples), over(_as_pairs, examples)), stage / path.name)
        with zipfile.ZipFile(stage / path.name, "a") as archive:
            archive.comment = _seal(archive)

        loaded = torch.export.load(stage / path.name).module()

        def run(rows: Sequence[Row]) -> list[Any]:
            result = _as_ragged(signature.result, loaded(*over(_as_pairs, arguments(rows))))
            if not has_data(["tuple", *(shape for _, shape in signature.params)]):
                result = pick_rows(pick_rows(result, None), [0] * len(rows))
            return unpack(signature.result, result, len(rows))

        return checker.compare(run)


def _as_ragged(shape: Any, value: Any) -> Any:
    """The inverse of `_as_pairs`, for a result."""
    if is_list(shape) and has_data(shape[-1]):
        return _as_ragged(shape[-1], value)
    if (inside := parts(shape)) is None or is_list(shape):
        return Ragged(_as_ragged("int", value[0]), value[1]) if isinstance(value, tuple) else value
    restored = {key: _as_ragged(part, value[key]) if has_data(part) else None for key, part in inside}
    return restored if shape[0] == "record" else tuple(restored.values())


def _export(module: _Plain, examples: tuple[Any, ...]) -> torch.export.ExportedProgram:
    quiet_exporters()
    free = tree_map(lambda tensor: None if tensor is None else {0: torch.export.Dim.DYNAMIC}, examples)
    try:
        program = torch.export.export(module, examples, dynamic_shapes=(free,) if examples else None)
    except (RuntimeError, ValueError, TypeError, AssertionError) as error:
        reason = printable(str(error).strip().partition("\n")[0][:200])
        raise DataError(f"torch.export cannot trace this function ({reason}); try --format onnx") from error
    program.example_inputs = None  # They may be the user's data.
    return program


def _seal(archive: zipfile.ZipFile) -> bytes:
    members = [(member.filename, member.CRC) for member in archive.infolist()]
    return _MARK + hashlib.sha256(ascii(members).encode()).hexdigest()[:16].encode()


def _claim(path: Path) -> None:
    if not ownership.holds_anything(path):
        return
    if not zipfile.is_zipfile(path):
        raise ownership.not_ours(path, "'sutra export'")
    with zipfile.ZipFile(path) as archive:
        if not archive.comment.startswith(_MARK):
            raise ownership.not_ours(path, "'sutra export'")
        if archive.comment != _seal(archive):
            raise ownership.edited(path)
