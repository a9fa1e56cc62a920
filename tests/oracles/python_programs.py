"""Seeded Python programs that mix numbers, texts, aliased lists, dicts, loops, closures and exceptions.

`python -m tests.oracles.python_programs COUNT` compares Sutra with CPython on them.
"""

import random
import sys

import sutra
from tests import oracles

_FORMS = {
    "int": [
        "({int} + {int})", "({int} - {int})", "({int} % 9 * {int})", "({int} // {int})", "({int} % {int})",
        "({int} if {bool} else {int})", "len({list})", "len({str})", "{list}[{int} % 5 - 2]", "sum({list})",
        "max({int}, {int})", "min({list}, default={int})", "d.get({int} % 4, {int})", "d[{int} % 4]", "abs({int})",
        "({int} or {int})", "({int} & {int})", "({bool} + {int})", "step({int})", "{str}.find({str})",
        "round({int} / 4)", "{list}.count({int})", "sum(n * {int} % 7 for n in {list} if {bool})",
    ],
    "bool": [
        "({int} < {int})", "({int} <= {int} < {int})", "({int} in {list})", "({int} % 4 in d)", "({str} < {str})",
        "({list} == {list})", "(xs is ys)", "(not {list})", "({bool} and {bool})", "({bool} or {bool})",
        "any(n > {int} for n in {list})", "(({int}, {str}) >= ({int}, {str}))",
    ],
    "str": [
        "({str} + {str})[:9]", "{str}[{int} % 5 - 2 :]", "{str}[::-1]", "str({int})", "({str} or {str})",
        "{str}.strip('a')", "({str} * ({int} % 3))[:9]", "{str}[{int} % 3]",
    ],
    "list": [
        "[{int}, {int}]", "{list}[{int} % 7 - 3 : {int} % 7 - 3]", "({list} + {list})[:8]", "{list}[::-2]",
        "[n + {int} % 5 for n in {list}]", "list(range({int} % 5, {int} % 5, -1))", "list(d.values())",
        "({list} if {bool} else {list})",
    ],
}  # fmt: skip
_LEAVES = {"int": ["a", "b", "0", "1", "3", "-2"], "bool": ["True", "(a > b)"], "str": ["s", "'a'", "''", "'ab'"]}
_LEAVES["list"] = ["xs", "ys", "xs", "[]"]
_STATEMENTS = [
    "a = {int} % 101", "b = {int} % 53 - 9", "a, b = b, {int} % 17", "s = {str}", "ys = {list}", "xs, ys = ys, xs",
    "xs.append({int} % 50)", "ys[{int} % 3 - 1] = {int} % 50", "xs += [{int} % 50]", "a = xs.pop()", "ys.reverse()",
    "d[{int} % 4] = {int} % 50", "d.pop({int} % 4, None)", "del ys[:1]", "xs.insert({int}, 7)",
]  # fmt: skip
_START = """\
def main(a: int, b: int):
    s, xs, d = "cab", [a, 2, b], {1: a}
    ys = xs

    def step(n):
        nonlocal b
        b = (b + n) % 11
        return b

"""
ROWS = [(0, 0), (3, -4), (7, 2), (-5, 9)]


class _Writer:
    def __init__(self, seed):
        self.draw = random.Random(seed)

    def filled(self, form, depth):
        first, *parts = form.split("{")
        holes = (part.split("}", 1) for part in parts)
        return first + "".join(self.expression(kind, depth) + rest for kind, rest in holes)

    def expression(self, kind, depth):
        if depth == 0 or self.draw.random() < 0.4:
            return self.draw.choice(_LEAVES[kind])
        return self.filled(self.draw.choice(_FORMS[kind]), depth - 1)

    def block(self, depth, in_loop):
        return [f"    {line}" for _ in range(self.draw.randint(1, 3)) for line in self.statement(depth, in_loop)]

    def statement(self, depth, in_loop):
        def header(form):
            return self.filled(form, 2)

        match self.draw.randrange(9) if depth else None:
            case 0:
                return [header("if {bool}:"), *self.block(depth - 1, in_loop), "else:", *self.block(depth - 1, in_loop)]
            case 1:
                loop = self.draw.choice(["for a in {list}[:3]:", "for b, _ in zip({list}, range(3)):"])
                return [header(loop), *self.block(depth - 1, True), "else:", *self.block(0, in_loop)]
            case 2:
                caught = self.draw.choice(["LookupError", "ZeroDivisionError", "Exception"])
                final = ["finally:", *self.block(0, False)] * self.draw.randrange(2)
                return ["try:", *self.block(depth - 1, in_loop), f"except {caught}:", *self.block(0, in_loop), *final]
        if self.draw.random() < 0.2:
            jumps = ["break", "continue"] if in_loop else []
            return [header("if {bool}:"), f"    {self.draw.choice(jumps)}"] if jumps else ["pass"]
        return [header(self.draw.choice(_STATEMENTS))]


def program(seed):
    writer = _Writer(seed)
    lines = [*writer.block(2, False), *writer.block(2, False), "    return a, b, s, xs, ys, list(d.items())"]
    return _START + "\n".join(lines) + "\n"


def _outcome(function, failure):
    try:
        return function()
    except failure:
        return oracles.FAILS


def disagreements(seed, backend):
    """Each row on which the two differ, with both outcomes."""
    source, namespace = program(seed), {}
    exec(source, namespace)
    compiled = sutra.compile_source(source, "py", backend=backend)
    for row in ROWS:
        expected = _outcome(lambda row=row: namespace["main"](*row), (LookupError, ZeroDivisionError))
        if not oracles.same(found := _outcome(lambda row=row: compiled.call("main", *row), sutra.RunError), expected):
            yield row, found, expected


if __name__ == "__main__":
    faults = [(seed, fault) for seed in range(int(sys.argv[1])) for fault in disagreements(seed, "auto")]
    print(*faults, f"{len(faults)} disagreements", sep="\n")
    sys.exit(bool(faults))
