"""Compiles a few lines of `vsa` IR all the way, and runs them on Python values."""

import itertools
import math
import re

import numpy as np
import torch

from sutra.backends.torch import Host, add_signatures, build, instantiate
from sutra.backends.torch.runtime.packing import pack, pick_rows, unpack
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.dialects import new_context, program
from sutra.driver import ir
from sutra.passes.pipeline import lower
from sutra.substrates import open_substrate

DIM = 9  # odd, so that one axis has no partner
WIDTH = DIM + 100


def spell(text):
    """Lets tests write `list<int>` for `!vsa.list<!vsa.int>`."""
    return re.sub(r'(?<![\w."%@])(int|number|bool|truth|text|vector|tensor|list)\b', r"!vsa.\1", text)


class Compiled:
    """`function(*values)` is one call; `.rows` is a batch; `.module` is the `nn.Module`."""

    def __init__(self, text, dim=DIM, embedding="random", **options):
        self.ir = ir.parse(new_context(), SourceFile("test.mlir", spell(text)))
        program.set_options(self.ir, Options(**options))
        add_signatures(self.ir)
        lower(self.ir)
        ir.verify(self.ir)
        self.built = build(self.ir, open_substrate(embedding, dim))
        self.module = instantiate(self.built.code, self.built.codebook)
        self.host = Host(self.module)

    def __call__(self, *values):
        return self.host.call("main", values)

    def rows(self, rows):
        return self.host.map("main", list(zip(*rows, strict=True)))

    def with_one_shared(self, rows, shared):
        """A batch in which argument `shared`, taken from the first row, has no batch axis."""
        signature = self.host.signatures["main"]
        columns = zip(signature.params, zip(*rows, strict=True), strict=True)
        arguments = [pack(self.module, shape, column) for (_, shape), column in columns]
        arguments[shared] = pick_rows(arguments[shared], 0)
        return unpack(signature.result, self.host.method("main")(*arguments), len(rows))


def function_of(op, takes, gives, constants=None, **options):
    """`main` as one op. `constants` maps an operand's place to the value that is written in its stead."""
    constants = constants or {}
    params = ", ".join(f"%x{i}: {type_}" for i, type_ in enumerate(takes) if i not in constants)
    lines = [f"%x{i} = vsa.constant {literal(value)} : {takes[i]}" for i, value in constants.items()]
    lines.append(f"%y = {op} {', '.join(f'%x{i}' for i in range(len(takes)))} : {gives}")
    body = "\n".join(lines)
    return Compiled(f"func.func @main({params}) -> {gives} {{\n{body}\nfunc.return %y : {gives}\n}}", **options)


def literal(value):
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(literal, value))}]"
    return re.sub(r"^(-?\d+)e", r"\1.0e", repr(int(value) if isinstance(value, bool) else value))


def agrees(got, want, tolerance):
    if isinstance(got, torch.Tensor):
        want = np.asarray(want, dtype=float)
        return got.shape == want.shape and np.allclose(got, want, rtol=2e-5, atol=2e-5, equal_nan=True)
    if isinstance(got, list):
        return len(got) == len(want) and all(agrees(a, b, tolerance) for a, b in zip(got, want, strict=True))
    if isinstance(want, np.ndarray) and want.ndim:  # the host reports a vector that is only a real part as a number
        return agrees(torch.zeros(WIDTH).index_fill(0, torch.tensor(DIM), got), want, tolerance)
    if isinstance(got, float):
        both_nan = math.isnan(got) and math.isnan(want)
        return both_nan or math.isclose(got, want, rel_tol=tolerance, abs_tol=tolerance if tolerance > 1e-9 else 0)
    return got == want


def check(op, takes, gives, formula, rows, tolerance=0.0, **options):
    """The op gives `formula` on each row: alone, in a batch, and in a batch with each operand shared."""
    function = function_of(op, takes, gives, **options)
    rows = list(rows)

    def expect(results, inputs, how):
        for got, row in zip(results, inputs, strict=True):
            assert agrees(got, formula(*row), tolerance), f"{op} {how} of {row} is {got}, not {formula(*row)}"

    expect(function.rows(rows), rows, "batched")
    expect(itertools.starmap(function, rows), rows, "alone")
    for shared in range(len(takes)) if len(takes) > 1 else ():
        mixed = [(*row[:shared], rows[0][shared], *row[shared + 1 :]) for row in rows]
        expect(function.with_one_shared(mixed, shared), mixed, f"with operand {shared} shared")


def check_constants(op, takes, gives, formula, rows, tolerance=0.0):
    """The op gives `formula` when the compiler sees all of its operands, and when it sees only the last."""
    rows = list(rows)
    for known in {range(len(takes)), range(len(takes) - 1, len(takes))}:
        params, lines, arguments = [], [], []
        for n, row in enumerate(rows):
            for i, (type_, value) in enumerate(zip(takes, row, strict=True)):
                if i in known:
                    lines.append(f"%x{n}n{i} = vsa.constant {literal(value)} : {type_}")
                else:
                    params.append(f"%x{n}n{i}: {type_}")
                    arguments.append(value)
            lines.append(f"%y{n} = {op} {', '.join(f'%x{n}n{i}' for i in range(len(takes)))} : {gives}")
        types = ", ".join([gives] * len(rows))
        lines.append(f"func.return {', '.join(f'%y{n}' for n in range(len(rows)))} : {types}")
        function = Compiled(f"func.func @main({', '.join(params)}) -> ({types}) {{\n" + "\n".join(lines) + "\n}")
        for got, row in zip(function(*arguments), rows, strict=True):
            assert agrees(got, formula(*row), tolerance), f"{op} of the constants {row} is {got}, not {formula(*row)}"
