"""Exact search beside HNSW for `nearest_string`: build time, memory, latency and recall."""

import argparse
import json
import random
import tempfile
from pathlib import Path

import torch
from matplotlib.figure import Figure

from experiments.codebook.measure import build, measure


def plot(runs, path):
    figure = Figure(figsize=(11, 4.2), layout="constrained")
    by_size, by_breadth = figure.subplots(1, 2)
    sizes, largest = [run["words"] for run in runs], runs[-1]
    for kind, way, label in [
        ("cosine 0.7", "exact", "exact"),
        ("cosine 0.7", "indexed", "indexed, cosine 0.7"),
        ("cosine 0.35", "indexed", "indexed, cosine 0.35 (falls back)"),
    ]:
        by_size.loglog(sizes, [1e3 * run["queries"][kind]["seconds"][way] for run in runs], "o-", label=label)
    by_size.set(xlabel="words", ylabel="ms per call", title="The emitted module")
    for kind, result in largest["queries"].items():
        times, recalls = zip(*((1e3 * point["seconds"], point["recall"]) for point in result["curve"]), strict=True)
        by_breadth.semilogx(times, recalls, "o-", label=kind)
    by_breadth.axvline(1e3 * result["seconds"]["exact"], color="grey", linestyle="--", label="exact")
    title = f"The bare index, {largest['words']:,} words, breadth 10 to 512"
    by_breadth.set(xlabel="ms per query", ylabel="recall", title=title)
    by_size.legend()
    by_breadth.legend(loc="lower center")
    figure.savefig(path, dpi=90)


def main(argv=None):
    parser = argparse.ArgumentParser(prog="python -m experiments.codebook", description=__doc__)
    parser.add_argument("--words", type=Path, default="/usr/share/dict/american-english", help="Debian's wamerican")
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 1000, 3000, 10_000, 30_000, 100_000])
    parser.add_argument("--queries", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0, help="of the queries")
    parser.add_argument("--embedding", default="all-minilm")
    parser.add_argument("-o", "--output", type=Path, default="docs/measurements/results")
    arguments = parser.parse_args(argv)

    torch.set_num_threads(1)
    words = arguments.words.read_text(encoding="utf-8").split()
    random.Random(0).shuffle(words)
    unseen = words[max(arguments.sizes) :]
    if not unseen:
        parser.error(f"the list needs more than {max(arguments.sizes):,} words")
    random.Random(arguments.seed).shuffle(unseen)
    runs = []
    for size in sorted(arguments.sizes):
        with tempfile.TemporaryDirectory() as folder, torch.no_grad():
            program, costs = build(words[:size], Path(folder), embedding=arguments.embedding)
            queries = measure(program, unseen, arguments.queries, arguments.seed)
        runs.append({"words": size, **costs, "queries": queries})
        print(f"{size:,} words: {costs}", flush=True)
        for kind, result in queries.items():
            times = ", ".join(f"{way} {1e3 * seconds:.3f} ms" for way, seconds in result["seconds"].items())
            print(f"  {kind}: {times}, recall {result['recall']:.4f}", flush=True)
    arguments.output.mkdir(parents=True, exist_ok=True)
    (arguments.output / "codebook.json").write_text(json.dumps(runs, indent=1) + "\n")
    plot(runs, arguments.output / "codebook.png")


if __name__ == "__main__":
    main()
