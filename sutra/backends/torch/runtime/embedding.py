"""Embedding text where Sutra is not installed. It gives what `sutra.substrates` gives."""

from __future__ import annotations

from typing import Any

import torch
from torch import Tensor

from sutra.substrates.gaussian import text_gaussian


def embed_texts(program: Any, texts: list[str]) -> Tensor:
    """One unit row per text. The model is loaded on first use."""
    kind, model, dim = (program._stored["metadata"][key] for key in ("kind", "model_id", "dim"))
    match kind:
        case "random":
            raw = torch.stack([text_gaussian(text, dim, torch) for text in texts])
        case "model":
            from sentence_transformers import SentenceTransformer

            encoder = program._stored["encoder"] = program._stored.get("encoder") or SentenceTransformer(model).float()
            raw = torch.as_tensor(encoder.encode(texts, prompt=""), dtype=torch.float64)
        case _:
            raise ValueError(f"this module cannot embed text with '{model}' by itself; pass a vector")
    centred = torch.nn.functional.pad(raw - raw.mean(-1, keepdim=True), (0, dim - raw.shape[-1]))
    mean = torch.tensor(program._stored["metadata"].get("mean", 0.0))  # The vocabulary's, with --subtract-mean.
    return torch.nn.functional.normalize(torch.nn.functional.normalize(centred, dim=-1) - mean, dim=-1)
