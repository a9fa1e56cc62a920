"""Models from the hub or a local folder, through sentence-transformers."""

from __future__ import annotations

import contextlib
import io
import logging
import os
import re
import sys
import warnings
from collections.abc import Iterator
from typing import Any, Literal

from sutra.base import process
from sutra.base.diagnostics import DataError, printable
from sutra.substrates.cached import Encoded, Loss
from sutra.substrates.encoder import cached_snapshot, encode_texts, load_model, quoted

_TEXTS_FOR_CUDA = 256
"""Fewer at once are embedded on the CPU sooner than CUDA starts."""
_LOGGERS = ("sentence_transformers", "transformers", "huggingface_hub")


class ModelEncoder:
    """A sentence-transformers model, or a plain transformer with the mean over its tokens."""

    kind: Literal["model", "words"] = "model"

    def __init__(
        self,
        name: str,
        model_id: str,
        trust_remote_code: bool,
        hint: str = "",
        revision: str | None = None,
        device: Any = None,
        prompt: str = "",
    ) -> None:
        self.prompt = prompt
        self.name = name
        self.model_id = model_id
        self._trust_remote_code = trust_remote_code
        self._hint = hint
        self._wanted = revision
        self._device = device
        self._is_local = os.path.isdir(model_id)
        self._commit = None if self._is_local else _cached_commit(model_id, revision)
        self._model: Any = None

    def is_at_hand(self) -> bool:
        return self._is_local or self._commit is not None

    def revision(self) -> str | None:
        """The commit of a hub model. It is fixed once it is known, wherever the hub's cache moves on to."""
        if not self.is_at_hand():
            if self._wanted and re.fullmatch("[0-9a-f]{40}", self._wanted):
                return self._wanted
            self.loaded()
        return self._commit

    def probe(self) -> str:
        return "A probe: MKV 42."

    def encode(self, texts: list[str]) -> list[Encoded]:
        for text in texts:
            try:
                text.encode()
            except UnicodeEncodeError:
                raise DataError(f"cannot embed {quoted(text)}: it is not valid Unicode") from None
        model = self.loaded()
        try:
            if self._device is None and len(texts) >= _TEXTS_FOR_CUDA:
                _move_to_cuda(model)
            with _quiet():
                vectors, losses = encode_texts(model, texts, self.prompt)
        except Exception as error:
            raise DataError(f"the model '{self.name}' cannot embed text: {_reason(error)}") from error
        return [Encoded(vector, Loss(loss)) for vector, loss in zip(vectors, losses, strict=True)]

    def loaded(self) -> Any:
        if self._model is None:
            device = self._device or "cpu"
            try:
                with _quiet():
                    if not self.is_at_hand():
                        _announce_download(self.model_id)
                    self._model = load_model(
                        self.model_id, self._commit or self._wanted, device, self._trust_remote_code
                    )
            except Exception as error:
                raise DataError(self._explain(error)) from error
            if not self.is_at_hand():
                self._commit = _cached_commit(self.model_id, self._wanted)
        return self._model

    def _explain(self, error: Exception) -> str:
        model = f"'{self.name}'" + (f" ({self.model_id})" if self.model_id != self.name else "")
        hint = self._hint or "."
        if self._wanted and not self.is_at_hand():
            model += f" at revision {printable(self._wanted)}"
            hint = ". If a build or a trained source asks for that revision, --accept-changed-encoder takes another."
        if not self._trust_remote_code and "trust_remote_code" in str(error):
            reason = "it needs to run code of its own; pass --trust-remote-code if you trust its authors"
        elif isinstance(error, OSError) and not error.errno and not os.path.isdir(self.model_id):
            reason = f"it is not on this machine and could not be downloaded ({_reason(error)})"
        else:
            reason = _reason(error)
        return f"cannot load the embedding model {model}: {reason}{hint} To run without a model, use --embedding random"


def _move_to_cuda(model: Any) -> None:
    import torch

    if torch.cuda.is_available():
        with model.in_use:
            model.to("cuda")


def _cached_commit(model_id: str, revision: str | None) -> str | None:
    return str(snapshot.name) if (snapshot := cached_snapshot(model_id, revision)) else None


def _announce_download(model_id: str) -> None:
    """The hub draws its progress bars only on a terminal; a log should show the reason for the wait too."""
    from huggingface_hub import constants

    if not constants.HF_HUB_OFFLINE:
        print(f"downloading {model_id} (first use only)", file=sys.stderr, flush=True)


def _reason(error: Exception) -> str:
    lines = str(error).strip().splitlines()
    return printable(lines[0].split(". ")[0].rstrip(".")[:200]) if lines else type(error).__name__


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """In a command, silence the libraries. In anyone else's process, the host's own settings apply to them."""
    with contextlib.ExitStack() as stack:
        if process.is_owned():
            stack.enter_context(warnings.catch_warnings(action="ignore"))
            stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
            import transformers  # noqa: F401  # It sets its log levels, and the hub's, when it is imported.

            for logger in map(logging.getLogger, _LOGGERS):
                logger.setLevel(logging.CRITICAL)
        yield
