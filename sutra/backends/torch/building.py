"""A build: the program's code, and the constants that its initialiser computes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import torch
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Attribute, Operation

from sutra.backends.torch.loading import Launch, execute, located
from sutra.backends.torch.printer.methods import inner_method
from sutra.backends.torch.printer.module import Emitted, class_text, emit_program, file_text
from sutra.backends.torch.printer.module_info import STRINGS, ModuleInfo, unwrapped
from sutra.backends.torch.runtime.packing import place_rows
from sutra.backends.torch.runtime.ragged import Ragged, each
from sutra.backends.torch.runtime.stacks import parts_of
from sutra.backends.torch.runtime.state import deep_call
from sutra.base import layout
from sutra.base.diagnostics import CompileError, DataError, RunError
from sutra.base.source import SourceFile
from sutra.codebook import Codebook
from sutra.dialects import failures, program
from sutra.dialects import tensor_op as t
from sutra.dialects.support import location_of
from sutra.dialects.tensor_op import draws
from sutra.substrates import CentredSubstrate, Substrate

_DTYPES = {"bool": torch.bool, "i64": torch.int64, "f64": torch.float64}


@dataclass(frozen=True)
class Built:
    """What `program.py` and `program.sdb` hold."""

    code: str
    codebook: Codebook


def build(
    module: ModuleOp, substrate: Substrate, *, source: SourceFile | None = None, launch: Launch | None = None
) -> Built:
    """Emit a lowered module, embed its strings and run its initialiser, whose kernels go to `launch`."""
    info = ModuleInfo(module, source)
    emitted = emit_program(info, substrate.kind)
    # A substrate that is centred already comes from an earlier build of this program, and its mean stands.
    if info.options.subtract_mean and not isinstance(substrate, CentredSubstrate):
        substrate = CentredSubstrate.on(substrate, _embed(info, substrate)[0])
    strings, vectors = _embed(info, substrate)
    trainables = {known.name: known.trainable for known in emitted.stored if known.trainable is not None}
    metadata = {
        "model": substrate.name,
        "model_id": substrate.model_id,
        "kind": substrate.kind,
        # Asking a model for its width may mean loading it.
        "dim": substrate.dim if strings or _has_tensors(info) else info.options.dim,
        "binding": info.options.binding,
        "seed": info.options.seed,
        "fingerprint": emitted.fingerprint,
        "trainables": trainables,
        "dtype": info.options.dtype,
    }
    if info.options.prompt:
        metadata["prompt"] = info.options.prompt
    if isinstance(substrate, CentredSubstrate):
        metadata["mean"] = substrate.mean.tolist()
    codebook = Codebook(metadata, strings, vectors.astype(info.options.dtype, copy=False))
    return _fill(info, emitted, codebook, launch)


def build_twin(module: ModuleOp, first: Codebook, source: SourceFile, launch: Launch | None) -> Built:
    """`build` for another lowering of a program that is built already. It takes that one's embeddings."""
    emitted = emit_program(info := ModuleInfo(module, source), first.metadata["kind"])
    metadata = first.metadata | {"fingerprint": emitted.fingerprint}
    return _fill(info, emitted, replace(first, metadata=metadata, tensors={}, weights={}), launch)


def _fill(info: ModuleInfo, emitted: Emitted, codebook: Codebook, launch: Launch | None) -> Built:
    values = _initialise(info, codebook, launch)
    for known in emitted.stored:
        for name in known.attributes:
            section = codebook.tensors if known.trainable is None else codebook.weights
            section[name] = values[name].numpy().copy()
    return Built(emitted.code, codebook)


def _has_tensors(info: ModuleInfo) -> bool:
    types = {arg.type for function in info.functions.values() for block in function.body.blocks for arg in block.args}
    types.update(result.type for ops in info.ops.values() for op in ops for result in op.results)
    return any(unwrapped(type_)[1].rank for type_ in types if not isinstance(type_, t.StackType))


def _texts(op: Operation) -> Sequence[str]:
    return [op.text.data] if isinstance(op, t.EmbedOp) else op.literal("texts") if isinstance(op, t.EmbedAllOp) else ()


def _embed(info: ModuleInfo, substrate: Substrate) -> tuple[list[str], Any]:
    users = [op for ops in info.ops.values() for op in ops if isinstance(op, t.EmbedOp | t.EmbedAllOp)]
    strings = list(dict.fromkeys([*program.get_strings(info.module), *(text for op in users for text in _texts(op))]))
    try:
        return strings, substrate.embed_literals(strings) if strings else np.zeros((0, 0), np.float32)
    except DataError as error:
        if substrate.kind != "none" or not users:
            raise
        raise CompileError(error.message, location_of(users[0])) from None


def _rows(values: Sequence[Any], type_: Attribute, real: torch.dtype) -> Any:
    """Literals of one type as a batch."""
    if isinstance(type_, t.DenseType):
        tensor = torch.tensor(values, dtype=_DTYPES.get(type_.element, real))
        return tensor if values else tensor.new_zeros([0] + [1] * type_.rank)
    assert isinstance(type_, t.RaggedType)
    items = [item for value in values for item in (map(ord, value) if isinstance(value, str) else value)]
    length = torch.tensor([len(value) for value in values], dtype=torch.int64)
    mask = torch.arange(max([1, *map(len, values)])) < length[:, None]
    return Ragged(place_rows(_rows(items, type_.item, real), mask), length)


def _literal(value: Any, type_: Attribute, real: torch.dtype) -> Any:
    return each(lambda tensor: tensor[0], _rows([value], type_, real))


def _source(op: Operation, codebook: Codebook, rows: dict[str, int], real: torch.dtype) -> Any:
    """The value of an op that has no operands."""
    dim, type_ = codebook.metadata["dim"], op.results[0].type
    if isinstance(op, t.ConstantOp):
        return _literal(op.literal("value"), type_, real)
    if isinstance(op, t.ZerosOp):
        array = np.zeros(draws.sizes(op.literal("shape"), dim))
    elif isinstance(op, t.PackedOp):
        array = np.frombuffer(op.data(), "<f8").reshape(op.literal("sizes")).astype(np.float64)
    elif isinstance(op, t.EyeOp):
        array = np.eye(dim + layout.SYNTHETIC)
    elif isinstance(op, t.GaussianOp):
        array = draws.gaussian(op.seed.data, op.key.data, draws.sizes(op.literal("shape"), dim))
    elif isinstance(op, t.HaarOp):
        array = draws.haar(op.seed.data, op.key.data, dim)
    else:
        array = np.pad(codebook.vectors[[rows[text] for text in _texts(op)]], ((0, 0), (0, layout.SYNTHETIC)))
        array = array[0] if isinstance(op, t.EmbedOp) else array
    return torch.from_numpy(array).to(_DTYPES.get(t.type_of(op.results[0]).element, real))


def _located_source(op: Operation, codebook: Codebook, rows: dict[str, int], real: torch.dtype) -> Any:
    try:
        return _source(op, codebook, rows, real)
    except (ValueError, MemoryError) as error:
        raise CompileError(f"this constant is too large: {error}", location_of(op)) from None


def _initialise(info: ModuleInfo, codebook: Codebook, launch: Launch | None) -> dict[str, Any]:
    """Run the initialiser, as emitted code on an object of its own. Gives that object's attributes."""
    real = getattr(torch, info.options.dtype)
    values: dict[str, Any] = {"_stored": {"metadata": codebook.metadata}, "_like": torch.zeros(0, dtype=real)}
    if any(isinstance(op, t.NearestStringOp) for ops in info.ops.values() for op in ops):
        known = info.globals[STRINGS]
        values.update(zip(known.attributes, parts_of(_literal(codebook.strings, known.type, real)), strict=True))
        values["_vectors"] = torch.tensor(codebook.vectors)
    if program.INITIALISER not in info.functions:
        return values

    sources: list[Operation] = []
    symbols = [program.INITIALISER, *info.called_from([program.INITIALISER])]
    code = class_text("Initialiser", [inner_method(info, symbol, sources) for symbol in symbols])
    namespace = execute(file_text([code]))
    initialiser = namespace["Initialiser"]()
    rows = {text: row for row, text in enumerate(codebook.strings)}
    depth = info.call_depths()[program.INITIALISER]
    try:
        with located(info.file), torch.no_grad():
            given = [_located_source(op, codebook, rows, real) for op in sources]
            vars(initialiser).update(values, _launch=launch, _sources=given)
            status = deep_call(depth, getattr(initialiser, info.inner[program.INITIALISER]))
    except RunError as error:
        raise CompileError(error.reason, error.location) from error
    if failures.can_fail(info.functions[program.INITIALISER]) and status:
        raise CompileError(*failures.get_failures(info.module)[int(status) - 1])
    return dict(vars(initialiser))
