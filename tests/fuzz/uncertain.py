"""Random programs with draws. The compiled tables must agree with the interpreter, which runs every world.

python -m tests.fuzz.uncertain --count 2000
"""

import argparse
import collections
import gc
import math
import random
import sys
from unittest import mock

import torch

import sutra
from sutra.backends.interpreter import worlds

PARAMETERS = "number x, number y, int n, list<int> ks"
ARGUMENTS = "x, y, n, ks"
INTS = ("a", "b", "c")
REFUSALS = ("finite set of values", "cannot tell when", "needs a depth", "joint states", "comparisons")
"""The limits of exact inference, which a random program may be past."""


class Generator:
    def __init__(self, rng):
        self.rng, self.draws, self.loops, self.functions = rng, 0, 0, []
        self.in_loop = self.is_rolled = False
        self.ticks = 1

    def pick(self, *makers):
        return self.rng.choice(makers)()

    def may_draw(self):
        """The interpreter's time is exponential in the draws."""
        if self.draws + self.ticks > 7:
            return False
        self.draws += self.ticks
        return True

    def real(self):
        return f"{self.rng.uniform(-1.5, 1.5):.3f}"

    def small(self):
        return str(self.rng.randrange(4))

    def variable(self):
        return self.rng.choice(INTS)

    def score(self):
        return self.pick(self.real, lambda: f"x + {self.real()}", lambda: f"y * {self.real()}", lambda: self.number(1))

    def draw(self):
        if not self.may_draw():
            return self.variable()
        count = self.rng.choice([2, 2, 3])
        scores = ", ".join(self.score() for _ in range(count))
        options = f", [{', '.join(self.integer(0) for _ in range(count))}]" if self.rng.random() < 0.2 else ""
        return f"draw([{scores}]{options})"

    def integer(self, depth=2):
        if not depth:
            return self.pick(self.variable, self.variable, self.variable, self.small, lambda: "n")

        def inner():
            return self.integer(depth - 1)

        return self.pick(
            self.draw,
            self.draw,
            self.draw,
            inner,
            lambda: f"({inner()} {self.rng.choice('++-*')} {inner()})",
            lambda: f"{self.rng.choice(['min', 'max'])}({inner()}, {inner()})",
            lambda: f"({self.condition(depth - 1)} ? {inner()} : {inner()})",
            lambda: self.pick(inner, lambda: f"(7 % ({inner()} + 1))", lambda: f"ks[{self.integer(0)}]"),
            lambda: self.call(inner),
        )

    def call(self, inner):
        name, draws = self.rng.choice(self.functions or [(None, 0)])
        if name is None or self.draws + draws * self.ticks > 7:
            return inner()
        self.draws += draws * self.ticks
        return f"{name}({inner()}, {ARGUMENTS})"

    def number(self, depth=2):
        if not depth:
            return self.pick(self.real, lambda: "x", lambda: "y", lambda: f"(0.3 * {self.variable()})")

        def inner():
            return self.number(depth - 1)

        return self.pick(
            lambda: f"({inner()} {self.rng.choice('+-*')} {inner()})",
            lambda: f"tanh({inner()} * {self.variable()})",
            lambda: f"({self.variable()} > 0 ? y : {inner()})",
            lambda: f"({(k := self.variable())} * x > 0 ? log({k} * x) : {inner()})",
            lambda: f"({(k := self.variable())} != 0 ? y / {k} : {inner()})",
        )

    def condition(self, depth=2):
        def compare():
            return (
                f"{self.integer(min(depth, 1))} {self.rng.choice(['<', '<=', '!=', '!=', '==', '>'])} {self.integer(0)}"
            )

        def flip():
            truth = self.pick(lambda: f"0.4 * {self.real()}", lambda: "x", lambda: f"0.3 * {self.variable()} - 0.17")
            return f"flip({truth})" if self.may_draw() else compare()

        def joined():
            return f"({self.condition(depth - 1)} {self.rng.choice(['&&', '||', '||'])} {self.condition(depth - 1)})"

        return self.pick(compare, compare, flip, lambda: f"{self.number(0)} < y", joined if depth else flip)

    def assignment(self):
        value = self.integer()
        # A loop whose count is an argument needs a state with few values.
        return f"{self.variable()} = {f'int_mod({value}, 3)' if self.is_rolled else value};"

    def block(self, depth):
        return "{ " + " ".join(self.statement(depth) for _ in range(self.rng.randint(1, 2))) + " }"

    def loop(self, depth):
        self.loops += 1
        counter, before = f"i{self.loops}", (self.in_loop, self.is_rolled, self.ticks)
        bound = self.rng.choice(["n", "n", "array_length(ks)", "2", f"min({self.variable()}, 2)"])
        is_rolled = bound in ("n", "array_length(ks)")
        start = "".join(f"{name} = int_mod({name}, 3); " for name in INTS) if is_rolled else ""
        self.in_loop, self.is_rolled, self.ticks = not is_rolled, self.is_rolled or is_rolled, self.ticks * 2
        limit = f" && {counter} < 2" if bound.startswith("min") else ""
        body = self.block(depth - 1)
        self.in_loop, self.is_rolled, self.ticks = before
        return f"{start}for (int {counter} = 0; {counter} < {bound}{limit}; {counter}++) {body}"

    def statement(self, depth):
        simple = [self.assignment] * 4 + [
            lambda: f"observe({self.condition(1)} || {self.condition(1)});",
            lambda: self.assignment() if self.is_rolled else f"z = z + {self.number()};",
            lambda: self.assignment() if self.is_rolled else f"seen = array_concat(seen, [{self.integer(1)}]);",
        ]
        nested = [
            lambda: f"if ({self.condition()}) {self.block(depth - 1)}",
            lambda: f"if ({self.condition()}) {self.block(depth - 1)} else {self.block(depth - 1)}",
            lambda: self.loop(depth),
            lambda: self.loop(depth),
            self.leaving,
            self.soft_branch,
        ]
        return self.pick(*simple, *(nested if depth else ()))

    def leaving(self):
        if self.is_rolled:
            return self.assignment()
        way = self.rng.choice(["break", "continue"]) if self.in_loop else f"return {self.result()}"
        return f"if ({self.condition(1)}) {{ {way}; }}"

    def soft_branch(self):
        if self.is_rolled:
            return self.assignment()
        return f"if ((fuzzy) {self.number(1)}) {{ z = z + {self.integer(1)}; }} else {{ z = {self.number(1)}; }}"

    def result(self):
        return {"int": "a + b - c", "number": "z + a * y", "bool": "a <= b", "list<int>": "array_concat(seen, [a])"}[
            self.type
        ]

    def function(self, name, type_, first=""):
        self.type, self.draws = type_, 0
        start = (
            f"int a = 0; int b = 0; int c = 1; number z = 0; list<int> seen = []; a = {'k' if first else self.draw()};"
        )
        count = self.rng.randint(1, 2) if first else self.rng.randint(2, 4)
        body = "\n    ".join([start, *(self.statement(2) for _ in range(count)), f"return {self.result()};"])
        return f"function {type_} {name}({first}{PARAMETERS}) {{\n    {body}\n}}\n"

    def recursion(self, name):
        step = self.rng.choice(["draw([x, 0.2]) + {}", "draw([0.1, y]) - {}", "(flip(0.3) ? {} : k)"])
        deeper = step.format(f"{name}_from(k - 1, {ARGUMENTS})")
        self.draws = 2
        return (
            f"function int {name}_from(int k, {PARAMETERS}) {{ return k <= 0 ? 1 : {deeper}; }}\n"
            f"function int {name}(int k, {PARAMETERS}) {{ return {name}_from(int_mod(k, 3), {ARGUMENTS}); }}\n"
        )

    def inner_query(self, name):
        self.draws = 0
        return f"function int {name}(int k, {PARAMETERS}) {{ return chance(draw([x, y, 0]) < n) > 0.47 ? k : 2; }}\n"

    def program(self):
        text = ""
        for name in ("f", "g")[: self.rng.randrange(3)]:
            make = self.rng.choice(
                [lambda name: self.function(name, "int", "int k, ")] * 4 + [self.recursion, self.inner_query]
            )
            text += make(name)
            self.functions.append((name, self.draws))
        query, type_, gives = self.rng.choice(
            [
                ("chance({})", "bool", "number"),
                ("chances({}, [0, 1, n])", "int", "list<number>"),
                ("chances({}, ks)", "int", "list<number>"),
                ("expected({})", "number", "number"),
                ("log_evidence({})", "int", "number"),
                *(
                    (f"{name}({{}})", type_, type_)
                    for name in ("likeliest", "best_case")
                    for type_ in ("int", "list<int>")
                ),
                ("{}", "int", "int"),
            ]
        )
        asked = query.format(f"run({ARGUMENTS})")
        guard = "if (n == 0) { return 0; } " if gives == "number" and self.rng.random() < 0.3 else ""
        return f"{text}{self.function('run', type_)}function {gives} main({PARAMETERS}) {{ {guard}return {asked}; }}\n"


def rows_for(rng):
    def row():
        return rng.uniform(-1.2, 1.2), rng.uniform(-1, 1), rng.randrange(4), rng.choices(range(4), k=rng.randint(2, 3))

    return [row() for _ in range(3)]


class TooManyWorlds(Exception):
    """Enumerating them would take hours."""


def acceptable(reference, row):
    """The interpreter's answer, with those that tie with it; or None if it fails."""
    with mock.patch.object(worlds, "answer", wraps=worlds.answer) as spy:
        try:
            value = reference.call("main", *row)
        except sutra.RunError as error:
            if "the interpreter runs each world" in error.message:
                raise TooManyWorlds from None
            return None
    if not spy.called or (query := spy.call_args.args[0]).asks not in ("likeliest", "best_case"):
        return [value]
    scores = collections.defaultdict(float)
    for world, leaves in spy.call_args.args[1]:
        is_known_length = isinstance(value, list) and not isinstance(leaves[0], tuple)
        result, chance = leaves if is_known_length else leaves[0], math.exp(world.weight)
        scores[result] = scores[result] + chance if query.asks == "likeliest" else max(scores[result], chance)
    tied = [result for result, score in scores.items() if score > max(scores.values()) * (1 - 1e-9)]
    return [list(result) if isinstance(result, tuple) else result for result in tied]


def close(a, b):
    if isinstance(a, list):
        return len(a) == len(b) and all(map(close, a, b))
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-12)


def check_gradient(program, reference, rows):
    """The gradient with respect to y, beside the interpreter's finite difference."""
    y = torch.tensor([row[1] for row in rows], dtype=torch.float64, requires_grad=True)
    for index, (x, _, n, ks) in enumerate(rows):
        x = torch.tensor(x, dtype=torch.float64, requires_grad=True)
        if not (value := program.module.main(x, y[index], n, ks)).isfinite() or not value.requires_grad:
            continue
        gradients = torch.autograd.grad(value, (x, y), materialize_grads=True)
        assert all(gradient.isfinite().all() for gradient in gradients), f"a gradient is not finite: {rows[index]}"
        above, below = (reference.call("main", x.item(), y[index].item() + h, n, ks) for h in (1e-6, -1e-6))
        slope = (above - below) / 2e-6
        assert math.isclose(gradients[1][index], slope, rel_tol=1e-4, abs_tol=1e-6), (gradients, slope, rows[index])


def check(seed):
    """Says how the program and its rows ended. A disagreement is an AssertionError."""
    rng = random.Random(seed)
    source, rows = Generator(rng).program(), rows_for(rng)
    options = {"entry": "main", "embedding": "random", "dim": 4, "optimize": seed % 4 != 0}
    try:
        reference = sutra.compile_source(source, backend="interpreter", max_states=20_000, **options)
        try:
            program = sutra.compile_source(source, max_states=20_000, **options)
        except sutra.CompileError as error:
            if not any(words in error.message for words in REFUSALS):
                raise
            return ["programs refused: " + next(words for words in REFUSALS if words in error.message)]
        expected = [acceptable(reference, row) for row in rows]
        for row, answers in zip(rows, expected, strict=True):
            try:
                got = program.call("main", *row)
            except sutra.RunError as error:
                assert answers is None, f"{row}: {error}, and not {answers}"
            else:
                assert any(close(got, answer) for answer in answers or ()), f"{row}: {got}, and not {answers}"
        if good := [(row, answers) for row, answers in zip(rows, expected, strict=True) if answers]:
            batch = program.map("main", *zip(*(row for row, _ in good), strict=True))
            for got, (row, answers) in zip(batch, good, strict=True):
                assert any(close(got, answer) for answer in answers), f"{row}, batched: {got}, and not {answers}"
            if program.signatures["main"].result == "number":
                check_gradient(program, reference, [good[0][0]])
    except TooManyWorlds:
        return ["programs skipped as too long"]
    except Exception as error:
        error.add_note(f"seed {seed}\n{source}")
        raise
    return [
        "programs agreed",
        *("calls gave the same value" if answers else "calls failed alike" for answers in expected),
    ]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz.uncertain", description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="how many programs to try")
    parser.add_argument("--seed", type=int, default=0, help="the first program's seed; the others count up from it")
    arguments = parser.parse_args()
    gc.freeze()  # or each collection walks all of torch
    gc.set_threshold(300_000)
    tally = collections.Counter()
    for seed in range(arguments.seed, arguments.seed + arguments.count):
        try:
            tally.update(check(seed))
        except Exception as error:
            tally["disagreements"] += 1
            print(f"--- {type(error).__name__}: {error}\n{error.__notes__[-1]}", flush=True)
    for what, count in sorted(tally.items()):
        print(f"{count:6} {what}")
    return bool(tally["disagreements"])


if __name__ == "__main__":
    sys.exit(main())
