"""Random recursive programs keep their results, failures and gradients through the passes."""

import pytest
from control_support import compiled, interpreted, outcome, parse, run_passes
from random_recursions import ROWS, random_recursion

from sutra.passes.graphs import CallGraph

ROOMY = {"capacity": 100_000}


def close(actual, expected):
    if isinstance(expected, tuple | list):
        return len(actual) == len(expected) and all(map(close, actual, expected))
    return actual == (pytest.approx(expected, abs=1e-9) if isinstance(expected, float) else expected)


@pytest.mark.parametrize("seed", range(60))
def test_vsa_passes_keep_the_meaning(seed):
    module = parse(random_recursion(seed), **ROOMY)
    expected = interpreted(module, "f0", ROWS)
    for names in (["recursion-to-loop"], ["inline", "canonicalize", "cse", "dce", "limit-loops"]):
        assert interpreted(run_passes(module, *names), "f0", ROWS) == expected
    assert not CallGraph(module).cycles


@pytest.mark.parametrize("seed", range(100, 120))
def test_emitted_code_agrees_alone_and_in_a_batch(seed):
    text = random_recursion(seed)
    expected = interpreted(parse(text, **ROOMY), "f0", ROWS)
    host = compiled(parse(text, optimize=seed % 3 > 0, **ROOMY))
    assert close([outcome(lambda row=row: host.call("f0", row)) for row in ROWS], expected)
    passing = [(row, result) for row, result in zip(ROWS, expected, strict=True) if not isinstance(result, str)]
    if passing:
        rows, results = zip(*passing, strict=True)
        assert close(host.map("f0", list(zip(*rows, strict=True))), results)
