"""A quick slice of the fuzzer, and proof that it notices a wrong compiler."""

import random

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from sutra.dialects import vsa

from . import differential, lists, planted
from .differential import Disagreement, check
from .generator import generate
from .oracle import Failure, agree
from .tree import layout, shrink


@settings(
    max_examples=12,
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(seed=st.integers(0, 2**32))
def test_random_programs_agree(seed):
    """To shrink a failure: python -m tests.fuzz --count 1 --reparse 1 --seed SEED"""
    program = generate(random.Random(seed))
    text = layout(program.tree)
    check(text, program.rows, program.options, reparse=len(text) < 800)


@pytest.mark.parametrize("seed", range(40))
def test_kernels_agree_on_lists_that_grow_and_share_memory(seed):
    differential.check_module(*lists.generate(random.Random(seed)))


def test_a_deciding_operand_guards_a_branch_exactly():
    text = """
    function tuple run(int i, fuzzy t) {
        number x = 0.5;
        if (i < 2 && t) { x = [1.0, 2.0][i]; }
        return [x, i > 1 || t];
    }"""
    rows = [[5, t] for t in (-0.99, -0.95, 0.3, 0.7)]
    assert check(text, rows, {"embedding": "random", "dim": 4}) == [(0.5, True)] * 4


def test_a_recursion_that_only_a_failure_ends():
    text = """
    function int down(int n) { if (n <= 0) { return [1][2]; } return down(n - 2); }
    function tuple run(int n) { return [n > 0 ? down(n) : 7, true]; }"""
    fine, failed = check(text, [[0], [5]], {"embedding": "random", "dim": 4})
    assert fine == (7, True)
    assert "out of range" in failed.message


def test_a_planted_fault_is_found_and_shrunk(monkeypatch):
    def lower_wrongly(module, reparse, lower=differential.lower):
        for op in module.walk():
            if isinstance(op, vsa.SubOp):
                op.operands = list(reversed(op.operands))
        return lower(module, reparse)

    def fails(text):
        try:
            check(text, program.rows, program.options, reparse=False)
        except Disagreement as found:
            return "wrong value" in found.kind

    monkeypatch.setattr(differential, "lower", lower_wrongly)
    for seed in range(500):
        program = generate(random.Random(seed))
        text = layout(program.tree)
        if len(text) < 400 and " - " in text and fails(text):
            shrink(program.tree, fails)
            assert fails(layout(program.tree))
            assert len(layout(program.tree)) < len(text)
            return
    pytest.fail("no program showed that subtraction was reversed")


@pytest.mark.parametrize("bug", planted.BUGS.values(), ids=lambda bug: bug[0])
def test_each_bug_can_still_be_planted(bug):
    assert compile(planted.planted(*bug), bug[0], "exec")


def test_only_what_rounding_moves_is_excused():
    variants = [(1, 0.5001, "a"), (1, 0.4999, "b")]
    assert agree((1, 0.5, "a"), (1, 0.5002, "c"), variants)
    assert not agree((1, 0.5, "a"), (2, 0.5, "a"), variants)
    assert not agree((1, 0.5, "a"), (1, 0.51, "a"), variants)
    assert not agree((1, 0.5, "a"), Failure("index out of range", 1), variants)
