"""The loop passes keep results, failures and gradients."""

import itertools
import random

import pytest
import torch

import sutra
from sutra.base.diagnostics import Diagnostics
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.frontends.lowering import lower_source
from sutra.frontends.registry import frontend_for
from tests.passes.control_support import interpreted, run_passes

LARGEST = 2**63 - 1
ROWS = [
    (n, xs)
    for n in (-LARGEST - 1, -LARGEST + 1, -5, -1, 0, 1, 2, 4, LARGEST - 2, LARGEST)
    for xs in ([], [3], [1, -2, 8, 0])
]


def counted_loop(seed):
    """A loop whose checks are all near the edge of what its test proves."""
    pick = random.Random(seed).choice
    bounds = ["0", "1", "-1", "3", "n", "n - 1", "n + 1", "size", "size - 1", "array_length(xs)", str(LARGEST)]

    def near():
        return pick(["i", "i", "i - 1", "i + 1", "i % 4", "int_div(i, 2)", "i * 2", "size - 1 - i"])

    def condition():
        return pick([f"{near()} {pick(['<', '<=', '>', '>=', '==', '!='])} {pick(bounds)}", "i % 2 == 0"])

    def statement():
        return pick(
            [
                *[f"t += xs[{near()}];", f"xs[{near()}] = t;", f"t += 7 % ({near()});", f"t = t * 3 + {near()};"] * 2,
                *["break;", "return t;", "xs = [t];", f"i = {pick(['0', '2'])};"],
            ]
        )

    test, move = pick([("<", "+= 1"), ("<=", "+= 1"), (">", "-= 1"), (">=", "-= 1"), ("<", "+= 2"), ("<", "-= 1")])
    return f"""function int f(int n, list<int> xs) {{
        int t = 0; int size = array_length(xs);
        for (int i = {pick(bounds)}; i {test} {pick(bounds)}; i {move}) {{
            if ({condition()}) {{ {statement()} }} else {{ t += {condition()} ? 1 : 100; }}
            if ({condition()} {pick(["&&", "||"])} {condition()}) {{ {statement()} }}
        }}
        return t;
    }}"""


def check_counted_loop(seed):
    source, options = SourceFile("loop.su", counted_loop(seed)), Options(embedding="none", dim=8, max_steps=9)
    module = run_passes(lower_source(source, frontend_for("su"), options, Diagnostics(), entry="f"), "inline")
    expected = interpreted(module, "f", ROWS)
    run_passes(module, "canonicalize", "cse", "prove-bounds", "reduce-strength", "unroll-loops")
    assert interpreted(module, "f", ROWS) == expected


@pytest.mark.parametrize("seed", range(40))
def test_counted_loops_keep_their_meaning(seed):
    check_counted_loop(seed)


def compiled(text, **options):
    return sutra.compile_source(text, embedding="none", dim=8, **options)


def test_a_row_that_runs_no_tick_gets_no_gradient_from_a_hoisted_op():
    climb = compiled("function number f(number x, number y) { while (x < y) { x += Math.sqrt(y); } return x; }")
    y = torch.tensor([4.0, 0.0, -1.0], dtype=torch.float64, requires_grad=True)
    climb.module.f(0.5, y).sum().backward()
    assert y.grad.tolist() == [0.5, 0, 0]  # Two ticks of 1 / (2 √4).


@pytest.mark.parametrize("width", [3, 5000])
def test_guarded_sets_on_short_and_long_lists(width):
    program = compiled("""function list<int> f(list<int> xs, int i) {
        if (i > 0) { xs[i] = xs[0] + 10; xs[0] = 7; } else { xs[1] = i; }
        return xs;
    }""")
    xs = list(range(width))
    expected = {2: [7, 1, 10, *xs[3:]], -4: [0, -4, *xs[2:]]}
    assert program.map("f", itertools.repeat(xs, 2), expected) == list(expected.values())
    assert program.call("f", xs, 2) == expected[2]
    assert program.module.f(xs, torch.tensor(list(expected))).items.tolist() == list(expected.values())
