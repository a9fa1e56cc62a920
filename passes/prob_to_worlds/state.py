"""The values of a query at one place in it, and the tables that hold the uncertain ones."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from xdsl.ir import Attribute, Block, Operation, SSAValue

from sutra.dialects import softmux, vsa, worlds
from sutra.dialects.enums import Predicate
from sutra.dialects.worlds import Merging
from sutra.passes.prob_to_worlds.analysis import Analysis, is_risky
from sutra.passes.prob_to_worlds.code import Code
from sutra.passes.prob_to_worlds.domains import domain_of
from sutra.passes.prob_to_worlds.tables import Factor, Indices, Table, Variable, within
from sutra.passes.prob_to_worlds.terms import TRUE, Constant, Item, Term, evaluate, prototype
from sutra.passes.support.building import captured
from sutra.passes.support.sizes import Sizes

Value: TypeAlias = Term | Variable
_SMALL = 256
"""Merging a table with no more states costs more calls than it saves work."""


@dataclass(frozen=True)
class Query:
    """What stays the same while one query is lowered."""

    analysis: Analysis
    sizes: Sizes
    merging: Merging
    max_states: int
    max_ticks: int
    run_block: Callable[[State, Block], list[Value]]
    trail: SSAValue | None = None
    """Names the list of the outcomes so far, if that is asked for."""


@dataclass
class State:
    query: Query
    code: Code
    values: dict[SSAValue, Value] = field(default_factory=dict)
    """Those that are still needed. A variable that is not here is summed out."""
    riding: set[SSAValue] = field(default_factory=set)
    """Those of them on which nothing depends any more but the result."""
    tables: list[Table] = field(default_factory=list)
    path: SSAValue | None = None
    """Names the variable that says which states get here, unless all do. Its terms are constants."""
    is_dead: bool = False
    """Whether every world has been dropped."""

    def look(self, value: SSAValue) -> Value:
        if value not in self.values:  # from outside the query
            known = None if vsa.rank_of(value.type) else vsa.constant_value(self.query.sizes.source(value))
            return value if known is None else Constant(known)
        return self.values[value]

    def hold(self, value: Value, type_: Attribute, name: str | None = None) -> SSAValue:
        """Keep `value` alive under a new name, until that is popped from `values`."""
        key = Block(arg_types=[type_]).args[0]
        key.name_hint, self.values[key] = name, value
        return key

    def active(self) -> Variable | None:
        active = self.values[self.path] if self.path else None
        assert active is None or isinstance(active, Variable)
        return active

    def holds(self, variable: Variable) -> np.ndarray:
        """For each state, whether a bool is known to be true."""
        return np.array([term == TRUE for term in variable.terms])[variable.codes]

    def compact(self, table: Table, needed: Sequence[Variable] = ()) -> None:
        """Sum out the variables that are dead. `needed` ones are not, whether or not they have a name."""
        named = [(key, v) for key, v in self.values.items() if isinstance(v, Variable) and v.table is table]
        keys = dict.fromkeys([v for key, v in named if key not in self.riding])
        keys.update(dict.fromkeys(v for v in needed if v.table is table and all(v is not other for _, other in named)))
        riders = dict.fromkeys(v for _, v in named if v not in keys)
        table.compact(self.code, self.query.merging, list(keys), list(riders))

    def make_room(self, tables: Sequence[Table], growth: int, needed: Sequence[Variable]) -> None:
        """Before the product of `tables` grows `growth` times."""
        if _product(tables) * growth > min(_SMALL, self.query.max_states):
            for table in tables:
                self.compact(table, needed)
        if (size := _product(tables) * growth) > self.query.max_states:
            alive = [(key, v) for key, v in self.values.items() if isinstance(v, Variable) and v.table in tables]
            names = dict.fromkeys(f"'{key.name_hint}'" if key.name_hint else v.label for key, v in alive)
            listed = ", ".join(list(filter(None, names))[:8])
            raise self.code.error(
                f"this needs {size:,} joint states, and the limit is {self.query.max_states:,}"
                f"{f'; the values alive together are {listed}' if listed else ''}. "
                "Use each outcome as it is drawn and keep only a summary, such as a carry; or raise --max-states"
            )

    def join(self, values: Sequence[Value | None], growth: int = 1) -> Table:
        """The one table of the variables among `values`, with room to grow `growth` times."""
        variables = [value for value in values if isinstance(value, Variable)]
        tables = list(dict.fromkeys(variable.table for variable in variables))
        if not tables:
            self.tables.append(Table())
            tables = self.tables[-1:]
        if len(tables) > 1 or growth > 1:
            self.make_room(tables, growth, variables)
        for other in tables[1:]:
            tables[0].absorb(other)
            self.tables.remove(other)
        return tables[0]

    def as_variable(self, value: Value, type_: Attribute, table: Table | None = None) -> Variable:
        if isinstance(value, Variable):
            return value
        table = table or self.join([])
        return table.add(type_, [value], np.zeros(table.size, dtype=np.int64))

    def combinations(self, table: Table, operands: Sequence[Value]) -> tuple[list[tuple[Term, ...]], Indices]:
        """The different rows of `operands`, and the row of each state."""
        first, groups = table.groups([value for value in operands if isinstance(value, Variable)])
        columns = [
            [value.terms[code] for code in value.codes[first].tolist()]
            if isinstance(value, Variable)
            else [value] * len(first)
            for value in operands
        ]
        return list(zip(*columns, strict=True)) or [()], groups

    def apply(self, op: Operation, operands: Sequence[Value]) -> Value:
        """The result of a pure op. What cannot be computed now is computed once for each different row of operands."""
        types, result = [value.type for value in captured(op)], op.results[0].type
        if not any(isinstance(value, Variable) for value in operands):
            return self._apply_once(op, [value for value in operands if not isinstance(value, Variable)], types)
        table = self.join([*operands, self.active() if is_risky(op) else None])
        rows, groups = self.combinations(table, operands)
        self.code.work += 3 + len(rows) / 4 + table.size / 100
        found = [None if op.regions else evaluate(op, row) for row in rows]
        if left := [index for index, term in enumerate(found) if term is None]:
            columns = zip(*(rows[index] for index in left), strict=True)
            inputs = [self.code.in_states(column, type_) for column, type_ in zip(columns, types, strict=True)]
            if is_risky(op):
                inputs = self.gated(inputs, self.reached_in(table, groups, left))
            column = self.code.collect(self.code.copy(op, inputs).results[0], len(left))
            for place, index in enumerate(left):
                found[index] = Item(column, place, len(left), (op, rows[index]))
        variable = table.add(result, [term for term in found if term is not None], groups)
        variable.label = next(value.label for value in operands if isinstance(value, Variable))
        return variable

    def _apply_once(self, op: Operation, operands: list[Term], types: list[Attribute]) -> Term:
        if isinstance(op, vsa.ConstantOp) and not vsa.rank_of(op.result.type):
            return Constant(vsa.constant_value(op.result))
        if not op.regions and (term := evaluate(op, operands)) is not None:
            return term
        inputs = [self.code.value(term, type_) for term, type_ in zip(operands, types, strict=True)]
        if is_risky(op) and (reached := self.reached()) is not None:
            inputs = self.gated(inputs, reached)
        result = self.code.copy(op, inputs).results[0]
        result.name_hint = op.results[0].name_hint
        return result

    def compute(self, kind: Callable[..., Operation], *operands: tuple[Value, Attribute]) -> Value:
        """`apply`, for an op that the program does not have."""
        return self.apply(prototype(kind, *(type_ for _, type_ in operands)), [value for value, _ in operands])

    def gated(self, inputs: Sequence[SSAValue], reached: SSAValue) -> list[SSAValue]:
        """Floats are 1 where they are not reached, and get no gradient from there."""
        return [self.code(softmux.GateOp, reached, x) if softmux.is_float(x.type) else x for x in inputs]

    def reached_in(self, table: Table, groups: Indices, wanted: Sequence[int]) -> SSAValue:
        """In state i, whether a world of group `wanted[i]` gets here."""
        places = np.full(int(groups.max()) + 1, -1, dtype=np.int64)
        places[list(wanted)] = np.arange(len(wanted))
        places = places[groups]
        if (active := self.active()) is not None:
            places[~self.holds(active)] = -1
        weights, _ = table.merged(self.code, Merging.MAX, places, len(wanted))
        here = self.code.is_possible(self.code(worlds.AcrossOp, len(wanted), weights))
        others = self.others_possible(table)
        return here if others is None else self.code(vsa.AndOp, here, self.code.spread(others))

    def reached(self, table: Table | None = None, chosen: np.ndarray | None = None) -> SSAValue | None:
        """Whether a world gets here, among the `chosen` states of `table` if given. None if one is sure to."""
        if (active := self.active()) is not None:
            table, chosen = active.table, self.holds(active) if chosen is None else self.holds(active) & chosen
        here = None if table is None else self.code.is_possible(table.total(self.code, chosen, Merging.MAX))
        return self.code.both(here, self.others_possible(table))

    def others_possible(self, table: Table | None) -> SSAValue | None:
        possible = None
        for other in self.tables:
            if other.observed and other is not table:
                other.possible = other.possible or self.code.is_possible(other.total(self.code, kind=Merging.MAX))
                possible = self.code.both(possible, other.possible)
        return possible

    def settle(self, value: Value, type_: Attribute) -> Variable | None:
        """`value` as a variable of constants, or None if it may have too many.

        A state whose term is known only at run time becomes one state for each value that it may have. A mask then
        leaves one of those with any weight.
        """
        variable = self.as_variable(value, type_)
        table, code = variable.table, self.code
        domains = {index: domain_of(variable.terms[index], type_) for index in np.unique(variable.codes).tolist()}
        options = {index: domain for index, domain in domains.items() if domain}
        if len(options) < len(domains):
            return None
        if all(isinstance(variable.terms[index], Constant) for index in options):
            return variable
        if isinstance(type_, vsa.ListType) and type_.element != vsa.INT:
            return None
        # As a key, since each of its values is about to be told apart.
        key = self.hold(variable, type_)
        self.make_room([table], max(map(len, options.values())), [])
        del self.values[key]
        pairs = [(variable.terms[index], option) for index, domain in options.items() for option in domain]
        counts = np.zeros(len(variable.terms), dtype=np.int64)
        counts[list(options)] = [len(domain) for domain in options.values()]
        repeats = counts[variable.codes]
        places = np.repeat((np.cumsum(counts) - counts)[variable.codes], repeats) + within(repeats)
        table.select(np.repeat(np.arange(table.size), repeats))
        actual, assumed = (code.in_states(side, type_) for side in zip(*pairs, strict=True))
        if isinstance(type_, vsa.ListType):
            actual, assumed = (code(vsa.ConvertOp, side, result=vsa.TEXT) for side in (actual, assumed))
        mask = code.mask(code(vsa.CompareOp, Predicate.EQ, actual, assumed), len(pairs))
        table.factors.append(Factor(mask, len(pairs), places))
        return table.add(type_, [option for _, option in pairs], places)

    def keep(self, table: Table, chosen: np.ndarray) -> None:
        """Drop the other states. A table keeps one, without weight, so that the code after it can be written."""
        if chosen.any():
            table.select(np.flatnonzero(chosen))
        else:
            table.select(np.zeros(1, dtype=np.int64))
            table.factors, self.is_dead = [Factor.of(self.code.fixed([worlds.IMPOSSIBLE]), 1)], True


def as_term(value: Value) -> Term:
    """A value that the analysis has found to be certain."""
    assert not isinstance(value, Variable)
    return value


def _product(tables: Sequence[Table]) -> int:
    return math.prod(table.size for table in tables)
