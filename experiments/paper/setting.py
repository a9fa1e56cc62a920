"""The substrates, their vocabularies, and compiling a program over one."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch

import sutra

_HERE = Path(__file__).parent

MPNET = "all-mpnet-base-v2"
MXBAI = "mxbai-embed-large"
TEXT_MODELS = ("all-minilm", MPNET)
MODELS = ("all-minilm", "esm2", MPNET)
UNCENTRED_ESM = "esm2-uncentred"

_OPTIONS: dict[str, dict[str, Any]] = {
    MPNET: {"embedding": f"sentence-transformers/{MPNET}"},
    "esm2": {"subtract_mean": True},
    UNCENTRED_ESM: {"embedding": "esm2"},
    "nomic-embed-text": {"subtract_mean": True},  # as in the paper
}


def options_of(name: str) -> dict[str, Any]:
    return {"embedding": name, **_OPTIONS.get(name, {})}


def is_protein_model(name: str) -> bool:
    return options_of(name)["embedding"] == "esm2"


def vocabulary(name: str) -> list[str]:
    """The 84 entries that results are reported on."""
    return (_HERE / "data" / ("peptides.txt" if is_protein_model(name) else "nouns.txt")).read_text().split()


def categories() -> dict[str, list[str]]:
    lines = (line.split(":") for line in (_HERE / "data" / "categories.txt").read_text().splitlines())
    return {name.replace("_", " "): [word.replace("_", " ") for word in words.split()] for name, words in lines}


def compile_over(file: str, name: str, texts: Sequence[str] | None = None, **options: Any) -> sutra.Program:
    """A file of `programs/`, with `texts` (or the substrate's vocabulary) beside it as `vocabulary.txt`."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "vocabulary.txt").write_text("\n".join(texts or vocabulary(name)), encoding="utf-8")
        source = shutil.copy(_HERE / "programs" / file, folder)
        return sutra.compile(source, device="cpu", **options_of(name), **options)


def distinct(rng: np.random.Generator, among: int, *shape: int) -> torch.Tensor:
    """Indices below `among`, with no repeat along the last axis."""
    return torch.from_numpy(rng.random((*shape[:-1], among)).argsort(-1)[..., : shape[-1]])


def share(hits: torch.Tensor) -> float:
    return float(hits.double().mean())
