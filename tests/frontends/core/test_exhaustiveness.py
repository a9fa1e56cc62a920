"""The check is compared with trying every value of a small type."""

import itertools
import random

from sutra.plugin.exhaustiveness import Constructed, is_exhaustive
from sutra.plugin.patterns import ANYTHING, Bind, Either, Satisfies

FLAGS = [False, True]
OPTIONS = [None, *FLAGS]


def flag(rng):
    """A pattern over a bool, and the values that it matches."""
    value = rng.choice([*FLAGS, "any"])
    return (ANYTHING, set(FLAGS)) if value == "any" else (Constructed(ANYTHING, (), value, 2), {value})


def option(rng):
    match rng.choice(["any", "None", "Some", "or", "as"]):
        case "any":
            return ANYTHING, set(OPTIONS)
        case "None":
            return Constructed(ANYTHING, (), "None", 2), {None}
        case "Some":
            inner, values = flag(rng)
            return Constructed(ANYTHING, [inner], "Some", 2), values
        case "or":
            (a, first), (b, second) = option(rng), option(rng)
            return Either(a, b), first | second
    inner, values = option(rng)
    return Bind("x", inner), values


def test_it_agrees_with_trying_every_pair_of_options():
    rng, answers = random.Random(0), set()
    for _ in range(500):
        rows = [(option(rng), option(rng)) for _ in range(rng.randrange(6))]
        matched = {pair for (_, left), (_, right) in rows for pair in itertools.product(left, right)}
        answer = is_exhaustive([Constructed(ANYTHING, [a, b]) for (a, _), (b, _) in rows])
        assert answer == (len(matched) == len(OPTIONS) ** 2)
        answers.add(answer)
    assert answers == {False, True}


def test_a_test_or_an_open_type_never_covers():
    assert not is_exhaustive([Satisfies(lambda subject: subject)])
    assert not is_exhaustive([Constructed(ANYTHING, (), "Not_found", None)])
