"""Random programs over sized integers, aimed at overflow, casts, shifts and negative division.

Expressions are tuples, and have no effect but to fail:

    ("literal", value, Int)   ("name", name)   ("unary", operator, a)   ("binary", operator, a, b)
    ("shift", operator, a, count)   ("cast", a, Int)   ("through_float", a, Int, scale, Int)   ("if", test, a, b)

Tests are ("compare", one of `COMPARISONS`, a, b), ("and", p, q), ("or", p, q) and ("not", p). Statements are

    ("assign", name, a)   ("if", test, statements, statements)   ("repeat", times, statements)
    ("break", test)   ("continue", test)   ("return", test)

A program's parameters are its mutable variables, and its result is the tuple of their last values.
"""

import random
from dataclasses import dataclass

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


@dataclass(frozen=True)
class Int:
    name: str
    bits: int
    signed: bool = True

    @property
    def low(self):
        return -(2 ** (self.bits - 1)) if self.signed else 0

    @property
    def high(self):
        return 2 ** (self.bits - self.signed) - 1


@dataclass(frozen=True)
class Vocabulary:
    """Operators are the printer's own words. One that is listed twice is used twice as often."""

    types: tuple
    binary: tuple
    shifts: tuple
    count: Int
    """The type of a shift's count."""
    unary: tuple = ()
    signed_unary: tuple = ()
    wild_shifts: bool = False
    """Whether a count outside the width has a defined outcome."""
    floats: bool = False
    """Whether a float outside an integer type's range converts in a defined way."""
    exits: bool = False
    """Whether there are `break`, `continue` and `return`."""


@dataclass(frozen=True)
class Program:
    params: dict
    body: list
    calls: list


def generate(seed, vocabulary, calls):
    maker = _Maker(random.Random(seed), vocabulary)
    body = maker.statements(2, in_loop=False)
    return Program(maker.params, body, [[maker.value(t) for t in maker.params.values()] for _ in range(calls)])


class _Maker:
    def __init__(self, rng, vocabulary):
        self.rng, self.words = rng, vocabulary
        types = rng.choices(vocabulary.types, k=2)
        self.params = dict(zip("abcd", types * 2, strict=True))

    def value(self, type_):
        rng = self.rng
        edge = rng.choice([type_.low, type_.high, type_.high // 2, 2 ** (type_.bits // 2), 0])
        anything = rng.randint(type_.low, type_.high) >> rng.choice([0, rng.randrange(type_.bits)])
        value = rng.choice([edge + rng.randint(-1, 1), anything, rng.randint(-9 * type_.signed, 12)])
        return max(type_.low, min(value, type_.high))

    def expression(self, type_, depth):
        rng, words = self.rng, self.words
        if depth == 0:
            if rng.random() < 0.3:
                return "literal", self.value(type_), type_
            name = rng.choice([name for name, held in self.params.items() if held == type_] or list(self.params))
            return ("name", name) if self.params[name] == type_ else ("cast", ("name", name), type_)

        def part(of=type_):
            return self.expression(of, rng.randrange(depth))

        kind = rng.choice(["binary"] * 5 + ["shift", "shift", "cast", "cast", "unary", "if", "through_float"])
        other = rng.choice(words.types)
        if kind == "shift":
            count = "literal", rng.randrange(type_.bits), words.count
            wild = words.wild_shifts and rng.random() < 0.3
            return kind, rng.choice(words.shifts), part(), part(words.count) if wild else count
        if kind == "cast" and other != type_:
            return kind, part(other), type_
        if kind == "unary" and (operators := words.unary + words.signed_unary * type_.signed):
            return kind, rng.choice(operators), part()
        if kind == "if":
            return kind, self.test(depth - 1), part(), part()
        if kind == "through_float" and words.floats:
            return kind, part(other), other, rng.choice([1.0, -1.0, 0.75, 3.0]), type_
        return "binary", rng.choice(words.binary), part(), part()

    def test(self, depth):
        kind = self.rng.choice(["compare"] * 3 + ["and", "or", "not"]) if depth else "compare"
        if kind != "compare":
            return kind, *(self.test(depth - 1) for _ in range(1 if kind == "not" else 2))
        type_ = self.rng.choice(list(self.params.values()))
        return kind, self.rng.choice(COMPARISONS), self.expression(type_, depth), self.expression(type_, 0)

    def statements(self, depth, in_loop):
        return [self.statement(depth, in_loop) for _ in range(self.rng.randint(1, 2) + (depth == 2) * 2)]

    def statement(self, depth, in_loop):
        exits = (["break", "continue"] * in_loop + ["return"] * (depth < 2)) * self.words.exits
        kind = self.rng.choice(["assign"] * 5 + ["if", "repeat"] * bool(depth) + exits)
        if kind == "assign":
            name = self.rng.choice(list(self.params))
            return kind, name, self.expression(self.params[name], self.rng.randint(1, 3))
        if kind == "if":
            return kind, self.test(1), self.statements(depth - 1, in_loop), self.statements(depth - 1, in_loop)
        if kind == "repeat":
            return kind, self.rng.randint(1, 4), self.statements(depth - 1, True)
        return kind, self.test(1)
