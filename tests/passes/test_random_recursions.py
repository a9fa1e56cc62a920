"""Random recursive programs keep their results, failures and gradients through the passes."""

import itertools

import pytest

from sutra.backends.torch import add_signatures
from sutra.base.options import Options
from sutra.driver import ir
from sutra.passes.pipeline import default_pipeline
from sutra.passes.support.graphs import CallGraph
from tests.passes.control_support import compiled, interpreted, outcome, parse, run_passes
from tests.passes.random_recursions import ROWS, random_recursion

ROOMY = {"capacity": 100_000}


def close(actual, expected):
    if isinstance(expected, tuple | list):
        return len(actual) == len(expected) and all(map(close, actual, expected))
    return actual == (pytest.approx(expected, abs=1e-9) if isinstance(expected, float) else expected)


@pytest.mark.parametrize("seed", range(20))
def test_vsa_passes_keep_the_meaning(seed):
    module = parse(random_recursion(seed), **ROOMY)
    expected = interpreted(module, "f0", ROWS)
    for names in (["recursion-to-loop"], ["inline", "canonicalize", "cse", "dce", "limit-loops"]):
        assert interpreted(run_passes(module, *names), "f0", ROWS) == expected
    assert not CallGraph(module).cycles


@pytest.mark.parametrize("seed", range(104, 110))
def test_emitted_code_agrees_alone_and_in_a_batch(seed):
    text = random_recursion(seed)
    expected = interpreted(parse(text, **ROOMY), "f0", ROWS)
    host = compiled(parse(text, optimize=seed % 3 > 0, **ROOMY))
    assert close([outcome(lambda row=row: host.call("f0", row)) for row in ROWS], expected)
    passing = [(row, result) for row, result in zip(ROWS, expected, strict=True) if not isinstance(result, str)]
    if passing:
        rows, results = zip(*passing, strict=True)
        assert close(host.map("f0", list(zip(*rows, strict=True))), results)


def seeds_that_return_a_number(start, count):
    found = []
    for seed in itertools.count(start):
        if "-> (!vsa.number)" in random_recursion(seed).partition("\n")[0]:
            found.append(seed)
        if len(found) == count:
            return found


@pytest.mark.parametrize("seed", seeds_that_return_a_number(220, 3))
def test_gradients_are_the_slopes_of_the_interpreter(seed):
    text = "\n".join(line for line in random_recursion(seed).split("\n") if "vsa.fail" not in line)
    step = 1e-7
    above, below = (
        interpreted(parse(text, **ROOMY), "f0", [(*row[:2], row[2] + shift, *row[3:]) for row in ROWS])
        for shift in (step, -step)
    )
    host = compiled(parse(text, optimize=seed % 3 > 0, **ROOMY))
    arguments = host.pack("f0", list(zip(*ROWS, strict=True)))
    x = arguments[2].requires_grad_()
    (host.method("f0")(*arguments) + 0 * x).sum().backward()
    slopes = [(high - low) / (2 * step) for high, low in zip(above, below, strict=True)]
    assert x.grad.tolist() == pytest.approx(slopes, rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("stage", [2, 8, 10, 11, 12])
def test_lowering_resumes_from_printed_ir(stage, seed=7):
    text = random_recursion(seed)
    options = {"max_steps": 10_000, **ROOMY}
    names = [step.name for step in default_pipeline(Options())[:stage]]
    module = parse(text, **options)
    add_signatures(module)
    host = compiled(parse(ir.to_text(run_passes(module, *names), debuginfo=True), **options))
    expected = interpreted(parse(text, **ROOMY), "f0", ROWS)
    assert close([outcome(lambda row=row: host.call("f0", row)) for row in ROWS], expected)
