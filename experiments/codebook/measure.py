"""Builds `nearest.su` over a word list, and times its emitted module on queries of known difficulty."""

import shutil
import statistics
import time
from pathlib import Path
from unittest import mock

import torch
from torch.nn.functional import normalize, pad

import sutra
from sutra.backends.torch.runtime.search import open_index
from sutra.base.layout import SYNTHETIC
from sutra.codebook import index, read_codebook

BREADTHS = (10, 32, 64, 128, 256, 512)
TIMED_QUERIES = 100


def build(words, folder, **options):
    """The stored program, with an index whatever its size, and what building it cost."""
    (folder / "words.txt").write_text("\n".join(words), encoding="utf-8")
    source = shutil.copy(Path(__file__).with_name("nearest.su"), folder)
    with mock.patch.object(index, "INDEXED_FROM", 0):
        start = time.process_time()
        program = sutra.compile(source, **options)
        compiled = time.process_time()
        program.save(folder / "build")
    saved = time.process_time()
    book = read_codebook(folder / "build" / "program.sdb")
    costs = {"compile_seconds": compiled - start, "index_seconds": saved - compiled}
    return sutra.load(folder / "build"), costs | {"vector_bytes": book.vectors.nbytes, "index_bytes": len(book.index)}


def noisy(vectors, cosine, count, generator):
    """Queries at exactly `cosine` to a random row each, off in a random direction."""
    targets = vectors[torch.randint(len(vectors), (count,), generator=generator)]
    noise = torch.randn(targets.shape, generator=generator)
    noise = normalize(noise - (noise * targets).sum(-1, keepdim=True) * targets, dim=-1)
    return cosine * targets + (1 - cosine**2) ** 0.5 * noise


def _recall(rows, queries, vectors, best):
    """The share of answers that are as near as exact search's. Words with one embedding are all right."""
    return float(((vectors[rows] * queries).sum(-1) >= best - 1e-5).double().mean())


def _interleaved(calls, queries):
    """The median CPU time of one query, for each of `calls`."""
    times = {name: [] for name in calls}
    for query in queries[:TIMED_QUERIES]:
        for name, call in calls.items():
            start = time.process_time()
            call(query)
            times[name].append(time.process_time() - start)
    return {name: statistics.median(taken) for name, taken in times.items()}


def measure(program, unseen, count, seed):
    """For each kind of query: the module with and without its index, and the bare index at each breadth."""
    stored, generator = program.module._stored, torch.Generator().manual_seed(seed)
    vectors, searcher = stored["vectors"], open_index(stored, "")
    breadth, row_of = searcher.ef, {text: row for row, text in enumerate(stored["strings"])}
    kinds = {f"cosine {cosine:g}": noisy(vectors, cosine, count, generator) for cosine in (1, 0.7, 0.35)}
    kinds["other words"] = program.embed(unseen[:count])[:, :-SYNTHETIC]

    def through(chosen):
        def call(query):
            stored["searcher"] = chosen
            return program.module.main(query)

        return call

    results = {}
    for kind, queries in kinds.items():
        best = torch.cat([(part @ vectors.T).amax(-1) for part in queries.split(256)])
        curve = []
        for tried in BREADTHS:
            searcher.set_ef(tried)
            rows = searcher.knn_query(queries.numpy(), num_threads=1)[0][:, 0].astype("int64")
            seconds = _interleaved({"bare": lambda query: searcher.knn_query(query.numpy())}, queries)["bare"]
            curve.append({"breadth": tried, "seconds": seconds, "recall": _recall(rows, queries, vectors, best)})
        searcher.set_ef(breadth)
        seconds = _interleaved({"exact": through(None), "indexed": through(searcher)}, pad(queries, (0, SYNTHETIC)))
        stored["searcher"] = searcher
        rows = [row_of[text] for text in program.map("main", queries)]
        results[kind] = {"seconds": seconds, "recall": _recall(rows, queries, vectors, best), "curve": curve}
    return results
