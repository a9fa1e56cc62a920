"""Embedding text where Sutra is not installed. It gives what `sutra.substrates` gives."""

from __future__ import annotations

import warnings
from typing import Any

import torch
from torch import Tensor

from sutra.substrates.encoder import (
    accepts_changes,
    check_encoder,
    encode_texts,
    load_model,
    loss_warnings,
    revision_to_load,
)
from sutra.substrates.gaussian import text_gaussian


def embed_texts(program: Any, texts: list[str]) -> Tensor:
    """One unit row per text. The model is loaded on first use."""
    kind, model, dim = (program._stored["metadata"][key] for key in ("kind", "model_id", "dim"))
    prompt = program._stored["metadata"].get("prompt", "")
    match kind:
        case "random":
            raw = torch.stack([text_gaussian(prompt + text, dim, torch) for text in texts])
        case "model":
            raw, losses = encode_texts(checked_model(program), texts, prompt)
            for message in loss_warnings(model, texts, losses):
                warnings.warn(message, stacklevel=2)
        case _:
            raise ValueError(f"this module cannot embed text with '{model}' by itself; pass a vector")
    mean = torch.tensor(program._stored["metadata"].get("mean", 0.0))  # The vocabulary's, with --subtract-mean.
    return torch.nn.functional.normalize(unit_rows(raw, dim) - mean, dim=-1)


def unit_rows(raw: Any, dim: int) -> Tensor:
    """Each row centred on the mean of its own components, cut or padded to `dim`, and normalised."""
    rows = torch.as_tensor(raw, dtype=torch.float64)
    centred = torch.nn.functional.pad(rows - rows.mean(-1, keepdim=True), (0, dim - rows.shape[-1]))
    return torch.nn.functional.normalize(centred, dim=-1)


def checked_model(program: Any) -> Any:
    """The model that the program was built with, on its device. It is kept apart, so that the module still pickles."""
    metadata, device, accept = program._stored["metadata"], program._like.device, accepts_changes()
    name, expected = metadata["model_id"], metadata.get("encoder", {})
    loaded = vars(checked_model).setdefault("models", {})
    if (key := (name, expected.get("revision"), device)) not in loaded:
        model = load_model(name, revision_to_load(name, expected.get("revision"), accept), device)
        if probes := list(expected.get("probes", ())):
            raw = encode_texts(model, probes, metadata.get("prompt", ""))[0]
            found = dict(zip(probes, unit_rows(raw, metadata["dim"]).tolist(), strict=True))
            if doubt := check_encoder(name, expected, {"probes": found}, accept):
                warnings.warn(doubt, stacklevel=2)
        loaded[key] = model
    return loaded[key]
