"""Naming a vector by the program's own texts."""

from __future__ import annotations

from typing import Any

from sutra.backends.torch.runtime.arguments import as_vector


def nearest_string(program: Any, vector: Any) -> tuple[str, float] | None:
    """Of the program's strings, if it has any, the one with the highest cosine to `vector`, and that cosine."""
    if not program._stored["strings"]:
        return None
    vectors, query = program._stored["vectors"], as_vector(program, vector).detach().float().cpu()
    if query.ndim != 1:
        raise ValueError(f"expected one vector, got a tensor of rank {query.ndim}")
    cosines = vectors @ (query[:-100] / (float(query.double().norm()) or 1))
    best = int(cosines.argmax())
    return program._stored["strings"][best], float(cosines[best])
