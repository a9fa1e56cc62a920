"""Failures travel as a code per row, and become an exception at the boundary."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import torch
from torch import Tensor


class Failure(RuntimeError):
    """The program failed. `place` is (file, line, column, source line); `row` counts a batch's rows from 0."""

    def __init__(self, message: str, place: tuple[str, int, int, str] | None, row: int | None) -> None:
        super().__init__(message, place, row)
        self.message, self.place, self.row = message, place, row

    def __str__(self) -> str:
        where = "{}:{}:{}: ".format(*self.place) if self.place else ""
        return f"{where}error: {self.message}" + ("" if self.row is None else f" (row {self.row + 1})")


def is_for_onnx() -> bool:
    """The exporter's own flag: its strict attempt takes `torch.onnx.is_in_onnx_export()` to be False."""
    flags = sys.modules.get("torch.onnx._internal.exporter._flags")
    return bool(getattr(flags, "_is_onnx_exporting", False))


def check(status: Tensor, failures: Sequence[tuple[str, tuple[str, int, int, str] | None]]) -> None:
    """Raise the failure of the first row whose status is not 0."""
    if torch._C._get_tracing_state() or (torch.compiler.is_exporting() and is_for_onnx()):
        raise RuntimeError("this function's checks, such as that of an index, cannot go to ONNX or a torch.jit.trace")
    if torch.compiler.is_exporting():
        for code, (message, place) in enumerate(failures, 1):
            where = "{}:{}:{}: ".format(*place) if place else ""
            torch._assert_async((status != code).all(), f"{where}error: {message}")
        return
    # Under vmap, the whole batch. The compiler cannot trace that call.
    codes = status if torch.compiler.is_compiling() else torch.func.debug_unwrap(status)
    if codes.any():
        row = int(codes.flatten().nonzero()[0])
        raise Failure(*failures[int(codes.flatten()[row]) - 1], row if codes.ndim else None)
