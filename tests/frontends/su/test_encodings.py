"""Level and circular encodings, n-grams and factorisation, against their definitions and TorchHD's functions."""

import numpy as np
import pytest
import torch

import sutra
from sutra.passes.vsa_to_tensor import ngrams

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # TorchHD's

BACKENDS = ["torch", "interpreter"]


@pytest.fixture(scope="module")
def torchhd():
    return pytest.importorskip("torchhd")


def compiled(source, dim=64, **options):
    return sutra.compile_source(source, embedding="none", dim=dim, **options)


def semantic(vectors):
    """The host is given a zero vector as the number 0."""
    vectors = torch.as_tensor(np.array(np.broadcast_arrays(*vectors), np.float32))
    assert not vectors[..., -100:].any()
    return vectors[..., :-100]


def cosines(rows):
    return rows @ rows.T / rows.shape[1]


@pytest.fixture(scope="module")
def families():
    source = "function tuple main() { return [random_signs(3), level_vectors(5), circular_vectors(8)]; }"
    return compiled(source, dim=16_000, backend="interpreter").call("main")


def test_the_cosines_of_signs_levels_and_phases(families):
    signs, levels, phases = map(semantic, families)
    assert all((rows.abs() == 1).all() for rows in (signs, levels, phases))
    apart = (torch.arange(8.0) - torch.arange(8.0)[:, None]).abs()
    expected = [torch.eye(3), 1 - apart[:5, :5] / 4, 1 - apart.minimum(8 - apart) / 4]
    torch.testing.assert_close([cosines(rows) for rows in (signs, levels, phases)], expected, atol=0.03, rtol=0)


def test_the_cosines_are_torchhds(families, torchhd):
    seeded = {"generator": torch.Generator().manual_seed(0)}
    theirs = torchhd.level(5, 16_000, **seeded), torchhd.circular(8, 16_000, **seeded)
    for ours, rows in zip(families[1:], theirs, strict=True):
        torch.testing.assert_close(cosines(semantic(ours)), cosines(rows.as_subclass(torch.Tensor)), atol=0.04, rtol=0)


ENCODERS = """
const levels = level_vectors(5);
trainable matrix phases = circular_vectors(6);
function tuple tables() { return [levels, phases]; }
function tuple one(number x) { return [encode_level(levels, x, -1, 3), encode_circular(phases, x, 3)]; }
function tuple listed(list<number> x) { return [encode_level(levels, x, -1, 3), encode_circular(phases, x, 3)]; }
function tuple dense(vector x) { return [encode_level(levels, x, -1, 3), encode_circular(phases, x, 3)]; }
"""


@pytest.mark.parametrize("backend", BACKENDS)
def test_numbers_are_encoded_as_torchhd_does(backend, torchhd):
    program, numbers = compiled(ENCODERS, backend=backend), [-7.0, -0.6, 0.1, 1.5, 2.9, 3.2, 40.0]
    theirs = torchhd.embeddings.Level(5, 64, low=-1, high=3), torchhd.embeddings.Circular(6, 64, period=3)
    for embedding, table in zip(theirs, program.call("tables"), strict=True):
        embedding.weight.data = semantic(table)
    expected = torch.stack([embedding(torch.tensor(numbers)) for embedding in theirs])
    assert torch.equal(semantic(program.map("one", numbers)).transpose(0, 1), expected)
    for function in ("listed", "dense"):
        forwards, backwards = map(semantic, program.map(function, [numbers, numbers[::-1]]))
        assert torch.equal(forwards, expected) and torch.equal(backwards.flip(1), expected)


def test_trainable_levels_get_gradients():
    source = """trainable matrix levels = level_vectors(3);
    function number main(vector x) { return sum(sum(encode_level(levels, x, 0, 2))); }"""
    module = compiled(source).module
    module(torch.tensor([[0.0, 2.0], [2.1, 1.9]])).sum().backward()
    assert module.levels.grad[:, 0].tolist() == [1, 0, 3]


TEXTS = ["a cab", "", "ab", "abc", "back\0 é😀Ā cab" * 3]
NGRAMS = """
function vector symbol(string c) { return ngrams(c, 1); }
function vector any_text(string text) { return ngrams(text, 3); }
function vector lettered(string text) { return ngrams(text, 3, "abcé "); }
function vector of_vectors(list<vector> symbols) { return ngrams(symbols, 3); }
"""


def trigrams(rows):
    return (rows[:-2].roll(2, -1) * rows[1:-1].roll(1, -1) * rows[2:]).sum(0)


def test_the_formula_of_trigrams_is_torchhds(torchhd):
    rows = torchhd.random(7, 64)
    assert torch.equal(trigrams(rows), torchhd.ngrams(rows, 3))


@pytest.mark.parametrize(
    ("backend", "table"), [("torch", 6**3), ("torch", 6**2), ("torch", 1), ("interpreter", 0)], ids=str
)
def test_ngrams_by_one_table_or_several(backend, table, monkeypatch):
    monkeypatch.setattr(ngrams, "LARGEST_TABLE", table * 164)
    program = compiled(NGRAMS, backend=backend)
    characters = sorted({*"".join(TEXTS)})
    symbols = dict(zip(characters, program.map("symbol", characters), strict=True))
    assert (cosines(semantic([*symbols.values()])) - torch.eye(len(symbols))).abs().max() < 0.5

    def expected(texts):
        return torch.stack([trigrams(semantic([*map(symbols.get, text or "a")])) for text in texts])

    assert torch.equal(semantic(program.map("any_text", TEXTS)), expected(TEXTS))
    assert torch.equal(semantic(program.map("of_vectors", [[*map(symbols.get, t)] for t in TEXTS])), expected(TEXTS))
    known = ["".join(c if c in "abcé " else "\0" for c in text) for text in TEXTS]
    assert torch.equal(semantic(program.map("lettered", TEXTS)), expected(known))
    assert torch.equal(semantic([program.call("lettered", text) for text in TEXTS]), expected(known))


def test_ngrams_of_a_long_text_go_piece_by_piece():
    program = compiled("function vector main(string text) { return ngrams(text, 2); }", dim=4096)
    long, ab, ba = program.map("main", ["ab" * 100, "ab", "ba"])
    assert torch.equal(long, 100 * ab + 99 * ba)


SCENES = """
const colours = random_signs(5);
const shapes = random_signs(12);
const places = random_signs(9);
function list<int> main(int a, int b, int c) {
    vector scene = colours[a] * shapes[b] * places[c] + 8 * random_vectors(1)[0];
    return factorize(scene, [colours, shapes, places]);
}"""


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_noisy_product_is_factorised(backend):
    rows = [[a % 5, 7 * a % 12, 4 * a % 9] for a in range(20)]
    assert compiled(SCENES, dim=1024, backend=backend).map("main", *zip(*rows, strict=True)) == rows


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("level_vectors(1)", "from 2 to"),
        ('encode_level(level_vectors(3), "a", 0, 1)', "expected a number, a list of them or a raw vector"),
        ("encode_circular(3, 1, 2)", "a list of candidates or a matrix"),
        ('ngrams("abc", 0)', "from 1 to 64"),
        ('ngrams("abc", 2, "")', "the alphabet is empty"),
        ('function vector main(string s) { return ngrams("abc", 2, s); }', "the alphabet must be known"),
        ("ngrams([1, 2], 2)", "expected a text, a list of full vectors or a matrix"),
        ("ngrams(zeros(3, 3), 2)", "lengths do not match"),
        ('factorize(embed("a"), [])', "one or more codebooks"),
        ('factorize(embed("a"), [zeros(2, 3)])', "lengths do not match"),
        ('factorize(embed("a"), random_signs(2))', "a list of candidates or a matrix"),
    ],
)
def test_refusals(su, case, words):
    su.refuses(case, words)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        ("encode_level(level_vectors(3), x / x, 0, 1)", "is NaN"),
        ("encode_level(level_vectors(3), vector_literal(1, x / x), 0, 1)", "is NaN"),
        ("encode_level(level_vectors(3), 1, x, x)", "below the high end"),
        ("encode_circular(circular_vectors(3), 1, x)", "a period above 0"),
        ("encode_circular(circular_vectors(3), 1 / x, 1)", "has no phase"),
    ],
)
def test_failures(su, result, words):
    su.fails(f"function T main<T>(number x) {{ return {result}; }}", words, 0.0)
