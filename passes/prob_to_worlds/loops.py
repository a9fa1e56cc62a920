"""Loops over uncertain values: as a loop over a fixed set of states, tick by tick, or once for each input."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from xdsl.ir import Block, Region, SSAValue

from sutra.base.diagnostics import CompileError
from sutra.dialects import vsa, worlds
from sutra.dialects.vsa import BOOL, INT, ListType
from sutra.passes.prob_to_worlds.code import UNKNOWN_DEPTH, Code
from sutra.passes.prob_to_worlds.domains import domain_of
from sutra.passes.prob_to_worlds.paths import choose, entering, run_certain
from sutra.passes.prob_to_worlds.state import State, Value, as_term
from sutra.passes.prob_to_worlds.tables import Factor, Table, Variable
from sutra.passes.prob_to_worlds.terms import FALSE, TRUE, Constant, Frames, Item, Term
from sutra.passes.support.building import block_for, captured, discard

_FEW = 16
_MOST_COPIES = 256
_WORK_PER_TICK = 50
"""On average, for an uncertain test. A loop without a bound is then refused within seconds."""
_ROUNDS_IF_COUNTED = 24
"""A loop whose test is known can be unrolled instead, so the search for its states gives up early."""

Row = tuple[Term, ...]


def run_loop(state: State, loop: vsa.WhileOp) -> Sequence[Value]:
    analysis, initial = state.query.analysis, [state.look(value) for value in loop.initial]
    if state.is_dead:
        return initial
    if loop not in analysis.mixed:
        return run_certain(state, loop)
    if loop not in analysis.drawing and (results := _for_each_input(state, loop)) is not None:
        return results
    keys = _hold_state(state, loop, initial)
    _hand_over(state, loop)
    if vsa.yielded(loop.test)[0] in analysis.uncertain:
        return _unrolled(state, loop, keys)
    is_known = isinstance(_test(state, loop, initial), Constant)
    try:
        return _Rolled(state, loop, keys).lower(_ROUNDS_IF_COUNTED if is_known else state.query.max_ticks)
    except _Unbounded as unbounded:
        return _unrolled(state, loop, keys, unbounded.error)


def _test(state: State, loop: vsa.WhileOp, values: Sequence[Value]) -> Value:
    _bind(state, loop.test.block, values)
    (going,) = state.query.run_block(state, loop.test.block)
    _unbind(state, loop.test.block)
    return going


def _bind(state: State, block: Block, values: Sequence[Value]) -> None:
    for argument, value in zip(block.args, values, strict=True):
        state.values[argument] = value
        (state.riding.discard if state.query.analysis.is_decisive(argument) else state.riding.add)(argument)


def _unbind(state: State, block: Block) -> None:
    for argument in block.args:
        state.values.pop(argument, None)


def _hand_over(state: State, loop: vsa.WhileOp) -> None:
    """The first values of the state live on only as the state, unless the loop reads them again."""
    read = {value for region in loop.regions for op in region.ops for value in captured(op)}
    for value in set(state.query.analysis.dying.get(loop, ())) - read - {*loop.results}:
        state.values.pop(value, None)
    state.riding.update(set(state.query.analysis.retiring.get(loop, ())) - read)


def _hold_state(state: State, loop: vsa.WhileOp, values: Sequence[Value]) -> list[SSAValue]:
    keys = [state.hold(value, r.type, r.name_hint) for value, r in zip(values, loop.results, strict=True)]
    state.riding.update(key for i, key in enumerate(keys) if not state.query.analysis.is_decisive_state(loop, i))
    return keys


def _for_each_input(state: State, loop: vsa.WhileOp) -> Sequence[Value] | None:
    """A loop that draws nothing is ordinary code, so it can be copied for each row of what it reads."""
    inputs = [state.look(value) for value in captured(loop)]
    if any(isinstance(value, Frames) and value.items for value in inputs):
        return None
    table = state.join([*inputs, state.active()])
    rows, groups = state.combinations(table, inputs)
    if len(rows) > _MOST_COPIES or all(isinstance(term, Constant | Frames) for row in rows for term in row):
        return None
    code, copies = state.code, []
    reached = code.column(state.reached_in(table, groups, range(len(rows))), len(rows))
    for row, is_reached in zip(rows, reached, strict=True):
        values = [code.value(term, value.type) for term, value in zip(row, captured(loop), strict=True)]
        copies.append(code.copy_if(code.value(is_reached, BOOL), loop, values))
    results: list[Value] = []
    for result, terms in zip(loop.results, zip(*copies, strict=True), strict=True):
        if isinstance(result.type, vsa.StackType):
            results.append(Frames())
        elif result in state.query.analysis.uncertain:
            results.append(table.add(result.type, terms, groups))
        else:  # Any copy that ran has it.
            value = terms[0]
            for term, is_reached in zip(terms[1:], reached[1:], strict=True):
                value = code(vsa.ChooseOp, code.value(is_reached, BOOL), term, value)
            results.append(value)
    return results


def _unrolled(
    state: State, loop: vsa.WhileOp, keys: list[SSAValue], if_unknown: CompileError | None = None
) -> Sequence[Value]:
    """Tick by tick, until no state goes on. `if_unknown` is for a certain test that turns out not to be a constant."""
    for key in () if if_unknown else keys:  # A counter that starts at one of a few values has a known end.
        if key.type == INT and key not in state.riding and _has_few_values(state.values[key]):
            state.values[key] = state.settle(state.values[key], INT) or state.values[key]
    limit = state.code.work + state.query.max_ticks * _WORK_PER_TICK * max(1, state.query.max_states // 10**6)
    # A test that is known only at run time could seem to hold again in a state that has stopped.
    went_on = state.hold(TRUE, BOOL)
    for _ in range(state.query.max_ticks + 1):
        going = _test(state, loop, [state.values[key] for key in keys])
        if not isinstance(going := choose(state, state.values[went_on], going, FALSE, BOOL), Constant):
            if if_unknown:
                raise if_unknown
            # Where ticks add no states, as in a sort of drawn values, much work is no sign of a missing bound.
            if state.code.work > limit and (loop in state.query.analysis.drawing or not _is_known(going)):
                break
            going = state.values[went_on] = state.settle(going, BOOL) or going
        with entering(state, going) as is_entered:
            if not is_entered or state.is_dead:
                del state.values[went_on]
                return [state.values.pop(key) for key in keys]
            _bind(state, loop.body.block, [state.values[key] for key in keys])
            active = None if isinstance(going, Constant) else state.active()
            if active is None:  # All states tick, so none needs its old values.
                state.values.update(dict.fromkeys(keys, TRUE))
            following = _hold_state(state, loop, state.query.run_block(state, loop.body.block))
            _unbind(state, loop.body.block)
            for key, new in zip(keys, following, strict=True):
                state.values[key] = choose(state, active or TRUE, state.values[new], state.values[key], key.type)
                del state.values[new]
    raise state.code.error(
        "the compiler cannot tell when this loop or recursion over uncertain values ends. Give it a bound that is "
        f"known when compiling, of at most {state.query.max_ticks:,} ticks, as in 'i < 20 && …'"
    )


def _is_known(value: Value) -> bool:
    return isinstance(value, Variable) and all(isinstance(term, Constant) for term in value.terms)


def _has_few_values(value: Value) -> bool:
    terms = value.terms if isinstance(value, Variable) else [value]
    return all(0 < len(domain_of(term, INT) or ()) <= _FEW for term in terms)


@dataclass
class _Unbounded(Exception):
    """The states that a loop carries are not a set that the compiler can find."""

    error: CompileError


class _Rolled:
    """A loop with a certain test. It carries one weight for each state that a tick can start in.

    The uncertain values that it carries, those that it reads, and all that are correlated with them are its *slots*. A
    key slot tells the states apart, and a riding one is carried as a list with an item for each state.
    """

    def __init__(self, state: State, loop: vsa.WhileOp, names: list[SSAValue]) -> None:
        """`names` are those of the loop's first state."""
        self.state, self.loop, self.names, uncertain = state, loop, names, state.query.analysis.uncertain
        self.carried = [i for i, result in enumerate(loop.results) if result in uncertain]
        self.certain = [i for i, result in enumerate(loop.results) if result not in uncertain]
        self.held = [names[index] for index in self.carried]
        self.keys: list[SSAValue] = []
        self.riders: list[SSAValue] = []

    def lower(self, rounds: int) -> Sequence[Value]:
        state, table = self.state, self._gather()
        domain = self._explore(self._rows(state, table), rounds)
        certain = [self.names[index] for index in self.certain]
        initial = [state.code.value(as_term(state.values[key]), key.type) for key in certain]
        results = self._write(domain, [*initial, *self._leave(state, table, domain)])
        state.tables.remove(table)
        read = {key: state.values[key] for key in (*self.keys, *self.riders) if key not in self.held}
        self._enter(state, list(domain), results[len(certain) :])
        for key, variable in read.items():  # The branches and loops around this one hold these variables too.
            new = state.values[key]
            assert isinstance(variable, Variable) and isinstance(new, Variable)
            variable.table, variable.terms, variable.codes = new.table, new.terms, new.codes
            new.table.variables = [*(other for other in new.table.variables if other not in (new, variable)), variable]
            state.values[key] = variable
        state.values.update(zip(certain, results, strict=False))
        return [state.values.pop(key) for key in self.names]

    def _gather(self) -> Table:
        """Put the slots in one table."""
        state = self.state
        self._settle(state)
        read = [state.look(value) for region in self.loop.regions for op in region.ops for value in captured(op)]
        names = [*self.held, *filter(None, [state.path, state.query.trail])]
        table = state.join([*read, *(state.values[key] for key in names)])
        for key in names:
            state.values[key] = state.as_variable(state.values[key], key.type, table)
        slots = [key for key, value in state.values.items() if isinstance(value, Variable) and value.table is table]
        self.keys = [key for key in slots if key not in state.riding]
        self.riders = [key for key in slots if key in state.riding]
        return table

    def _settle(self, state: State) -> None:
        for key in self.held:
            if isinstance(key.type, vsa.StackType):
                raise _Unbounded(Code(Block(), self.loop).error(UNKNOWN_DEPTH))
            if key not in state.riding:
                if (settled := state.settle(state.values[key], key.type)) is None:
                    raise self._unbounded([key])
                state.values[key] = settled

    def _unbounded(self, keys: Sequence[SSAValue]) -> _Unbounded:
        names = " and ".join(f"'{name}'" for name in dict.fromkeys(key.name_hint for key in keys) if name)
        return _Unbounded(
            Code(Block(), self.loop).error(
                f"the number of ticks is known only at run time, so the uncertain state{names and ' '}{names} must "
                "have a finite set of values that the compiler can find, as a remainder or a maximum has. Limit it, as "
                "with min(n, 100), or give the loop a count that is known when compiling"
            )
        )

    def _rows(self, state: State, table: Table) -> list[Row]:
        return state.combinations(table, [state.values[key] for key in self.keys])[0]

    def _explore(self, rows: list[Row], rounds: int) -> dict[Row, int]:
        """The states that any number of ticks can lead to, each with its place. The code that it writes is dropped."""
        domain = {row: place for place, row in enumerate(rows)}
        for _ in range(rounds):
            block = self._block()
            inner, table, _ = self._tick(block, rows)
            rows = [] if inner.is_dead else [row for row in self._rows(inner, table) if row not in domain]
            for op in reversed(list(block.ops)):
                discard(op)
            if not rows:
                return domain
            domain.update((row, place) for place, row in enumerate(rows, len(domain)))
            if len(domain) > self.state.query.max_states // 10:
                break
        raise self._unbounded([key for key in self.held if key in self.keys])

    def _block(self) -> Block:
        block = block_for([self.loop.results[index] for index in self.certain])
        block.insert_arg(worlds.WEIGHTS, len(block.args)).name_hint = "weights"
        for rider in self.riders:
            block.insert_arg(ListType(rider.type), len(block.args)).name_hint = rider.name_hint
        return block

    def _enter(self, state: State, rows: Sequence[Row], values: Sequence[SSAValue]) -> Table:
        """Give `state` the table that the weights and lists in `values` stand for."""
        count, places = len(rows), np.arange(len(rows))
        state.tables.append(table := Table(count, [], [Factor.of(values[0], count)], self.is_observed))
        for key, terms in zip(self.keys, zip(*rows, strict=True), strict=True):
            state.values[key] = table.add(key.type, terms, places)
        for key, column in zip(self.riders, values[1:], strict=True):
            state.values[key] = table.add(key.type, [Item(column, index, count) for index in range(count)], places)
        return table

    @property
    def is_observed(self) -> bool:
        slots = [self.state.values[key] for key in (*self.keys, *self.riders)]
        was_observed = any(isinstance(value, Variable) and value.table.observed for value in slots)
        return was_observed or self.loop in self.state.query.analysis.observing

    def _leave(self, state: State, table: Table, domain: dict[Row, int]) -> list[SSAValue]:
        """The opposite of `_enter`."""
        rows, groups = state.combinations(table, [state.values[key] for key in self.keys])
        places = np.array([domain.get(row, -1) for row in rows])[groups]
        riders = [state.as_variable(state.values[key], key.type, table) for key in self.riders]
        weights, carried = table.merged(state.code, state.query.merging, places, len(domain), riders)
        columns = [state.code.in_states(terms, rider.type) for terms, rider in zip(carried, riders, strict=True)]
        return [weights, *(state.code(worlds.CollectOp, len(domain), column) for column in columns)]

    def _tick(self, block: Block, rows: Sequence[Row]) -> tuple[State, Table, list[Value]]:
        """Write one tick from `rows`. Gives the state after it, the table of its slots, and the next certain values."""
        outer, loop, count = self.state, self.loop, len(self.certain)
        certain: dict[SSAValue, Value] = {
            key: value for key, value in outer.values.items() if not isinstance(value, Variable)
        }
        inner = State(outer.query, Code(block, loop), certain, set(outer.riding), [], outer.path)
        # The test has made sure that some world is left.
        self._enter(inner, rows, block.args[count:]).possible = inner.code.constant(True, BOOL)
        values: dict[int, Value] = dict(zip(self.certain, block.args, strict=False))
        values.update(zip(self.carried, [inner.values[key] for key in self.held], strict=True))
        _bind(inner, loop.body.block, [values[index] for index in range(len(values))])
        if inner.path is None:
            inner.values.update(dict.fromkeys(self.held, TRUE))
        following = _hold_state(inner, loop, outer.query.run_block(inner, loop.body.block))
        _unbind(inner, loop.body.block)
        for key, index in zip(self.held, self.carried, strict=True):
            new = inner.values[following[index]]
            inner.values[key] = choose(inner, inner.active() or TRUE, new, inner.values[key], key.type)
            del inner.values[following[index]]
        results = [inner.values.pop(following[index]) for index in self.certain]
        self._settle(inner)
        observed = [inner.as_variable(TRUE, BOOL, table) for table in inner.tables if table.observed]
        table = inner.join([*(inner.values[key] for key in (*self.keys, *self.riders)), *observed])
        return inner, table, results

    def _write(self, domain: dict[Row, int], initial: list[SSAValue]) -> Sequence[SSAValue]:
        state, loop = self.state, self.loop
        reached, body = state.reached(), self._block()
        inner, table, results = self._tick(body, list(domain))
        following = [inner.code.value(as_term(v), x.type) for v, x in zip(results, initial, strict=False)]
        inner.code.builder.add(vsa.YieldOp(*following, *self._leave(inner, table, domain)))

        test = State(state.query, Code(self._block(), loop), dict(state.values))
        values: dict[int, Value] = dict(zip(self.certain, test.code.block.args, strict=False))
        unread = Block(arg_types=loop.result_types).args
        term = as_term(_test(test, loop, [values.get(index, value) for index, value in enumerate(unread)]))
        going = test.code.both(test.code.value(term, BOOL), reached)
        if self.is_observed:  # A loop that only a failed observation would stop.
            weights = Table(len(domain), [], [Factor.of(test.code.block.args[len(self.certain)], len(domain))])
            going = test.code.both(going, test.code.is_possible(weights.total(test.code, kind=worlds.Merging.MAX)))
        test.code.builder.add(vsa.YieldOp(going))
        return state.code.builder.add(vsa.WhileOp(initial, Region(test.code.block), Region(body))).results
