"""Tables of joint states. The states are found when compiling, and their weights are computed at run time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from xdsl.ir import Attribute, SSAValue

from sutra.dialects import vsa, worlds
from sutra.dialects.worlds import Merging
from sutra.passes.prob_to_worlds.code import Code, distinct
from sutra.passes.prob_to_worlds.terms import Term

Indices: TypeAlias = NDArray[np.int64]
_ROOM = 1024
"""Padding that costs less than another round of merging."""
_NARROWEST = 16
"""Narrower rows would take too many rounds to merge a large group."""


@dataclass(eq=False)
class Variable:
    """An uncertain value: a column of a table, which holds `terms[codes[i]]` in state i."""

    type: Attribute
    table: Table
    terms: list[Term]
    codes: Indices
    label: str | None = None
    """What a message calls it, if no name in the source holds it."""

    def in_state(self, state: int) -> Term:
        return self.terms[int(self.codes[state])]


@dataclass(frozen=True)
class Factor:
    """State i has weight `weights[indices[i]]` as one of its factors. There are `count` weights."""

    weights: SSAValue
    count: int
    indices: Indices

    @classmethod
    def of(cls, weights: SSAValue, count: int) -> Factor:
        return cls(weights, count, np.arange(count))

    def at(self, code: Code, states: Indices) -> SSAValue:
        if np.array_equal(indices := self.indices[states], np.arange(self.count)):
            return self.weights
        return code(worlds.TakeOp, tuple(indices.tolist()), self.weights)


@dataclass(eq=False)
class Table:
    """The states of a group of correlated values. Their factors are multiplied only when states are merged."""

    size: int = 1
    variables: list[Variable] = field(default_factory=list)
    factors: list[Factor] = field(default_factory=list)
    observed: bool = False
    """Whether the probabilities may add up to less than 1."""
    possible: SSAValue | None = None
    """Whether they add up to more than 0, if that has been computed since the last observation."""

    def add(self, type_: Attribute, terms: Sequence[Term], places: Indices) -> Variable:
        """A new column, which holds `terms[places[i]]` in state i."""
        different, codes = distinct(terms)
        self.variables.append(Variable(type_, self, different, np.array(codes, dtype=np.int64)[places]))
        return self.variables[-1]

    def select(self, states: Indices) -> None:
        """Make new state i a copy of old state `states[i]`."""
        self.size = len(states)
        self.factors = [Factor(factor.weights, factor.count, factor.indices[states]) for factor in self.factors]
        for variable in self.variables:
            variable.codes = variable.codes[states]

    def absorb(self, other: Table) -> None:
        """Become the product with an independent table."""
        mine, theirs = np.divmod(np.arange(self.size * other.size), other.size)
        self.select(mine)
        other.select(theirs)
        for variable in other.variables:
            variable.table = self
        self.variables += other.variables
        self.factors += other.factors
        if other.observed:
            self.observed, self.possible = True, None if self.observed else other.possible

    def groups(self, variables: Sequence[Variable]) -> tuple[Indices, Indices]:
        """The first state of each combination of values of `variables`, and the combination of each state."""
        first, groups = np.zeros(1, dtype=np.int64), np.zeros(self.size, dtype=np.int64)
        for variable in variables:
            keys = groups * len(variable.terms) + variable.codes
            _, first, groups = np.unique(keys, return_index=True, return_inverse=True)
        return first, groups

    def weights(self, code: Code, states: Indices | None = None) -> SSAValue:
        """The weight of each of `states`, or of all. State -1 is impossible."""
        states = np.arange(self.size) if states is None else states
        product = None
        for factor in _small_ones_multiplied(code, self.factors, len(states)):
            weights = factor.at(code, states)
            product = weights if product is None else code(worlds.TimesOp, product, weights)
        if product is None or (states < 0).any():
            padding = code.fixed(np.where(states < 0, worlds.IMPOSSIBLE, 0.0).tolist())
            product = padding if product is None else code(worlds.TimesOp, product, padding)
        return product

    def merged(
        self, code: Code, kind: Merging, groups: Indices, count: int, riders: Sequence[Variable] = ()
    ) -> tuple[SSAValue, list[list[Term]]]:
        """The weight of each of `count` groups, and what each of `riders` holds in each group's best state.

        `groups` has the group of each state, or -1 to leave it out.
        """
        table = self
        while True:
            layout, owners = _in_runs(groups, count)
            runs, width = layout.shape
            weights = table.weights(code, layout.ravel())
            carried = [_best_of(code, rider, layout, weights) for rider in riders]
            weights = code(worlds.MergeOp, kind, width, weights) if width > 1 else weights
            if runs == count:
                return weights, carried
            table, groups = Table(runs, [], [Factor.of(weights, runs)]), owners
            riders = [table.add(r.type, terms, np.arange(runs)) for r, terms in zip(riders, carried, strict=True)]

    def total(self, code: Code, chosen: NDArray[np.bool_] | None = None, kind: Merging = Merging.SUM) -> SSAValue:
        """The weight of all the `chosen` states, as a number."""
        groups = np.zeros(self.size, dtype=np.int64) if chosen is None else chosen.astype(np.int64) - 1
        return code(worlds.OnlyOp, self.merged(code, kind, groups, 1)[0])

    def compact(self, code: Code, kind: Merging, keys: Sequence[Variable], riders: Sequence[Variable] = ()) -> None:
        """Sum out all but `keys`, and merge the states that become equal. `riders` keep the best state's value."""
        first, groups = self.groups(keys)
        self.variables = [*keys, *riders]
        if len(first) == self.size:
            return
        weights, carried = self.merged(code, kind, groups, len(first), riders)
        self.select(first)
        self.factors = [Factor.of(weights, self.size)]
        for rider, terms in zip(riders, carried, strict=True):
            rider.terms, codes = distinct(terms)
            rider.codes = np.array(codes, dtype=np.int64)


def _small_ones_multiplied(code: Code, factors: Sequence[Factor], size: int) -> Sequence[Factor]:
    """The same product. Neighbours with far fewer pairs of weights than `size` become one, which is gathered once."""
    if size <= _ROOM:
        return factors
    done = [*factors[:1]]
    for factor in factors[1:]:
        keys = done[-1].indices * factor.count + factor.indices
        _, first, pairs = np.unique(keys, return_index=True, return_inverse=True)
        if 4 * len(first) <= size:
            done[-1] = Factor(code(worlds.TimesOp, done[-1].at(code, first), factor.at(code, first)), len(first), pairs)
        else:
            done.append(factor)
    return done


def within(repeats: Indices) -> Indices:
    """0, 1, ... up to each of `repeats`, one after the other."""
    return np.arange(int(repeats.sum())) - np.repeat(np.cumsum(repeats) - repeats, repeats)


def _in_runs(groups: Indices, count: int) -> tuple[Indices, Indices]:
    """The states in rows of one width, padded with -1, and the group of each row.

    A group has one row, unless one is so much larger than the rest that they would be mostly padding.
    """
    states = np.flatnonzero(groups >= 0)
    states = states[np.argsort(groups[states], kind="stable")]
    sizes = np.bincount(groups[states], minlength=count)
    width = _width_for(sizes)
    rows = np.maximum(1, -(-sizes // width))
    layout = np.full(int(rows.sum()) * width, -1, dtype=np.int64)
    layout[np.repeat((np.cumsum(rows) - rows) * width, sizes) + within(sizes)] = states
    return layout.reshape(-1, width), np.repeat(np.arange(count), rows)


def _width_for(sizes: Indices) -> int:
    """The width of the rows for groups of `sizes`: the usual size if that saves much padding, else the largest."""
    widest = max(1, min(int(sizes.max()), (4 * int(sizes.sum()) + _ROOM) // len(sizes) + 2))
    usual = max(_NARROWEST, int(np.median(sizes)))

    def padded(width: int) -> int:
        return int(np.maximum(1, -(-sizes // width)).sum()) * width

    return usual if usual < widest and 2 * padded(usual) + _ROOM < padded(widest) else widest


def _best_of(code: Code, rider: Variable, layout: Indices, weights: SSAValue) -> list[Term]:
    """What `rider` holds in the best state of each row of `layout`."""
    runs, width = layout.shape
    codes = rider.codes[np.where(layout < 0, layout[:, :1], layout)]
    if (codes == codes[:, :1]).all():
        return [rider.terms[first] for first in codes[:, 0].tolist()]
    used, places = np.unique(codes.ravel(), return_inverse=True)
    values = code(worlds.CollectOp, len(used), code.in_states([rider.terms[i] for i in used.tolist()], rider.type))
    offset = code(worlds.AcrossOp, runs, code(worlds.BestOp, width, weights))
    best = code(vsa.AddOp, code.constants(range(0, runs * width, width)), offset)
    place = code(vsa.GetOp, code.constant(tuple(places.tolist()), vsa.ListType(vsa.INT)), best)
    return code.column(code(vsa.GetOp, code.spread(values), place), runs)
