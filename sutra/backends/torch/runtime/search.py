"""The nearest of very many strings, through an HNSW index. This is host code, so it serves only returned results."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

from sutra.codebook.reader import is_index_of, read_index


def open_index(stored: dict[str, Any], file: str, breadth: int = 96) -> Any:
    """The stored index, or None if it is missing or damaged, or hnswlib is."""
    import tempfile

    try:
        import hnswlib

        data = stored["index"] if "index" in stored else read_index(Path(file).with_suffix(".sdb"))
        # hnswlib loads a damaged index without complaint, and then crashes the process.
        if not is_index_of(data, stored["vectors"].numpy()):
            return None
        index = hnswlib.Index("ip", stored["vectors"].shape[1])
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "index").write_bytes(memoryview(data)[32:])
            index.load_index(str(Path(folder, "index")))
    except ImportError:
        warnings.warn(
            "without hnswlib the search among so many texts is exact, but slow: pip install hnswlib", stacklevel=2
        )
        return None
    except (OSError, RuntimeError):
        return None
    index.set_ef(breadth)  # Loading resets it to 10.
    return index


def search(program: Any, vectors: Tensor, query: Tensor, file: str, weak: float = 0.55) -> Tensor:
    """For each query, the row of `vectors` with the highest cosine.

    The graph gives a noisy query little to climb, so a match with a cosine under `weak` is searched for exactly.
    """
    stored = program._stored
    traced = torch.compiler.is_compiling() or torch.func.debug_unwrap(query) is not query
    if not traced and "searcher" not in stored:
        stored["searcher"] = open_index(stored, file)
    if traced or stored["searcher"] is None or not query.numel():
        return (query @ vectors.mT).argmax(-1)
    rows = query.detach().reshape(-1, query.shape[-1])
    unit = (
        torch.nn.functional.normalize(rows.double(), dim=-1, eps=1e-300).float().nan_to_num(0.0, 0.0, 0.0).cpu().numpy()
    )
    labels, distances = stored["searcher"].knn_query(unit, num_threads=torch.get_num_threads())
    best = torch.as_tensor(labels[:, 0].astype("int64"), device=query.device)
    if len(unsure := (1 - distances[:, 0] < weak).nonzero()[0]):
        for part in torch.split(torch.as_tensor(unsure, device=query.device), 256):  # bounds the table of cosines
            best[part] = (rows[part] @ vectors.mT).argmax(-1)
    return best.view(query.shape[:-1])
