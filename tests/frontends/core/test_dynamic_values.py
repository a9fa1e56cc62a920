"""What a plugin may do with `sutra.plugin.dynamic` that none of our own languages does."""

import pytest

from sutra.backends.interpreter import interpret
from sutra.frontends.core.elaborate.module import elaborate
from sutra.plugin import Diagnostics, Options, SourceFile, lists, tree, trees
from sutra.plugin.dynamic import DynamicLanguage, kinds, matching, ordering, sequences


def value_of(body):
    program = tree.Program({"main": tree.Function("main", [], body)}, language=DynamicLanguage())
    return interpret(elaborate(program, SourceFile("test", ""), Options(), Diagnostics()), "main")


def ints(items):
    return tree.Prim(lists.make, [tree.Literal(item) for item in items])


def test_column():
    pairs = [matching.make_tuple([tree.Literal(a), tree.Literal(b)]) for a, b in [(1, 2), (3, 4)]]
    assert value_of(tree.with_key(sequences.column, tree.Prim(lists.make, pairs), 1)) == [2, 4]


def test_distinct():
    itself = trees.function_of(1, lambda arguments: arguments[0])
    assert value_of(tree.Prim(sequences.distinct, [ints([3, 1, 3, 2, 1]), itself])) == [3, 1, 2]


@pytest.mark.parametrize(("other", "expected"), [(range(39, -1, -1), True), (range(1, 41), False)])
def test_sets_that_are_just_wrapped_lists_can_be_compared(other, expected):
    sets = [tree.Prim(lambda context, members: kinds.wrap("set", members), [ints(each)]) for each in (range(40), other)]
    assert value_of(tree.Prim(ordering.equal, sets)) == expected
