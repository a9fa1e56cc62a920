"""The n-grams of a text, as sums of the rows of constant tables.

With a small alphabet one table holds every n-gram, so a text costs one row for each of its characters. With a larger
one, each table holds as many neighbouring characters as fit, and the rows of several are multiplied.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial, reduce
from operator import mul

from sutra.base import layout
from sutra.base.options import Options
from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder

LARGEST_TABLE = 2**25
"""Entries: trigrams of 30 letters, at a width of 1,024."""
_WIDEST_USUAL_DIM = 1024
_DIGITS = 3
_DIGIT_BITS = 7
_BASE = 2**_DIGIT_BITS

_Lookup = tuple[Term, Term]
"""A table, and for each place in the text the row of it that the n-gram which starts there needs."""


def _digit_vectors(build: TermBuilder, seed: int, place: int) -> Term:
    draws = build(t.GaussianOp, seed, f"ngrams:{place}", (_BASE, "d"), result=t.dense("f64", 2))
    return build.signs(draws.compare(Predicate.GE, 0), "real").named("digit_vectors")


def _digit(build: TermBuilder, codes: Term, place: int) -> Term:
    return build.elementwise(t.AndOp, build.elementwise(t.ShiftRightOp, codes, place * _DIGIT_BITS), _BASE - 1)


def _rolled(build: TermBuilder, x: Term, shift: int) -> Term:
    return build(t.RollOp, -1, shift, x) if shift else x


def _ints(build: TermBuilder, values: list[int], name: str) -> Term:
    return build(t.ConstantOp, tuple(values), result=t.dense("i64", 1)).named(name)


def _by_digits(build: TermBuilder, vectors: list[Term], size: int, codes: Term) -> Iterator[_Lookup]:
    for place, table in enumerate(vectors):
        digits = _digit(build, codes, place)
        for offset in range(size):
            yield _rolled(build, table, size - 1 - offset), _rolled(build, digits, -offset)


def _by_letters(
    build: TermBuilder, vectors: list[Term], size: int, codes: Term, letters: list[int], most_rows: int
) -> Iterator[_Lookup]:
    """`letters` are sorted code points, from the 0 that stands for all others."""
    known = _ints(build, letters, "letters")
    symbols = reduce(
        mul, (build(t.TakeRowsOp, rows, _digit(build, known, place)) for place, rows in enumerate(vectors))
    )
    number_of = {code: number for number, code in enumerate(letters)}
    by_code = _ints(build, [number_of.get(code, 0) for code in range(letters[-1] + 2)], "letter_numbers")
    numbers = build(t.TakeRowsOp, by_code, codes)

    span = max(count for count in range(1, size + 1) if count == 1 or len(letters) ** count <= most_rows)
    for start in range(0, size, span):
        table, rows = _rolled(build, symbols, size - 1 - start), _rolled(build, numbers, -start)
        for offset in range(start + 1, min(start + span, size)):
            following = _rolled(build, symbols, size - 1 - offset)
            table = build(t.FlattenOp, -2, build(t.EinsumOp, "ad,bd->abd", table, following, result=t.dense("real", 3)))
            rows = rows * len(letters) + _rolled(build, numbers, -offset)
        yield table, rows


def _ngrams(options: Options, build: TermBuilder, op: vsa.NgramsOp, text: Term) -> Term:
    size, codes = op.size.data, build(t.RaggedItemsOp, text).named("codes")
    vectors = [_digit_vectors(build, options.seed, place) for place in range(_DIGITS)]
    if alphabet := op.alphabet.data:
        width = (options.dim or _WIDEST_USUAL_DIM) + layout.SYNTHETIC
        # Without optimisation the tables would be made in every call.
        most_rows = LARGEST_TABLE // width if options.optimize else 0
        lookups = _by_letters(build, vectors, size, codes, sorted({0, *map(ord, alphabet)}), most_rows)
    else:
        lookups = _by_digits(build, vectors, size, codes)
    tables, rows = zip(*lookups, strict=True)
    is_whole = (codes.iota() + size).compare(Predicate.LE, build(t.RaggedLengthOp, text))
    padded = [build(t.PadOp, 0, layout.SYNTHETIC, 0.0, table).named("ngram_table") for table in tables]
    return build(t.BagOp, is_whole.to("real"), *padded, *rows)


def rules(options: Options) -> Rules:
    return {vsa.NgramsOp: partial(_ngrams, options)}
