"""A value of a recursive type passes from the host, through a function that rebuilds it, and back."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

import sutra
from sutra.driver.results import json_text

FOLDER = Path(__file__).parent / "recursive"


def expression(k):
    total = {"Add": [{"Num": 2 * k}, {"Neg": {"Neg": {"Num": 3 * k}}}]}
    return {"Let": [[{"name": "é", "value": {"Neg": {"Num": k}}}], {"Add": [{"Var": "é"}, total]}]}


def tree(low, high, mirrored, chance, empty=None):
    if low >= high:
        return empty
    value = chance.randrange(low, high)
    sides = [tree(low, value, mirrored, chance, empty), tree(value + 1, high, mirrored, chance, empty)]
    return {"value": value, "left": sides[mirrored], "right": sides[not mirrored]}


@pytest.mark.parametrize("path", sorted(FOLDER.glob("expressions.*")), ids=lambda path: path.suffix)
def test_declared_types(path):
    program = sutra.compile(path, backend="native")
    assert program.map("double", [expression(1), {"Num": 4}]) == [expression(2), {"Num": 8}]
    with pytest.raises(sutra.RunError, match=r"argument .* of 'double': expected .*\"Neg\""):
        program.call("double", {"Neg": {"Minus": 1}})


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*trees.*")), ids=lambda path: path.name)
def test_dicts_of_any_depth(path):
    empty = "nil" if path.suffix == ".erl" else None
    result = sutra.compile(path, backend="interpreter").call("mirror", tree(0, 60, False, random.Random(1)))
    assert result == tree(0, 60, True, random.Random(1), empty)


def test_the_tensor_graph_and_the_shipped_program(tmp_path):
    program = sutra.compile(FOLDER / "expressions.ml", entry="double", backend="torch", embedding="random")
    assert program.map("double", [expression(1), {"Var": "x"}]) == [expression(2), {"Var": "x"}]
    program.save(tmp_path)
    command = [sys.executable, tmp_path / "program.py", json.dumps(expression(1))]
    assert json.loads(subprocess.run(command, capture_output=True, check=True).stdout) == expression(2)


def test_a_deep_value_needs_no_recursion_in_the_host():
    deep = {"Num": 21}
    for _ in range(20_000):
        deep = {"Neg": deep}
    result, depth = sutra.compile(FOLDER / "expressions.ml").call("double", deep), 0
    with pytest.raises(sutra.RunError, match="nests too deeply to be written out"):
        json_text(result)
    while "Neg" in result:
        result, depth = result["Neg"], depth + 1
    assert (depth, result) == (20_000, {"Num": 42})


def test_a_value_that_holds_itself(tmp_path):
    (path := tmp_path / "ring.ts").write_text("function main() { const a: any = { n: 1 }; a.self = a; return a; }")
    ring = sutra.compile(path).call("main")
    assert (ring["n"], ring["self"] is ring) == (1, True)
    argument = {}
    argument["Neg"] = argument
    with pytest.raises(sutra.RunError, match="expected a value that does not hold itself"):
        sutra.compile(FOLDER / "expressions.ml").call("double", argument)
