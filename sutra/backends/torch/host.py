"""The boundary as the rest of Sutra sees it: Python values in and out, and every fault a `RunError`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Any

import torch

from sutra.backends.base import Runner, count_rows, in_row, wrong_argument
from sutra.backends.torch.batching import like_rows
from sutra.backends.torch.loading import located
from sutra.backends.torch.runtime import packing, printing
from sutra.backends.torch.runtime.arguments import as_tensor, as_vector
from sutra.backends.torch.runtime.embedding import embed_texts
from sutra.backends.torch.runtime.search import search
from sutra.backends.torch.runtime.strings import nearest_string
from sutra.backends.torch.runtime.values import expect
from sutra.base import layout
from sutra.base.diagnostics import RunError
from sutra.base.signature import Signature


class Host(Runner):
    """Calls the functions of a module made by `instantiate`, by their names in the source."""

    def __init__(
        self,
        module: Any,
        embed: Callable[[list[str]], Any] | None = None,
        wrap: Callable[[Callable[..., Any]], Callable[..., Any]] | None = None,
    ) -> None:
        """`wrap`, such as `torch.compile`, is applied once to each method that is called."""
        self.module = module
        self._wrap = wrap
        self._methods: dict[str, Callable[..., Any]] = {}
        if embed is not None:
            self.module._embed = embed
        self.entry = self.module._entry
        self.signatures = {
            name: Signature(name, tuple(params), result)
            for name, (_, params, result) in self.module._signatures.items()
        }

    def located(self) -> AbstractContextManager[None]:
        return located(self.module._file)

    def method(self, name: str) -> Callable[..., Any]:
        if name not in self._methods:
            method = getattr(self.module, self.module._signatures[self.signature(name).name][0])
            self._methods[name] = self._wrap(method) if self._wrap else method
        return self._methods[name]

    def follow(self, leader: Any) -> None:
        """Take the very parameters, device and dtype of another module, so that training or moving it changes both."""
        own, like = self.module, leader._buffers["_like"]
        if (own._buffers["_like"].dtype, own._buffers["_like"].device) != (like.dtype, like.device):
            own.to(like)
        for name in own._parameters:
            own._parameters[name] = getattr(leader, name, own._parameters[name])

    def _pack(self, signature: Signature, columns: Sequence[Sequence[Any]]) -> list[Any]:
        packed = []
        for (param, shape), column in zip(signature.params, columns, strict=True):
            with wrong_argument(param, signature.name):
                packed.append(packing.pack(self.module, shape, column))
        return packed

    def _run(self, name: str, arguments: Sequence[Any]) -> Any:
        """Small ops are a fifth quicker in inference mode. Its tensors stay inside, since results are copied."""
        if torch._C._is_any_autocast_enabled():  # The caller's autocast would round ints that vectors hold.
            with torch.autocast(self.module._like.device.type, enabled=False), torch.inference_mode():
                return self.method(name)(*arguments)
        with torch.inference_mode():
            return self.method(name)(*arguments)

    def _results(self, signature: Signature, value: Any, count: int) -> list[Any]:
        results = packing.unpack(signature.result, value, count)
        return [printing.reported("vector", row) for row in results] if signature.result == "vector" else results

    def run_one(self, name: str, arguments: Sequence[Any]) -> Any:
        signature = self.signatures[name]
        with self.located(), torch.no_grad():
            packed = self._pack(signature, [[argument] for argument in arguments])
            value = self._run(name, [packing.pick_rows(argument, 0) for argument in packed])
            return self._results(signature, packing.pick_rows(value, None), 1)[0]

    def run_rows(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]:
        if not (batches := like_rows([shape for _, shape in self.signatures[name].params], columns)):
            return self._run_batch(name, columns)
        results: dict[int, Any] = {}
        failures = []
        for rows in batches:
            try:
                batch = self._run_batch(name, [[column[row] for row in rows] for column in columns])
                results.update(zip(rows, batch, strict=True))
            except RunError as error:
                if error.row is None:
                    raise
                failures.append(in_row(error, rows[error.row]))
        if failures:
            raise min(failures, key=lambda error: error.row or 0)
        return [results[row] for row in range(len(results))]

    def _run_batch(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]:
        signature, count = self.signatures[name], len(columns[0])
        with self.located(), torch.no_grad():
            value = self._run(name, self._pack(signature, columns))
            if not packing.has_data(["tuple", *(shape for _, shape in signature.params)]):
                value = packing.pick_rows(packing.pick_rows(value, None), [0] * count)
            return self._results(signature, value, count)

    def pack(self, name: str, columns: Sequence[Sequence[Any]], first_row: int = 0) -> list[Any]:
        signature = self.signature(name)
        count = count_rows(name, signature.params, columns)
        try:
            return self._pack(signature, columns)
        except RunError as error:
            if count == 1:
                raise in_row(error, first_row) from None
            self.pack(name, [column[: count // 2] for column in columns], first_row)
            self.pack(name, [column[count // 2 :] for column in columns], first_row + count // 2)
            raise

    def nearest(self, vector: Any) -> tuple[str, float] | None:
        return nearest_string(self.module, vector)

    def embed(self, texts: Sequence[str]) -> torch.Tensor:
        with self.located():
            if isinstance(texts, str):
                return self.embed([texts])[0]
            checked = expect(list(texts), "text", lambda text: isinstance(text, str))
            rows = self.module._embed(checked) if self.module._embed else embed_texts(self.module, checked)
            return torch.nn.functional.pad(as_tensor(self.module, rows, 2), (0, layout.SYNTHETIC))

    def nearest_string(self, vector: Any) -> tuple[str, float]:
        with self.located():
            stored = self.module._stored
            if not stored["index"] or (query := as_vector(self.module, vector).detach().float().cpu()).ndim != 1:
                if (found := self.nearest(vector)) is None:
                    raise RunError("the program embeds no text, so there is no nearest string")
                return found
            semantic = query[: -layout.SYNTHETIC]
            row = int(search(self.module, stored["vectors"], semantic, ""))
            return stored["strings"][row], float(stored["vectors"][row] @ semantic) / (
                float(query.double().norm()) or 1
            )
