"""What tells one encoder from another: the record that a build stores, and its short form for a source file."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any

PROBES = (
    "Where is the refund for my order?",
    "MKVLAAGIVG 42 Größe 東京",
    " ".join(f"line {n}" for n in range(300)),  # Longer than most models read, so that it shows where they stop.
)
"""Trained sources hold the start of these texts' embeddings, so they must never change."""
SKETCH_WIDTH = _MARKED = 8
_SKETCHES = "sketches:"
_DIGEST = "sha256:"


def mark_of(identity: dict[str, Any]) -> str:
    """`identity` on one line: the option `encoder`."""
    if "sha256" in identity:
        return f"{_DIGEST}{identity['sha256']}"
    if identity.get("sketched"):
        pairs = [[PROBES.index(text) if text in PROBES else text, its] for text, its in identity["probes"].items()]
        return f"{_SKETCHES}{json.dumps(pairs, separators=(',', ':'))}"
    return "; ".join(" ".join(f"{x:.5g}" for x in identity["probes"][text][:_MARKED]) for text in PROBES)


def from_mark(mark: str) -> dict[str, Any]:
    """As much of an identity as `mark` has. A damaged mark gives one that no encoder has."""
    with suppress(ValueError, TypeError, IndexError, RecursionError):
        if mark.startswith(_SKETCHES):
            pairs = json.loads(mark.removeprefix(_SKETCHES))
            probes = {key if isinstance(key, str) else PROBES[key]: list(map(float, its)) for key, its in pairs}
            return {"sketched": True, "probes": probes}
        vectors = [[float(x) for x in part.split()] for part in mark.split(";")]
        return {"probes": dict(zip(PROBES, vectors, strict=True))}
    return {"sha256": mark.removeprefix(_DIGEST)}
