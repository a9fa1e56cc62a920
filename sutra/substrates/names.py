"""From the name that a user gives to a substrate."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sutra.base.diagnostics import DataError, Diagnostic, did_you_mean
from sutra.substrates.builtin import NoSubstrate, RandomSubstrate
from sutra.substrates.cache import file_stamp
from sutra.substrates.encoder import accepts_changes, check_encoder, revision_to_load
from sutra.substrates.given import IN_PYTHON, GivenSubstrate
from sutra.substrates.identified import ModelSubstrate, WordSubstrate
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
    revision: str | None = None,
    device: Any = None,
    expected: dict[str, Any] | None = None,
    accept_changed: bool = False,
    prompt: str = "",
    given: object = None,
) -> Substrate:
    """The substrate called `name`, at width `dim` or its own. No model is loaded until one is needed.

    A relative path is looked up in the folder `base`, then in the working directory. `warn` is told of texts that
    the model cannot read in full. `revision` is that of a hub model, and `device` is where a model runs (default:
    the CPU, until many texts come at once). `expected` is an earlier `identity()`: another encoder is an error, or with
    `accept_changed` a warning. `prompt` goes before every text. `given` is a function or a loaded model, to use in
    place of the encoder called `name`.
    """
    accept = accept_changed or accepts_changes()
    substrate: Substrate
    if given is None:
        revision = revision_to_load(_model_id(name), revision, accept) if expected and revision else revision
        substrate = _named(name, dim, trust_remote_code, base, warn, revision, device, prompt)
    else:
        substrate = GivenSubstrate(given, dim, prompt, warn)
        if not expected and name != substrate.model_id:
            raise DataError(f"this build is for the embedding {name!r}, so '{substrate.name}' cannot stand in for it")
    if expected:
        try:
            doubt = check_encoder(substrate.name, expected, substrate.identity_like(expected), accept)
        except ValueError as error:
            raise DataError(str(error)) from None
        if doubt:
            warn(doubt)
    return substrate


def _model_id(name: str) -> str:
    return MODELS[name][0] if name in MODELS else name


def _named(
    name: str,
    dim: int | None,
    trust_remote_code: bool,
    base: Path | None,
    warn: Callable[[str], None],
    revision: str | None,
    device: Any,
    prompt: str,
) -> Substrate:
    if name.startswith(IN_PYTHON):
        raise DataError(
            f"the encoder is the Python object {name.removeprefix(IN_PYTHON)!r}, which a build cannot hold; "
            "give it again, as in sutra.load(folder, embedding=...)"
        )
    hint = did_you_mean(name, [*MODELS, "random", "none"])
    path = None if name in (*MODELS, "random", "none") else _find(name, base)
    if revision is not None and (path or name in ("random", "none")):
        raise DataError(f"only a model from the hub has a revision, and the embedding {name!r} is not one")
    if name == "random":
        return RandomSubstrate(dim, prompt)
    if name == "none":
        return NoSubstrate(dim)
    if path:
        try:
            if path.is_dir():
                encoder = ModelEncoder(name, str(path), trust_remote_code, device=device, prompt=prompt)
                return ModelSubstrate(encoder, file_stamp(path), dim, warn)
            if prompt:
                raise DataError(f"a prompt is for a model, and the embedding {name!r} is a file of word vectors")
            return WordSubstrate(name, WordEncoder(path), dim, warn)
        except OSError as error:
            raise DataError(f"cannot read the embedding {name!r}: {error.strerror}") from None
    if _HUB_ID.fullmatch(name):
        hint = "" if name in MODELS else hint
        encoder = ModelEncoder(name, _model_id(name), trust_remote_code, hint, revision, device, prompt)
        return ModelSubstrate(encoder, "", dim or _WIDTHS.get(_model_id(name)), warn)
    raise DataError(
        f"cannot find the embedding {name!r}: there is no such file or folder{hint or '.'} "
        "To run without a model, use --embedding random"
    )


def _find(name: str, base: Path | None) -> Path | None:
    candidates = (os.path.join(folder, os.path.expanduser(name)) for folder in (base or "", "") if name)
    return next((Path(os.path.realpath(path)) for path in candidates if os.path.exists(path)), None)
