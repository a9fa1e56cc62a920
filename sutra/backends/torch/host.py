"""The boundary as the rest of Sutra sees it: Python values in and out, and every fault a `RunError`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Any

import torch

from sutra.backends.torch.loading import located, row_error
from sutra.backends.torch.runtime import packing, printing
from sutra.backends.torch.runtime.arguments import as_tensor, as_vector
from sutra.backends.torch.runtime.embedding import embed_texts
from sutra.backends.torch.runtime.search import search
from sutra.base import layout
from sutra.base.diagnostics import RunError, did_you_mean, printable, quantity
from sutra.base.signature import Signature


class Host:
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
        self.entry: str | None = self.module._entry
        self.signatures = {
            name: Signature(name, tuple(params), result)
            for name, (_, params, result) in self.module._signatures.items()
        }

    def located(self) -> AbstractContextManager[None]:
        return located(self.module._file)

    def _signature(self, name: str, count: int | None = None) -> Signature:
        if name not in self.signatures:
            raise RunError(f"there is no function '{printable(name)}'{did_you_mean(name, self.signatures)}")
        params = [param for param, _ in self.signatures[name].params]
        if count is not None and count != len(params):
            wanted = quantity(len(params), "argument") + f" ({', '.join(params)})" * bool(params)
            raise RunError(f"'{name}' takes {wanted}, got {count}")
        return self.signatures[name]

    def method(self, name: str) -> Callable[..., Any]:
        if name not in self._methods:
            method = getattr(self.module, self.module._signatures[self._signature(name).name][0])
            self._methods[name] = self._wrap(method) if self._wrap else method
        return self._methods[name]

    def _pack(self, signature: Signature, columns: Sequence[Sequence[Any]]) -> list[Any]:
        packed = []
        for (param, shape), column in zip(signature.params, columns, strict=True):
            try:
                packed.append(packing.pack(self.module, shape, column))
            except ValueError as error:
                raise RunError(f"argument '{param}' of '{signature.name}': {error}") from None
        return packed

    def _run(self, name: str, arguments: Sequence[Any]) -> Any:
        """Small ops are a fifth quicker in inference mode. Its tensors stay inside, since results are copied."""
        with torch.inference_mode():
            return self.method(name)(*arguments)

    def _results(self, signature: Signature, value: Any, count: int) -> list[Any]:
        results = packing.unpack(signature.result, value, count)
        return [printing.reported("vector", row) for row in results] if signature.result == "vector" else results

    def call(self, name: str, arguments: Sequence[Any]) -> Any:
        signature = self._signature(name, len(arguments))
        with self.located(), torch.no_grad():
            packed = self._pack(signature, [[argument] for argument in arguments])
            value = self._run(name, [packing.pick_rows(argument, 0) for argument in packed])
            return self._results(signature, packing.pick_rows(value, None), 1)[0]

    def map(self, name: str, columns: Sequence[Sequence[Any]], first_row: int = 0) -> list[Any]:
        """One result per row. `first_row` is the number, from 0, that errors give the first of them."""
        signature, count = self._signature(name, len(columns)), _count_rows(name, columns)
        try:
            with self.located(), torch.no_grad():
                value = self._run(name, self._pack(signature, columns)) if count else None
                if not packing.has_data(["tuple", *(shape for _, shape in signature.params)]):
                    value = packing.pick_rows(packing.pick_rows(value, None), [0] * count)
                return self._results(signature, value, count) if count else []
        except RunError as error:
            if error.row is not None or count == 1:
                raise _at_row(error, first_row) from None
        # A wrong argument or a size error names no row, and tensors of unlike sizes cannot share a batch.
        half = count // 2
        first = self.map(name, [column[:half] for column in columns], first_row)
        return first + self.map(name, [column[half:] for column in columns], first_row + half)

    def pack(self, name: str, columns: Sequence[Sequence[Any]], first_row: int = 0) -> list[Any]:
        signature, count = self._signature(name, len(columns)), _count_rows(name, columns)
        try:
            return self._pack(signature, columns)
        except RunError as error:
            if count == 1:
                raise _at_row(error, first_row) from None
            self.pack(name, [column[: count // 2] for column in columns], first_row)
            self.pack(name, [column[count // 2 :] for column in columns], first_row + count // 2)
            raise

    def format(self, name: str, result: Any) -> str:
        return printing.show(self.module, self._signature(name).result, result)

    def embed(self, texts: Sequence[str]) -> torch.Tensor:
        with self.located():
            if isinstance(texts, str):
                return self.embed([texts])[0]
            checked = packing.expect(list(texts), "text", lambda text: isinstance(text, str))
            rows = self.module._embed(checked) if self.module._embed else embed_texts(self.module, checked)
            return torch.nn.functional.pad(as_tensor(self.module, rows, 2), (0, layout.SYNTHETIC))

    def nearest_string(self, vector: Any) -> tuple[str, float]:
        with self.located():
            stored = self.module._stored
            if not stored["index"] or (query := as_vector(self.module, vector).detach().float().cpu()).ndim != 1:
                return printing.nearest_string(self.module, vector)
            semantic = query[: -layout.SYNTHETIC]
            row = int(search(self.module, stored["vectors"], semantic, ""))
            return stored["strings"][row], float(stored["vectors"][row] @ semantic / (query.norm() + layout.EPSILON))


def _count_rows(name: str, columns: Sequence[Sequence[Any]]) -> int:
    if not columns:
        raise RunError(f"'{name}' has no parameters, so there are no rows to map it over")
    if len(counts := sorted({len(column) for column in columns})) > 1:
        raise RunError(f"the arguments of '{name}' differ in length: {counts[0]} and {counts[-1]} rows")
    return counts[0]


def _at_row(error: RunError, first_row: int) -> RunError:
    row = error.row or 0
    return row_error(error.message.removesuffix(f" (row {row + 1})"), error.location, first_row + row)
