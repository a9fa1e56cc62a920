"""The list helpers against Python's lists, with junk in the padding and with unlike batch axes."""

import itertools

import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st

from sutra.backends.torch.runtime import ragged as r

quick = settings(max_examples=30, deadline=None, derandomize=True, database=None)
ints = st.integers(-3, 3)
flat = st.lists(ints, max_size=4)
nested = st.lists(flat, max_size=3)


def batch(rows, depth):
    """Rows of nested lists, padded with a value that no test uses."""
    if not depth:
        return torch.tensor(rows, dtype=torch.int64)
    width = max(map(len, rows)) + 1
    junk = 77 if depth == 1 else [77]
    items = batch([item for row in rows for item in [*row, *[junk] * (width - len(row))]], depth - 1)
    items = r.each(lambda tensor: tensor.unflatten(0, (len(rows), width)), items)
    return r.Ragged(items, torch.tensor([len(row) for row in rows]))


def at(value, index):
    return r.each(lambda tensor: tensor[index], value)


def plain(value):
    if not isinstance(value, r.Ragged):
        return value.tolist()
    if value.length.ndim:
        return [plain(at(value, row)) for row in range(len(value.length))]
    assert r.width_of(value) >= max(1, int(value.length))
    return [plain(at(value.items, place)) for place in range(int(value.length))]


def agree(helper, reference, rows, depths):
    """For every choice of which operands are batched, each row gets Python's answer."""
    for batched in itertools.product([False, True], repeat=len(depths)):
        columns = [[row[i] if batched[i] else rows[0][i] for row in rows] for i in range(len(depths))]
        operands = [batch(c, d) if b else at(batch(c, d), 0) for c, d, b in zip(columns, depths, batched, strict=True)]
        expected = list(map(reference, *columns))
        assert plain(helper(*operands)) == (expected if any(batched) else expected[0])


def rows_of(*columns):
    return st.lists(st.tuples(*columns), min_size=1, max_size=3)


@pytest.mark.parametrize(("depth", "lists", "items"), [(1, flat, ints), (2, nested, flat)], ids=["flat", "nested"])
@quick
@given(data=st.data())
def test_list_ops(depth, lists, items, data):
    def replaced(xs, index, item):
        return [item if place == index else x for place, x in enumerate(xs)]

    def draw(*columns):
        return data.draw(rows_of(*columns))

    agree(r.ragged_concat, lambda a, b: a + b, draw(lists, lists), [depth, depth])
    agree(r.ragged_reverse, lambda xs: xs[::-1], draw(lists), [depth])
    agree(r.ragged_slice, lambda xs, a, b: xs[max(a, 0) : max(b, 0)], draw(lists, ints, ints), [depth, 0, 0])
    agree(r.ragged_set, replaced, draw(lists, ints, items), [depth, 0, depth - 1])
    agree(r.ragged_fill, lambda xs, item: [item] * len(xs), draw(lists, items), [depth, depth - 1])
    agree(lambda *xs: r.ragged_of(xs), lambda *xs: list(xs), draw(lists, lists), [depth, depth])
    agree(lambda x: r.ragged_repeat(x, 0), lambda x: [], draw(items), [depth - 1])
    agree(lambda x: r.ragged_repeat(x, 2), lambda x: [x, x], draw(items), [depth - 1])
    agree(
        lambda c, a, b: r.ragged_where(c > 0, a, b),
        lambda c, a, b: a if c > 0 else b,
        draw(ints, lists, lists),
        [0, depth, depth],
    )
    long = lists.filter(lambda xs: len(xs) >= 2)
    agree(r.ragged_get, lambda xs, i: xs[i], draw(long, st.integers(0, 1)), [depth, 0])


@quick
@given(rows_of(flat, flat))
def test_order(rows):
    agree(lambda a, b: r.ragged_order(a, b).sign(), lambda a, b: (a > b) - (a < b), rows, [1, 1])


@quick
@given(rows_of(flat, flat))
def test_concat_of_scalars(rows):
    agree(r.scalars_concat, lambda a, b: a + b, rows, [1, 1])


def test_digits():
    numbers = [0, 7, -7, 10, -100, 10**18, 2**63 - 1, -(2**63)]
    agree(r.ragged_digits, lambda n: list(map(ord, str(n))), [(n,) for n in numbers], [0])


def test_items_have_zero_padding():
    assert r.ragged_items(at(batch([[[1], [2, 3]]], 2), 0)).tolist() == [[1, 0, 0], [2, 3, 0], [0, 0, 0]]


def test_an_empty_list_of_tensors_takes_the_size_of_what_joins_it():
    empty = r.ragged_repeat(torch.zeros(1), 0, 1)
    assert plain(r.ragged_concat(empty, r.ragged_of([torch.ones(2, 3)], 1))) == [[[1, 1, 1]]] * 2
