"""Python values to tensors and back, and how they are read and printed."""

import json
import re
from types import SimpleNamespace

import pytest
import torch

from sutra.backends.torch.runtime.embedding import embed_texts
from sutra.backends.torch.runtime.failing import Failure, check
from sutra.backends.torch.runtime.packing import pack, unpack
from sutra.backends.torch.runtime.printing import parse_argument, reported, show, to_json
from sutra.backends.torch.runtime.strings import nearest_string
from sutra.substrates import open_substrate

PROGRAM = SimpleNamespace(
    _like=torch.zeros(0),
    _buffers={"_like": torch.zeros(0)},
    _embed=None,
    _stored={
        "metadata": {"kind": "random", "model_id": "random", "dim": 2},
        "strings": ["east", "north"],
        "vectors": torch.eye(2),
    },
)
OPTION = ["variant", ["None", 0], ["Some", 1, "int"], ["Pair", 5, "text", ["list", "bool"]]]
POINT = ["record", "Point", ["x", "int"], ["name", "text"], ["nothing", "unit"]]
U64 = ["int", "u64", 0, 2**64 - 1]


@pytest.mark.parametrize(
    ("shape", "values"),
    [
        ("int", [0, 2**63 - 1, -(2**63)]),
        (U64, [2**64 - 1, 3]),
        ("number", [0.1, float("inf")]),
        ("bool", [True, False]),
        ("truth", [True, False, 0.25]),
        ("complex", [1 - 2j]),
        ("char", ["é", "😀"]),
        ("text", ["", "größe 世界"]),
        ("unit", [None, None]),
        (["tuple", "int", ["tuple"], "text"], [(1, (), "a"), (2, (), "")]),
        (POINT, [{"x": 1, "name": "a", "nothing": None}]),
        (OPTION, ["None", {"Some": 9}, {"Pair": ["ab", [True]]}, {"Some": -1}]),
        (["list", OPTION], [[], ["None", {"Some": 2}]]),
        (["list", ["list", "text"]], [[["a", "bcd"], []], [], [[""]]]),
        (["list", "unit"], [[None, None], []]),
        (["list", ["record", "R", ["u", "unit"]]], [[{"u": None}]]),
        (["array", 2, "int"], [[1, 2], [3, 4]]),
    ],
)
def test_values_come_back_as_they_went_in(shape, values):
    for rows in (values, values[:1], []):
        assert repr(unpack(shape, pack(PROGRAM, shape, rows), len(rows))) == repr(rows)


@pytest.mark.parametrize(
    ("shape", "value", "message"),
    [
        ("int", 2**63, "fits 64 bits"),
        pytest.param("int", 10**5000, "far larger", id="huge"),
        ("int", 1.5, "got 1.5"),
        ("int", True, "got True"),
        (U64, -1, "fits u64"),
        ("number", "1", "a number"),
        ("bool", 0, "1 or -1"),
        ("bool", 0.4, "1 or -1"),
        ("char", "ab", "one character"),
        ("text", 7, "expected text"),
        ("vector", [1, 2, 3], "width 2 or 102, got width 3"),
        ("vector", [[1, 2]], "rank 1"),
        (["tensor", 2], [[1], [1, 2]], "array of numbers"),
        (["tuple", "int"], [1, 2], "a tuple of 1"),
        (POINT, {"x": 1}, "x, name, nothing"),
        (OPTION, "Some", '"None" or {"Some": ...}'),
        (["list", "char"], "ab", "a list"),
        (["array", 2, "int"], [1], "a list of 2"),
    ],
)
def test_wrong_values_are_refused(shape, value, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        pack(PROGRAM, shape, [value])


def vector(*entries, real=0.0):
    return torch.tensor([*entries, real] + [0.0] * 99)


@pytest.mark.parametrize(
    ("shape", "value", "text"),
    [
        ("number", 15.0, "15"),
        ("number", -0.0, "0"),
        ("number", 0.1 + 0.2, "0.30000000000000004"),
        ("truth", 0.0, "unknown"),
        ("truth", False, "false"),
        ("truth", 0.25, "0.25"),
        ("complex", 1.5 - 2j, "1.5 - 2i"),
        ("text", 'a "b"', 'a "b"'),
        (["list", "text"], ["a", "é"], '["a", "é"]'),
        (["tensor", 2], torch.tensor([[0.1, 2], [1 / 3, 3.4028235e38]]), "[[0.1, 2], [0.33333334, 3.4028235e+38]]"),
        ("vector", vector(3, 4), "north (cosine 0.800)"),
        ("vector", vector(0, 0, real=0.1), "0.1"),
        (OPTION, {"Pair": ["a", [True]]}, 'Pair("a", [true])'),
    ],
)
def test_results_print(shape, value, text):
    assert show(lambda v: nearest_string(PROGRAM, v), shape, reported(shape, value)) == text


def test_json_has_the_shortest_float32():
    assert json.dumps(to_json({"v": (torch.tensor([0.1]), 2j)})) == '{"v": [[0.1], [0.0, 2.0]]}'


@pytest.mark.parametrize(
    ("shape", "word", "value"),
    [
        ("text", "12", "12"),
        ("int", "-12", -12),
        ("int", "1.5", "1.5"),
        ("truth", "Unknown", 0.0),
        ("complex", "1 + 2i", 1 + 2j),
        ("vector", "[1, 2.5]", [1, 2.5]),
        ("vector", "[urgent] help", "[urgent] help"),
        (OPTION, "None", "None"),
        (OPTION, '{"Some": 1}', {"Some": 1}),
    ],
)
def test_words_parse_by_shape(shape, word, value):
    assert repr(parse_argument(shape, word)) == repr(value)


def test_the_standalone_embedder_agrees_with_the_substrate():
    program = SimpleNamespace(_stored={"metadata": {"kind": "random", "model_id": "random", "dim": 33}})
    expected = torch.tensor(open_substrate("random", 33).embed(["owl", "größe"]))
    torch.testing.assert_close(embed_texts(program, ["owl", "größe"]).float(), expected)


def test_the_first_failing_row_is_named():
    with pytest.raises(Failure, match=r"^a\.su:3:4: error: second \(row 2\)$"):
        check(torch.tensor([0, 2, 1]), [("first", None), ("second", ("a.su", 3, 4, ""))])
