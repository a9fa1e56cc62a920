"""An encoder that is an object of the user's: a function from texts to an array, or a loaded SentenceTransformer.

A build cannot hold such an object, and a name does not say what it computes. So nothing is cached on disk, and the
build records what the object gave when it was first used.
"""

from __future__ import annotations

import contextlib
import os
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from sutra.base import limits
from sutra.base.diagnostics import DataError, printable
from sutra.substrates.encoder import cached_snapshot, encode_texts, loss_warnings, quoted
from sutra.substrates.gaussian import text_gaussian
from sutra.substrates.identity import PROBES, SKETCH_WIDTH
from sutra.substrates.substrate import Substrate, Vectors, fit

IN_PYTHON = "python:"
"""How the name of an object starts, if only the user can load it again. It is never imported."""
_BATCH = 256
_OWN_PROBES = 4


def name_of(given: object) -> str:
    """The hub name or the folder that a model was loaded from, or else the object's name in Python."""
    if not callable(given):
        message = "embedding must be a name, a path, a SentenceTransformer or a function from texts to an array"
        raise DataError(f"{message}, not a {type(given).__name__}")
    if _is_model(given) and (origin := getattr(getattr(given, "tokenizer", None), "name_or_path", None)):
        return os.path.realpath(origin) if os.path.isdir(origin) else str(origin)
    named = getattr(given, "func", given)  # a functools.partial
    named = named if hasattr(named, "__qualname__") else type(named)
    return printable(f"{IN_PYTHON}{named.__module__}.{named.__qualname__}")


def _is_model(given: object) -> bool:
    library = sys.modules.get("sentence_transformers")
    return library is not None and isinstance(given, library.SentenceTransformer)


class GivenSubstrate(Substrate):
    def __init__(self, given: Any, dim: int | None, prompt: str, warn: Callable[[str], None]) -> None:
        super().__init__(name := name_of(given), name)
        self.kind = "function" if name.startswith(IN_PYTHON) else "model"
        self._given, self._dim, self._prompt, self._warn = given, dim, prompt, warn
        self._width: int | None = None
        """That of the encoder's own vectors."""
        self._probes: dict[str, Vectors] | None = None
        """Some texts, with the encoder's own vectors for them."""
        self._lock = threading.RLock()

    @property
    def dim(self) -> int:
        if self._dim is None and self._width is None:
            self._probed()
        if (dim := self._dim or self._width) is None:
            raise DataError(f"cannot find the width of '{self.name}', which fails on {quoted(PROBES[0])}; pass dim=")
        if dim > limits.DIM:
            raise DataError(f"'{self.name}' has width {dim:,}, over the limit of {limits.DIM:,}; pass dim=")
        return dim

    def embed(self, texts: Any) -> Vectors:
        return self._embed(texts, as_probes=False)

    def embed_literals(self, texts: Sequence[str]) -> Vectors:
        """Some of them become probes: a function may differ from another only on the texts that it is meant for."""
        return self._embed(texts, as_probes=self.kind == "function")

    def _embed(self, texts: Any, as_probes: bool) -> Vectors:
        if isinstance(texts, str):
            raise TypeError("embed takes a list of texts, not one text")
        if not (wanted := list(texts)):
            return np.zeros((0, self.dim), np.float32)
        probes, rows = self._probed(), {text: row for row, text in enumerate(dict.fromkeys(wanted))}
        distinct = list(rows)
        raw = np.concatenate([self._encode(distinct[at : at + _BATCH]) for at in range(0, len(distinct), _BATCH)])
        with self._lock:
            # With nothing else to go by, as for a model of images, the probes are some of the first inputs.
            if (as_probes and probes.keys() <= set(PROBES)) or not probes:
                telling = [row for row, vector in enumerate(raw) if np.ptp(vector)]
                chosen = telling[:: max(1, len(telling) // _OWN_PROBES)][:_OWN_PROBES]
                probes.update((distinct[row], raw[row].copy()) for row in chosen)
        return fit(raw, self.dim)[[rows[text] for text in wanted]]

    def _fill(self, texts: list[str], vectors: Vectors) -> None:
        vectors[:] = self.embed(texts)

    def _probed(self) -> dict[str, Vectors]:
        """At first the usual probes, if the encoder can tell them apart."""
        with self._lock:
            if self._probes is None:
                self._probes = {}
                if self.kind == "model":
                    self._probes.update(zip(PROBES, self._encode(list(PROBES), quietly=True), strict=True))
                    return self._probes
                with contextlib.suppress(DataError):
                    raw = self._encode(list(PROBES), quietly=True)
                    if np.ptp(raw, axis=1).all() and len(np.unique(raw, axis=0)) == len(raw):
                        self._probes.update(zip(PROBES, raw, strict=True))
            return self._probes

    def identity(self) -> dict[str, Any]:
        record = {"name": self.model_id, "prompt": self._prompt, "given": True}
        with self._lock:
            if self.kind == "function":
                return record | {"sketched": True, "probes": self._described(self._probed(), sketched=True)}
            return record | {"revision": self._revision(), "probes": self._described(self._probed(), sketched=False)}

    def identity_like(self, expected: dict[str, Any]) -> dict[str, Any]:
        """A function may take paths, some of which are gone. It is judged by the probes that it can still embed."""
        texts, found = list(expected.get("probes", ())), {}
        try:
            found = dict(zip(texts, self._encode(texts, quietly=True), strict=True)) if texts else {}
        except DataError as error:
            for text in texts:
                with contextlib.suppress(DataError):
                    [found[text]] = self._encode([text], quietly=True)
            if not found:
                return {"fault": error.message}
        if not expected.get("probes") and expected.get("sketched"):
            if expected.get("name", self.model_id) != self.model_id:
                return {"fault": f"it was '{expected['name']}'"}
            self._warn(f"the build holds no probe to check '{self.name}' with, since it embedded no text")
        probes: dict[str, Any] = expected.get("probes", {}) if found else {}
        if self.kind == "function" and found:
            self._probes = found
        return {"probes": probes | self._described(found, sketched=bool(expected.get("sketched")))}

    def _described(self, probes: dict[str, Vectors], sketched: bool) -> dict[str, list[float]]:
        """A function's vectors may be sparse, so that their start says nothing. A sketch is a random projection."""
        if not probes:
            return {}
        vectors: Any = fit(np.stack(list(probes.values())), self.dim)
        if sketched:
            vectors = vectors @ np.stack([text_gaussian(f"sketch {n}", self.dim, np) for n in range(SKETCH_WIDTH)], 1)
        return {text: [float(f"{x:.6g}") for x in vector] for text, vector in zip(probes, vectors, strict=True)}

    def _revision(self) -> str | None:
        if os.path.isdir(self.model_id):
            return None
        loaded = getattr(self._given.model_card_data, "base_model_revision", None)
        snapshot = cached_snapshot(self.model_id, loaded) or cached_snapshot(self.model_id, None)
        return str(snapshot.name) if snapshot else None

    def _encode(self, texts: list[str], quietly: bool = False) -> Vectors:
        losses: list[int] = []
        try:
            if _is_model(self._given):
                with self._lock:
                    result, losses = encode_texts(self._given, texts, self._prompt)
            else:
                result = self._given([self._prompt + text for text in texts])
        except Exception as error:
            reason = printable(f"{type(error).__name__}: {error}".partition("\n")[0][:200])
            raise DataError(f"the encoder '{self.name}' failed with {reason}") from error
        for message in loss_warnings(self.name, texts, losses) if losses and not quietly else ():
            self._warn(message)
        return self._checked(result, texts)

    def _checked(self, result: Any, texts: list[str]) -> Vectors:
        if hasattr(result, "detach"):
            result = result.detach().float().cpu().numpy()
        try:
            raw = np.array(result.toarray() if hasattr(result, "toarray") else result, np.float32)
            got = f"an array of shape {raw.shape}"
        except (TypeError, ValueError, RuntimeError):
            raw, got = np.zeros(0, np.float32), f"a {type(result).__name__} that is no array of numbers"
        if raw.ndim != 2 or len(raw) != len(texts) or raw.shape[1] < 2:
            wanted = f"one row of at least 2 numbers for each of {len(texts):,} texts"
            raise DataError(f"the encoder '{self.name}' must give {wanted}, but gave {got}")
        if len(bad := np.flatnonzero(~np.isfinite(raw).all(1))):
            raise DataError(f"the encoder '{self.name}' gives {quoted(texts[bad[0]])} a vector that is not finite")
        if self._width not in (None, raw.shape[1]):
            raise DataError(f"the encoder '{self.name}' gave vectors of width {self._width}, and now of {raw.shape[1]}")
        self._width = raw.shape[1]
        return raw
