"""The values that a term may have at run time, where they are few."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

from xdsl.ir import Attribute, Operation, OpResult, SSAValue

from sutra.dialects import vsa
from sutra.passes.prob_to_worlds.terms import FALSE, TRUE, Constant, Item, Term, evaluate
from sutra.passes.support.rewriting import is_pure

Domain = list[Constant] | None
_LARGEST = 4096
_DEEPEST = 32


def domain_of(term: Term, type_: Attribute) -> Domain:
    return _Finder().find(term, type_, 0)


class _Finder:
    def __init__(self) -> None:
        self._found: dict[Term, Domain] = {}

    def find(self, term: Term, type_: Attribute, depth: int) -> Domain:
        if isinstance(term, Constant):
            return [term]
        if type_ == vsa.BOOL:
            return [FALSE, TRUE]
        if term not in self._found:
            self._found[term] = None if depth > _DEEPEST or vsa.rank_of(type_) else self._by_origin(term, depth + 1)
        return self._found[term]

    def _by_origin(self, term: Term, depth: int) -> Domain:
        if isinstance(term, Item) and term.origin:
            return self._of_op(*term.origin, depth)
        if not isinstance(term, OpResult):
            return None
        if (known := vsa.constant_value(term)) is not None:
            return [Constant(known)]
        if isinstance(op := term.op, vsa.IfOp) and op.condition.type == vsa.BOOL:
            return self._union([vsa.yielded(region)[term.index] for region in op.regions], term.type, depth)
        return self._of_op(op, list(op.operands), depth) if is_pure(op) and op.operands else None

    def _union(self, terms: Sequence[Term], type_: Attribute, depth: int) -> Domain:
        values: dict[Constant, None] = {}
        for term in terms:
            if (domain := self.find(term, type_, depth)) is None:
                return None
            values.update(dict.fromkeys(domain))
        return list(values)

    def _of_op(self, op: Operation, operands: Sequence[Term], depth: int) -> Domain:
        type_ = op.results[0].type
        if isinstance(op, vsa.ChooseOp):
            return self._union(operands[1:], type_, depth)
        maker = operands[0].owner if isinstance(operands[0], SSAValue) else None
        if isinstance(op, vsa.GetOp) and isinstance(maker, vsa.ListOp):
            return self._union(list(maker.inputs), type_, depth)
        domains = [self.find(term, value.type, depth) for term, value in zip(operands, op.operands, strict=True)]
        known = [domain for domain in domains if domain is not None]
        if len(known) == len(domains) and math.prod(map(len, known)) <= _LARGEST:
            results = list(dict.fromkeys(evaluate(op, values) for values in itertools.product(*known)))
            constants = [result for result in results if isinstance(result, Constant)]
            return constants if len(constants) == len(results) else None
        if isinstance(op, vsa.GetOp) and domains[0] and isinstance(op.input.type, vsa.ListType):
            return list(dict.fromkeys(Constant(item) for xs in domains[0] for item in xs.value)) or None
        return _remainders(op, domains[-1]) if type_ == vsa.INT else None


def _remainders(op: Operation, divisors: Domain) -> Domain:
    """What is left of any int."""
    if not isinstance(op, vsa.RemOp | vsa.ModOp | vsa.BitAndOp) or divisors is None:
        return None
    smallest, largest = (pick(divisor.value for divisor in divisors) for pick in (min, max))
    if smallest < 1 or largest > _LARGEST:
        return None
    start = 1 - largest if isinstance(op, vsa.RemOp) else 0
    return [Constant(value) for value in range(start, largest + isinstance(op, vsa.BitAndOp))]
