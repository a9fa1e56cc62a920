"""Search through the HNSW index gives exact search's answers, and survives whatever happens to the index."""

import json
import runpy
import sqlite3
import sys

import numpy as np
import pytest
import torch

import sutra
from experiments.codebook.__main__ import main as run_experiment
from experiments.codebook.measure import noisy
from sutra.codebook import index, read_codebook

WORDS = [f"word {n}" for n in range(600)]
SOURCE = """
matrix words = embed(load_lines("words.txt"));
function string main(vector query) { return nearest_string(query); }
function int size(vector query) { return string_length(nearest_string(query)); }
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "INDEXED_FROM", 500)
    (tmp_path / "words.txt").write_text("\n".join(WORDS))
    (tmp_path / "near.su").write_text(SOURCE)
    sutra.compile(tmp_path / "near.su", embedding="random", dim=96).save(tmp_path / "build")
    return tmp_path / "build"


def check_answers(folder, cosine=0.7):
    program, book = sutra.load(folder), read_codebook(folder / "program.sdb")
    queries = noisy(torch.tensor(book.vectors), cosine, 50, torch.Generator().manual_seed(0))
    expected = [book.strings[row] for row in (queries.numpy() @ book.vectors.T).argmax(1)]
    assert program.map("main", queries) == expected
    assert program.nearest_string(queries[0]) == program.call("main", queries[0]) == expected[0]
    return program


@pytest.mark.parametrize("cosine", [1, 0.7, 0.35])
def test_the_index_gives_the_exact_answers(folder, cosine):
    assert check_answers(folder, cosine).module._stored["searcher"].ef > 10


def test_only_a_returned_search_uses_the_index(folder):
    code = (folder / "program.py").read_text()
    assert code.count("search(self") == 1
    assert "search(self" in code.split("def main")[1].split("def ")[0]


def test_a_small_codebook_has_no_index(tmp_path):
    sutra.compile_source('function string main() { return nearest_string(embed("a")); }', embedding="random").save(
        tmp_path
    )
    assert read_codebook(tmp_path / "program.sdb").index == b""


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE search_index SET data = CAST(substr(data, 1, 200) || zeroblob(4000) || substr(data, 4201) AS BLOB)",
        "UPDATE search_index SET data = substr(data, 1, 999)",
        "UPDATE search_index SET data = 7",
        "DROP TABLE search_index",
    ],
)
def test_a_damaged_index_costs_only_time_and_is_rebuilt(folder, damage):
    whole = read_codebook(folder / "program.sdb").index
    with sqlite3.connect(folder / "program.sdb") as db:
        db.execute(damage)
    db.close()
    program = check_answers(folder)
    assert program.module._stored["searcher"] is None
    program.save(folder)
    assert read_codebook(folder / "program.sdb").index == whole


@pytest.mark.parametrize("installed", [True, False])
def test_the_emitted_file_alone_searches_with_or_without_hnswlib(folder, monkeypatch, installed):
    if not installed:
        monkeypatch.setitem(sys.modules, "hnswlib", None)
    module = runpy.run_path(str(folder / "program.py"))["Program"]()
    text = module(module._stored["vectors"][17])
    assert "".join(map(chr, text.items[: text.length])) == WORDS[17]
    assert (module._stored["searcher"] is not None) == installed


def test_odd_queries_go_to_exact_search(folder):
    program = sutra.load(folder)
    assert program.map("main", torch.tensor([0.0, torch.nan])[:, None].expand(2, 96)) == [WORDS[0]] * 2
    with pytest.raises(ValueError, match="width"):
        program.module.main(torch.ones(95))
    assert torch.vmap(program.module.main)(program.embed(WORDS[9:11])).length.tolist() == [6, 7]


def test_equal_rows_are_indexed_once():
    rows = np.random.default_rng(0).normal(size=(5, 8)).astype(np.float32)
    assert index.distinct_rows(rows[[0, 1, 0, 2, 1, 3]] + np.float32(1e-7) * np.arange(6)[:, None]).tolist() == [
        0,
        1,
        3,
        5,
    ]


def test_a_reduced_run_of_the_experiment(tmp_path):
    (tmp_path / "words").write_text("\n".join(f"w{n}" for n in range(320)))
    options = ["--words", tmp_path / "words", "--sizes", 100, 300, "--queries", 10, "--embedding", "random"]
    run_experiment([*map(str, options), "-o", str(tmp_path)])
    runs = json.loads((tmp_path / "codebook.json").read_text())
    assert {result["recall"] for run in runs for result in run["queries"].values()} == {1.0}
    assert (tmp_path / "codebook.png").stat().st_size > 0
