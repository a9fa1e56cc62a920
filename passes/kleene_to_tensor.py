"""The connectives as tensor arithmetic.

Crisp truths are bools, and get Boolean ops. For the others, with u = (1+a)(1+b) and w = (1-a)(1-b):

    and(a, b) = u(1 + w) / 2 - 1          or(a, b) = 1 - w(1 + u) / 2

On the nine grid points every step is exact, and `unknown` always comes out as 0.0, never as -0.0. Also
`false && t` is exactly -1 and `true || t` exactly +1 for any finite t, so a guard gives its arm no weight at all.
"""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.dialects import kleene
from sutra.dialects import tensor_op as t
from sutra.dialects.enums import Predicate
from sutra.passes.support.rewriting import require_none
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder, convert


def _sides(x: Term) -> tuple[Term, Term]:
    """1 + x and 1 - x. A negation only swaps them, so it need not be computed."""
    if isinstance(op := x.value.owner, t.SubOp) and t.scalar_value(op.lhs) == 0:
        return _sides(Term(x.build, op.rhs))[::-1]
    return x + 1, 1 - x


def _corners(a: Term, b: Term) -> tuple[Term, Term]:
    """u, which is 0 if either is false, and w, which is 0 if either is true."""
    (a_plus, a_minus), (b_plus, b_minus) = _sides(a), _sides(b)
    return a_plus * b_plus, a_minus * b_minus


def _and(build: TermBuilder, op: kleene.AndOp, a: Term, b: Term) -> Term:
    if a.element == "bool":
        return a & b
    u, w = _corners(a, b)
    return u * (w + 1) * 0.5 - 1


def _or(build: TermBuilder, op: kleene.OrOp, a: Term, b: Term) -> Term:
    if a.element == "bool":
        return a | b
    u, w = _corners(a, b)
    return 1 - w * (u + 1) * 0.5


def _xnor(build: TermBuilder, op: kleene.XnorOp, a: Term, b: Term) -> Term:
    # Adding 0 turns the -0.0 of `false · unknown` into 0.0.
    return a.compare(Predicate.EQ, b) if a.element == "bool" else a * b + 0


def _not(build: TermBuilder, op: kleene.NotOp, a: Term) -> Term:
    return build(t.NotOp, a) if a.element == "bool" else 0 - a


RULES: Rules = {kleene.AndOp: _and, kleene.OrOp: _or, kleene.XnorOp: _xnor, kleene.NotOp: _not}


@dataclass(frozen=True)
class KleeneToTensorPass(ModulePass):
    """Writes the connectives as Boolean ops for bools, and as factored polynomials for truths."""

    name = "kleene-to-tensor"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        convert(op, RULES)
        require_none(op, tuple(set(kleene.KLEENE.operations) - RULES.keys()), "has no lowering to tensor_op")
