"""The exported folder: its files, their owner, and the check before they appear."""

from __future__ import annotations

import ast
import hashlib
import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sutra.backends.torch.printer.helpers import helpers_for
from sutra.backends.torch.printer.module import failure_rows
from sutra.backends.torch.printer.module_info import ModuleInfo
from sutra.backends.torch.printer.names import Names
from sutra.base.diagnostics import DataError
from sutra.base.limits import with_deep_stack
from sutra.base.signature import LINKED
from sutra.deploy.checking import Checker, Report, Row
from sutra.deploy.entries import Lowered, holds
from sutra.deploy.onnx import encoder
from sutra.deploy.onnx.function import to_onnx
from sutra.dialects import program
from sutra.driver import ownership
from sutra.driver.executable import Executable
from sutra.driver.publish import publishing

_ABOUT = "program.json"
_STRINGS = "strings.npy"
_HEADER = '"""Exported by Sutra. It needs only onnxruntime, tokenizers for a model, and the files beside it."""'
_LARGEST = 2**31 - 2**24
"""Bytes in a protobuf message, less room for the nodes."""


def write_folder(checker: Checker, built: Executable, kind: str, folder: Path, force: bool) -> Report:
    """`kind` says how the export embeds texts: `model`, `random`, or `none`."""
    lowered = checker.lowered
    names = ["program.py", "program.onnx", _ABOUT]
    if kind == "model":
        names += encoder.FILES
    if _strings(lowered):
        names.append(_STRINGS)
    with publishing(folder) as stage:
        ours = _claim(folder, [] if force else names)
        about = write_program(lowered, ModuleInfo(lowered.ir, built.unit.source), stage) | {"kind": kind}
        if kind == "model":
            about |= encoder.write_encoder(built.substrate, built.codebook.metadata, stage)
        about["files"] = {path.name: _digest(path) for path in sorted(stage.iterdir())}
        (stage / _ABOUT).write_text(json.dumps(_sealed(about)) + "\n")

        try:
            exported = load(stage)
            if kind == "model":
                encoder.check_encoder(exported, built.substrate, built.codebook.metadata)
        except OSError as error:
            raise DataError(f"nothing was written: onnxruntime {error}") from error
        report = checker.compare(partial(_run, exported, checker, kind))
        del exported  # It has the files open.
    for name in ours - set(names):  # What only an earlier export needed.
        (folder / name).unlink()
    return report


def write_program(lowered: Lowered, info: ModuleInfo, folder: Path) -> dict[str, Any]:
    """Write all but the encoder. Gives the content of `program.json`, which is where the user's text goes."""
    module, signature = lowered.host.module, lowered.signature
    if any(shape[:2] == ["record", LINKED] for shape in (signature.result, *dict(signature.params).values())):
        raise DataError("an entry that takes or gives a value of a recursive type cannot be exported to ONNX")
    if sum(tensor.nbytes for tensor in (*module.parameters(), *module.buffers())) > _LARGEST:
        raise DataError("the program's constants are over the 2 GB that an ONNX file holds; try --format pt2")
    model = with_deep_stack(partial(to_onnx, info, info.functions[program.get_entry(lowered.ir)], module))
    (folder / "program.onnx").write_bytes(model.SerializeToString())
    (folder / "program.py").write_bytes(script().encode())
    if strings := _strings(lowered):
        np.save(folder / _STRINGS, module._stored["vectors"].numpy())
    metadata = module._stored["metadata"]
    return {
        "entry": signature.name,
        "method": Names(["call", "map", "embed"]).fresh(signature.name),
        "params": signature.params,
        "result": signature.result,
        "failures": failure_rows(info),
        "dim": metadata["dim"],
        "dtype": metadata.get("dtype", "float32"),
        "mean": metadata.get("mean", 0.0),
        "prompt": metadata.get("prompt", ""),
        "strings": strings,
    }


def script() -> str:
    """`runtime.py`, with the definitions that it imports from Sutra in place of those imports."""
    text = Path(__file__).with_name("runtime.py").read_text(encoding="utf-8")
    imports = [node for node in ast.parse(text).body if isinstance(node, ast.Import | ast.ImportFrom)]
    borrowed = [
        node for node in imports if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("sutra")
    ]
    their_imports, helpers = helpers_for(" ".join(alias.name for node in borrowed for alias in node.names), {})
    future, *own = (ast.unparse(node) for node in imports if node not in borrowed)
    lines = sorted({*own, *their_imports} - {"", "import torch"}, key=lambda line: (line.startswith("from"), line))
    body = "\n".join(text.split("\n")[imports[-1].end_lineno :]).strip()
    blocks = ["\n".join([_HEADER, "", future, "", *lines]), body, *helpers, 'if __name__ == "__main__":\n    main()\n']
    return "\n\n\n".join(blocks)


def load(folder: Path, threads: int = 0) -> Any:
    """The `Program` of an exported folder."""
    namespace: dict[str, Any] = {"__file__": str(folder / "program.py"), "__name__": "program"}
    exec(compile((folder / "program.py").read_bytes(), namespace["__file__"], "exec"), namespace)
    return namespace["Program"](threads)


def _run(exported: Any, checker: Checker, kind: str, rows: Sequence[Row]) -> list[Any]:
    name = checker.lowered.signature.name
    rows = list(map(checker.embedded, rows)) if kind == "none" else rows
    results: list[Any] = exported.map(name, *zip(*rows, strict=True)) if rows[0] else [exported.call(name)]
    return results


def _strings(lowered: Lowered) -> list[str]:
    """The program's texts, if its command line needs them to name a vector."""
    return list(lowered.host.module._stored["strings"]) if holds(lowered.signature.result, "vector") else []


def _digest(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _sealed(about: dict[str, Any]) -> dict[str, Any]:
    content = {key: value for key, value in about.items() if key != "checksum"}
    return content | {"checksum": hashlib.sha256(json.dumps(content).encode()).hexdigest()}


def _claim(folder: Path, names: Sequence[str]) -> set[str]:
    """The files that are as an earlier export left them. Raises if one of `names` is there and is not among them."""
    try:
        about = json.loads((folder / _ABOUT).read_bytes())
        digests = {**about["files"], _ABOUT: about["checksum"]}
    except (OSError, ValueError, TypeError, KeyError, RecursionError):
        about, digests = {}, {}
    present = [path for path in folder.iterdir() if path.name in digests and path.is_file()]
    ours = {path.name for path in present if _digest(path) == digests[path.name]}
    if about == _sealed(about):
        ours.add(_ABOUT)
    for name in names:
        if ownership.holds_anything(path := folder / name) and name not in ours:
            raise ownership.edited(path) if name in digests else ownership.not_ours(path, "'sutra export'")
    return ours
