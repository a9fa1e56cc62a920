"""What a call should give, and how far rounding may move that.

Two correct implementations may round a sine or a cosine differently, and a later comparison can turn that
into any difference at all. So a result that differs is checked against runs of the evaluator in which every
inexact op is disturbed by a little more than its rounding error. Exact ops are never disturbed.
"""

import cmath
import functools
import re
from dataclasses import dataclass

import numpy as np

from sutra.backends.interpreter import Evaluator
from sutra.backends.interpreter.machine import Machine
from sutra.base.diagnostics import RunError
from sutra.base.options import DEFAULT_CAPACITY
from sutra.dialects import vsa

OPS_BUDGET = 20_000
DISTURBED_RUNS = 24

_EXACT_FUNCTIONS = ("neg", "abs", "sign", "floor", "ceil", "trunc", "round", "single")
_CONNECTIVES = {vsa.AndOp: -1, vsa.NandOp: -1, vsa.OrOp: 1, vsa.NorOp: 1}
"""With the operand that decides each one alone, and exactly."""
_SUMS = (vsa.SimilarityOp, vsa.NormOp, vsa.MatmulOp, vsa.ReduceOp)
_MIXES = (vsa.BindOp, vsa.UnbindOp, vsa.BundleOp, vsa.NormalizeOp, vsa.SelectOp, vsa.SoftmaxOp, vsa.IfOp)


class TooLong(Exception):
    """The call takes more ops than a quick test can afford, or grows a list past the capacity."""


@dataclass(frozen=True)
class Failure:
    message: str
    line: int

    @classmethod
    def of(cls, error):
        return cls(re.sub(r" \(row \d+\)$", "", error.message), error.location.line if error.location else 0)


class Budgeted(Machine):
    spent = 0

    def compute(self, op, operands):
        self.spent += 1
        if self.spent > OPS_BUDGET:
            raise TooLong
        # Whether the capacity binds depends on how a recursion is compiled, so such a program proves nothing.
        if isinstance(op, vsa.ConcatOp) and sum(map(len, operands)) > DEFAULT_CAPACITY:
            raise TooLong
        return super().compute(op, operands)

    def run(self, function, arguments):
        self.spent = 0
        return super().run(function, arguments)


class Disturbed(Budgeted):
    @functools.cached_property
    def random(self):
        return np.random.default_rng(0)

    def noise(self, size, shape=None):
        return self.random.uniform(-size, size, shape)

    def disturb(self, op, value):
        if isinstance(value, tuple):
            return tuple(self.disturb(op, item) for item in value)
        if isinstance(value, np.ndarray) and isinstance(op, _SUMS + _MIXES):
            # A sum's error follows the size of its terms, and an entry that is 0 by structure stays 0.
            typical = np.median(np.abs(value[value != 0])) if value.any() else 0
            error = self.noise(2e-6, value.shape) * (np.abs(value) + typical) * (value != 0)
            return (value + np.nan_to_num(error, posinf=0, neginf=0)).astype(np.float32)
        if isinstance(value, float) and isinstance(op, _SUMS):
            return value * (1 + self.noise(2e-6)) + self.noise(1e-6)
        if isinstance(value, float):
            return value * (1 + self.noise(1e-14))
        return value

    def compute(self, op, operands):
        if isinstance(op, vsa.SelectOp):
            half = len(operands) // 2
            operands = (*(score + self.noise(1e-14) for score in operands[:half]), *operands[half:])
        elif isinstance(op, vsa.ArgmaxCosineOp | vsa.NearestStringOp):
            query = operands[0]
            operands = (query + self.noise(1e-6 * np.nan_to_num(np.abs(query)).max(), query.shape), *operands[1:])
        results = super().compute(op, operands)
        if type(op) in _CONNECTIVES and isinstance(results[0], float):
            if set(operands) <= {-1, 0, 1} or _CONNECTIVES[type(op)] in operands:
                return results
            size = max(1, *map(abs, operands))
            # Whether an overflow gives NaN or infinity depends on the grouping.
            return (results[0] + self.noise(2e-15 * size**4) if size < 1e70 else self.noise(1),)
        inexact = isinstance(op, vsa.MathOp) and op.function.data not in _EXACT_FUNCTIONS
        if inexact or isinstance(op, (*_SUMS, *_MIXES, vsa.PowOp, vsa.Atan2Op)):
            return self.disturb(op, results)
        return results

    def branch(self, op, condition, scope):
        if isinstance(condition, bool) or abs(condition) >= 1:
            return (yield from super().branch(op, condition, scope))
        return self.disturb(op, (yield from super().branch(op, condition + self.noise(1e-14), scope)))


def outcome(call, *arguments):
    try:
        return call(*arguments)
    except RunError as error:
        return Failure.of(error)


class Oracle:
    def __init__(self, module, substrate, entry, rows):
        self.entry, self.rows = entry, rows
        self.disturbed = Evaluator(module, substrate, Disturbed)
        plain = Evaluator(module, substrate, Budgeted)
        self.expected = [outcome(plain.call, entry, *row) for row in rows]
        self.variants = functools.cache(self._variants)

    def _variants(self, row):
        return [outcome(self.disturbed.call, self.entry, *self.rows[row]) for _ in range(DISTURBED_RUNS)]

    def allows(self, row, actual):
        expected = self.expected[row]
        return agree(expected, actual, []) or agree(expected, actual, self.variants(row))


def agree(expected, actual, variants):
    """Whether `actual` is `expected`, wherever the `variants` show that rounding does not decide."""
    if hasattr(expected, "tolist"):
        expected, variants = expected.tolist(), [v.tolist() if hasattr(v, "tolist") else v for v in variants]
    if hasattr(actual, "tolist"):
        actual = actual.tolist()
    if isinstance(expected, list | tuple):
        if not all(isinstance(v, list | tuple) and len(v) == len(expected) for v in variants):
            return True
        if not isinstance(actual, list | tuple) or len(actual) != len(expected):
            return False
        return all(agree(e, a, [v[i] for v in variants]) for i, (e, a) in enumerate(zip(expected, actual, strict=True)))
    if any(isinstance(value, float | complex) for value in (expected, actual)):
        return _close(expected, actual, variants)
    return (expected == actual and isinstance(expected, bool) == isinstance(actual, bool)) or any(
        v != expected for v in variants
    )


def _close(expected, actual, variants):
    if not all(isinstance(value, int | float | complex) for value in (expected, actual)):
        return False
    expected, actual, *variants = (-1 if value is False else value for value in (expected, actual, *variants))

    def distance(value):
        if value == expected or (cmath.isnan(value) and cmath.isnan(expected)):
            return 0
        return abs(value - expected) if cmath.isfinite(value - expected) else float("inf")

    return distance(actual) <= 4 * max(map(distance, variants), default=0)
