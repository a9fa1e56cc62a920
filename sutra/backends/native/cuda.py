"""Kernels on CUDA tensors: one thread for each row, on torch's own memory and current stream."""

from __future__ import annotations

import ctypes
import functools
import math
import weakref
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import torch
from torch import Tensor

from sutra.backends.native import tensors
from sutra.backends.native.kernel import Kernel
from sutra.backends.native.loading import LOCK, object_for
from sutra.backends.torch.runtime.ragged import batch_of, common, each
from sutra.base.diagnostics import RunError
from sutra.base.limits import with_deep_stack
from sutra.dialects import vsa

Start: TypeAlias = Callable[[Sequence[int], int], None]
"""Queues a kernel, given its arguments and a number of threads."""
TICKS = 2**23
"""What one thread may run. A GPU cannot be interrupted, so a launch must end soon."""
_ROWS = 2**20
"""In one launch."""
_BLOCK = 128
_GAVE_UP = -1
_started: weakref.WeakKeyDictionary[Kernel, dict[torch.device, Start | None]] = weakref.WeakKeyDictionary()


@functools.cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL("nvcuda.dll" if hasattr(ctypes, "WinDLL") else "libcuda.so.1")


def _driver(function: str, *arguments: Any) -> None:
    if code := getattr(_library(), function)(*arguments):
        reason = ctypes.c_char_p()
        _library().cuGetErrorString(code, ctypes.byref(reason))
        why = reason.value.decode() if reason.value else f"error {code}"
        raise RunError(f"CUDA's {function} failed: {why}; --backend auto runs without our kernels on the GPU")


def load(text: bytes, name: str, device: torch.device) -> Start:
    """The function `name` of some PTX, in the context that torch uses. It stays loaded as long as that does."""
    card, context, module, function = ctypes.c_int(), ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
    _driver("cuDeviceGet", ctypes.byref(card), device.index)
    _driver("cuDevicePrimaryCtxRetain", ctypes.byref(context), card)

    def in_context(*call: Any) -> None:
        _driver("cuCtxPushCurrent_v2", context)
        try:
            _driver(*call)
        finally:
            _driver("cuCtxPopCurrent_v2", ctypes.byref(ctypes.c_void_p()))

    def start(arguments: Sequence[int], threads: int) -> None:
        words = (ctypes.c_int64 * len(arguments))(*arguments)
        places = (ctypes.c_void_p * len(words))(*(ctypes.addressof(words) + 8 * n for n in range(len(words))))
        stream = ctypes.c_void_p(torch.cuda.current_stream(device).cuda_stream)
        in_context("cuLaunchKernel", function, -(-threads // _BLOCK), 1, 1, _BLOCK, 1, 1, 0, stream, places, None)

    in_context("cuModuleLoadData", ctypes.byref(module), text)
    in_context("cuModuleGetFunction", ctypes.byref(function), module, name.encode())
    return start


def _start_of(compiled: Kernel, device: torch.device) -> Start | None:
    """None for a kernel that stays on the CPU."""
    from sutra.backends.native import ptx

    def make() -> Start | None:
        if ptx.obstacle(compiled.module):
            return None
        text = object_for(f"{compiled.digest} ptx", lambda: ptx.to_ptx(compiled.module).encode())
        return load(text, ptx.entry_name(compiled.module), device)

    if device not in _started.get(compiled, ()):
        with LOCK:
            known = _started.setdefault(compiled, {})
            known[device] = known[device] if device in known else with_deep_stack(make)
    return _started[compiled][device]


def launch(compiled: Kernel, first_code: int, reach: Tensor, arguments: Sequence[Any]) -> list[Any]:
    """`tensors.launch`, on the device of `reach`."""
    device, batch = reach.device, common([reach.shape, *map(batch_of, arguments)])
    if math.prod(batch) > 1 and (start := _start_of(compiled, device)):
        return [result.view(batch) for result in _run(start, compiled, first_code, [reach, *arguments], batch)]
    reach, *arguments = (each(Tensor.cpu, value) for value in (reach, *arguments))
    return [each(lambda part: part.to(device), r) for r in tensors.launch(compiled, first_code, reach, arguments)]


def _run(start: Start, compiled: Kernel, first_code: int, given: list[Tensor], batch: Sequence[int]) -> list[Tensor]:
    device, rows = given[0].device, math.prod(batch)
    inputs = [
        value.detach().to(device, tensors.DTYPES[type_]).resolve_neg().expand(*batch).reshape(rows)
        for type_, value in zip((vsa.BOOL, *compiled.inputs), given, strict=True)
    ]
    results = [torch.zeros(rows, dtype=tensors.DTYPES[type_], device=device) for type_ in compiled.outputs]
    words = [(column.data_ptr(), column.stride(0) * column.itemsize) for column in (*inputs, *results)]
    table, statuses = torch.tensor(words, device=device), torch.zeros(rows, dtype=torch.int64, device=device)
    for first in range(0, rows, _ROWS):
        stop = min(first + _ROWS, rows)
        start([table.data_ptr(), statuses.data_ptr(), first, stop, TICKS], stop - first)
        if not statuses[first:stop].any():  # This waits for the launch, and so lets Ctrl-C in.
            continue
        failed = (statuses > 0).nonzero()[:1, 0].tolist()
        left = (statuses[: min([stop, *failed])] == _GAVE_UP).nonzero()[:, 0]
        reach, *arguments = (column[left].cpu() for column in inputs)
        for whole, part in zip((*results, statuses), tensors.launch(compiled, 1, reach, arguments), strict=True):
            whole[left] = part.to(device)
        if failed := (statuses > 0).nonzero()[:1, 0].tolist():
            statuses[failed[0] :] = first_code - 1 + int(statuses[failed[0]])
            break
    return [*results, statuses]
