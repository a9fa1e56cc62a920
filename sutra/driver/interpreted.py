"""The reference interpreter behind the interface of emitted code."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
import torch
from xdsl.dialects.builtin import ModuleOp

from sutra.backends.interpreter import Evaluator
from sutra.backends.signatures import signature_of
from sutra.backends.torch.runtime import printing
from sutra.base.diagnostics import RunError
from sutra.base.limits import with_deep_stack
from sutra.dialects import program
from sutra.driver import ir
from sutra.driver.calls import in_row
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit


class Interpreted:
    """Runs a `vsa` module one row at a time, and reports results as emitted code does."""

    def __init__(self, unit: Unit, module: ModuleOp, settings: Settings) -> None:
        self.options = program.get_options(module)
        with unit.excerpts():
            with_deep_stack(partial(ir.require_vsa, module, "--interpret"))
            public = {name: signature_of(op) for name, op in program.functions(module).items() if program.is_public(op)}
            self._evaluator = Evaluator(module, settings.open_substrate(self.options, unit.source.path))
        self.signatures = {signature.name: signature for signature in public.values()}
        self.entry = entry.name if (entry := public.get(program.get_entry(module))) else None

    def call(self, name: str, arguments: Sequence[Any]) -> Any:
        return printing.reported(self.signatures[name].result, with_tensors(self._evaluator.call(name, *arguments)))

    def map(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]:
        results = []
        for row, arguments in enumerate(zip(*columns, strict=True)):
            try:
                results.append(self.call(name, arguments))
            except RunError as error:
                raise in_row(error, row) from None
        return results

    def format(self, name: str, result: Any) -> str:
        return printing.show(self, self.signatures[name].result, result)

    # What the printing helpers read from an emitted module, to name a vector.
    _like = torch.zeros(0)
    _buffers = {"_like": _like}

    @cached_property
    def _stored(self) -> dict[str, Any]:
        space = self._evaluator.space
        vectors = torch.from_numpy(space.embed(space.strings)[:, : space.dim])
        return {"strings": space.strings, "vectors": vectors, "metadata": {"dim": space.dim}}


def with_tensors(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return torch.tensor(value)
    if isinstance(value, dict):
        return {name: with_tensors(part) for name, part in value.items()}
    return type(value)(map(with_tensors, value)) if isinstance(value, list | tuple) else value
