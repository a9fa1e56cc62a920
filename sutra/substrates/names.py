"""From the name that a user gives to a substrate."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from pathlib import Path

from sutra.base.diagnostics import DataError, Diagnostic, did_you_mean
from sutra.substrates.builtin import NoSubstrate, RandomSubstrate
from sutra.substrates.cache import Cache, file_stamp
from sutra.substrates.cached import CachedSubstrate, Encoder
from sutra.substrates.model import ModelEncoder
from sutra.substrates.substrate import Substrate
from sutra.substrates.words import WordEncoder

MODELS = {
    "all-minilm": ("sentence-transformers/all-MiniLM-L6-v2", 384),
    "esm2": ("facebook/esm2_t6_8M_UR50D", 320),
    "mxbai-embed-large": ("mixedbread-ai/mxbai-embed-large-v1", 1024),
    "nomic-embed-text": ("nomic-ai/nomic-embed-text-v1.5", 768),
}
"""The hub identifier and the width of each model that has a short name."""

_WIDTHS = dict(MODELS.values())
_HUB_ID = re.compile(r"(\w[\w.-]*/)?\w[\w.-]*(?<!\.txt)(?<!\.vec)", re.ASCII)


def _print_warning(message: str) -> None:
    print(Diagnostic("warning", message), file=sys.stderr)


def open_substrate(
    name: str,
    dim: int | None = None,
    *,
    trust_remote_code: bool = False,
    base: Path | None = None,
    warn: Callable[[str], None] = _print_warning,
) -> Substrate:
    """The substrate called `name`, at width `dim` or its own. No model is loaded until one is needed.

    A relative path is looked up in the folder `base`, then in the working directory. `warn` is told of texts that
    the model cannot read in full.
    """
    if name == "random":
        return RandomSubstrate(dim)
    if name == "none":
        return NoSubstrate(dim)
    hint = did_you_mean(name, [*MODELS, "random", "none"])
    encoder: Encoder
    if name not in MODELS and (path := _find(name, base)):
        encoder = ModelEncoder(name, str(path), trust_remote_code) if path.is_dir() else WordEncoder(path)
        try:
            stamp = file_stamp(path)
        except OSError as error:
            raise DataError(f"cannot read the embedding {name!r}: {error.strerror}") from None
    elif _HUB_ID.fullmatch(name):
        model_id = MODELS[name][0] if name in MODELS else name
        encoder = ModelEncoder(name, model_id, trust_remote_code, "" if name in MODELS else hint)
        dim, stamp = dim or _WIDTHS.get(model_id), ""
    else:
        raise DataError(
            f"cannot find the embedding {name!r}: there is no such file or folder{hint or '.'} "
            "To run without a model, use --embedding random"
        )
    return CachedSubstrate(name, encoder, Cache(encoder.model_id, stamp), dim, warn)


def _find(name: str, base: Path | None) -> Path | None:
    candidates = (os.path.join(folder, os.path.expanduser(name)) for folder in (base or "", "") if name)
    return next((Path(os.path.realpath(path)) for path in candidates if os.path.exists(path)), None)
