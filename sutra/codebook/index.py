"""Builds the HNSW index of a large codebook. `sutra.backends.torch.runtime.search` queries it."""

from __future__ import annotations

import hashlib
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

INDEXED_FROM = 10_000
"""With fewer strings, exact search is as fast. docs/reference/codebook.md has the measurement."""

_LINKS = 16
_BUILD_BREADTH = 200
_SAME = 1e-5
"""A model gives one text's embedding with differences of about 1e-7."""


def distinct_rows(vectors: NDArray[Any]) -> NDArray[np.intp]:
    """The first row of each set of equal ones, such as "Bill" and "bill" to an uncased model.

    Many copies of a point use up each other's links, which can cut the graph.
    """
    return np.unique(first_equal_rows(vectors))


def first_equal_rows(vectors: NDArray[Any]) -> NDArray[np.intp]:
    """For each row, the first that equals it."""
    order = np.argsort(vectors @ np.cos(np.arange(vectors.shape[1]) ** 2.0), kind="stable")
    starts = np.ones(len(order), bool)
    for at in range(1, len(order), 4096):
        block = vectors[order[at - 1 : at + 4096]]
        starts[at : at + 4096] = np.abs(np.diff(block, axis=0)).max(axis=1) > _SAME
    firsts = np.empty_like(order)
    firsts[order] = np.minimum.reduceat(order, np.flatnonzero(starts))[np.cumsum(starts) - 1]
    return firsts


def build_index(vectors: NDArray[Any]) -> bytes:
    """An index of unit rows, behind its checksum; or nothing, where hnswlib is missing."""
    try:
        import hnswlib
    except ImportError:
        return b""
    from tqdm import tqdm

    rows = distinct_rows(vectors)
    index = hnswlib.Index("ip", vectors.shape[1])
    index.init_index(len(rows), M=_LINKS, ef_construction=_BUILD_BREADTH, random_seed=0)
    with tqdm(total=len(rows), desc="indexing", unit="text", disable=None, leave=False) as progress:
        for part in np.split(rows, range(1000, len(rows), 1000)):
            index.add_items(vectors[part], part, num_threads=1)  # Threads would give another graph each time.
            progress.update(len(part))
    with tempfile.TemporaryDirectory() as folder:
        index.save_index(str(path := Path(folder, "index")))
        data = path.read_bytes()
    if len(data) != index.index_file_size():  # hnswlib does not report a full disk
        return b""
    digest = hashlib.sha256(np.ascontiguousarray(vectors).data)
    digest.update(data)
    return digest.digest() + data
