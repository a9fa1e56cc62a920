"""Models from the hub or a local folder, through sentence-transformers."""

from __future__ import annotations

import contextlib
import io
import logging
import os
import sys
import warnings
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal

from sutra.base.diagnostics import DataError, printable
from sutra.substrates.cached import Encoded, Loss
from sutra.substrates.substrate import quoted

_LOGGERS = ("sentence_transformers", "transformers", "huggingface_hub")


class ModelEncoder:
    """A sentence-transformers model, or a plain transformer with the mean over its tokens."""

    kind: Literal["model", "words"] = "model"

    def __init__(self, name: str, model_id: str, trust_remote_code: bool, hint: str = "") -> None:
        self.name = name
        self.model_id = model_id
        self._trust_remote_code = trust_remote_code
        self._hint = hint

    def probe(self) -> str:
        return "A probe: MKV 42."

    def encode(self, texts: list[str]) -> list[Encoded]:
        for text in texts:
            try:
                text.encode()
            except UnicodeEncodeError:
                raise DataError(f"cannot embed {quoted(text)}: it is not valid Unicode") from None
        model = self._model
        try:
            with _quiet():
                # An empty prompt, unlike None, overrides the model's default one.
                vectors = model.encode(texts, prompt="", batch_size=64, show_progress_bar=False)
                return [Encoded(*pair) for pair in zip(vectors, _losses(model, texts), strict=True)]
        except Exception as error:
            raise DataError(f"the model '{self.name}' cannot embed text: {_reason(error)}") from error

    @cached_property
    def _model(self) -> Any:
        try:
            with _quiet():
                if os.path.isdir(self.model_id):
                    return self._load(offline=True)
                if _is_downloaded(self.model_id):
                    with contextlib.suppress(Exception):  # The download may have been cut short.
                        return self._load(offline=True)
                _announce_download(self.model_id)
                return self._load(offline=False)
        except Exception as error:
            raise DataError(self._explain(error)) from error

    def _load(self, offline: bool) -> Any:
        from sentence_transformers import SentenceTransformer

        # Checkpoints in pickle form are read with `weights_only`, by both libraries.
        model = SentenceTransformer(self.model_id, trust_remote_code=self._trust_remote_code, local_files_only=offline)
        tokenizer = _tokenizer(model)
        # Without its vocabulary file, a tokenizer loads all the same, and reads every word as unknown.
        if tokenizer is not None and len(tokenizer) <= len(tokenizer.all_special_ids):
            raise ValueError("its tokenizer's vocabulary is missing")
        return model.float()

    def _explain(self, error: Exception) -> str:
        model = f"'{self.name}'" + (f" ({self.model_id})" if self.model_id != self.name else "")
        if not self._trust_remote_code and "trust_remote_code" in str(error):
            reason = "it needs to run code of its own; pass --trust-remote-code if you trust its authors"
        elif isinstance(error, OSError) and not error.errno and not os.path.isdir(self.model_id):
            reason = f"it is not on this machine and could not be downloaded ({_reason(error)})"
        else:
            reason = _reason(error)
        return (
            f"cannot load the embedding model {model}: {reason}{self._hint or '.'} "
            "To run without a model, use --embedding random"
        )


def _is_downloaded(model_id: str) -> bool:
    """Whether the hub's cache knows the model's modules. If not, loading offline would guess at its pooling."""
    from huggingface_hub import try_to_load_from_cache

    folder = os.environ.get("SENTENCE_TRANSFORMERS_HOME")
    names = [model_id] if "/" in model_id else [model_id, f"sentence-transformers/{model_id}"]
    return any(try_to_load_from_cache(name, "modules.json", cache_dir=folder) is not None for name in names)


def _announce_download(model_id: str) -> None:
    """The hub draws its progress bars only on a terminal; a log should show the reason for the wait too."""
    from huggingface_hub import constants

    if not constants.HF_HUB_OFFLINE:
        print(f"downloading {model_id} (first use only)", file=sys.stderr, flush=True)


def _tokenizer(model: Any) -> Any:
    """The model's tokenizer if it is one of transformers'. Static models have others, and read texts of any length."""
    tokenizer = getattr(model, "tokenizer", None)
    return tokenizer if hasattr(tokenizer, "all_special_ids") else None


def _losses(model: Any, texts: list[str]) -> list[Loss]:
    tokenizer = _tokenizer(model)
    if tokenizer is None:
        return [Loss.NOTHING] * len(texts)
    room = (model.max_seq_length or float("inf")) - tokenizer.num_special_tokens_to_add()
    unknown = {tokenizer.unk_token_id}
    return [
        Loss.ALL if set(tokens) == unknown else Loss.END if len(tokens) > room else Loss.NOTHING
        for tokens in tokenizer(texts, add_special_tokens=False, truncation=False, verbose=False)["input_ids"]
    ]


def _reason(error: Exception) -> str:
    lines = str(error).strip().splitlines()
    return printable(lines[0].split(". ")[0].rstrip(".")[:200]) if lines else type(error).__name__


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Silence the libraries but for the download's progress bars, and put their settings back afterwards."""
    with contextlib.ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        from huggingface_hub.utils.tqdm import are_progress_bars_disabled, disable_progress_bars, enable_progress_bars
        from transformers.utils import logging as transformers

        for logger in map(logging.getLogger, _LOGGERS):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        if transformers.is_progress_bar_enabled():
            # One switch covers the bar for loading weights and the hub's bars, so turn the latter on again.
            restore_hub = disable_progress_bars if are_progress_bars_disabled() else enable_progress_bars
            stack.callback(restore_hub)
            stack.callback(transformers.enable_progress_bar)
            transformers.disable_progress_bar()
            restore_hub()
        yield
