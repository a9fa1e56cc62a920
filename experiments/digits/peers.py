"""Single-digit addition in LTNtorch and DeepProbLog, written as their own examples write it."""

import warnings

import torch

_PROLOG = """
nn(net, [X], Y, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]) :: digit(X, Y).
addition(X, Y, Z) :- digit(X, X2), digit(Y, Y2), Z is X2 + Y2.
"""


def _totals(sums):
    return sums[:, 0] + 10 * sums[:, 1]


def ltn_loss():
    """∀ (x, y, n) ∃ a, b: a + b = n ∧ digit(x, a) ∧ digit(y, b). The exponent of ∃ rises, as in its tutorial."""
    import ltn

    both = ltn.Connective(ltn.fuzzy_ops.AndProd())
    exists = ltn.Quantifier(ltn.fuzzy_ops.AggregPMean(p=2), quantifier="e")
    for_all = ltn.Quantifier(ltn.fuzzy_ops.AggregPMeanError(p=2), quantifier="f")
    is_digit = ltn.Predicate(func=lambda scores, digit: scores.softmax(1).gather(1, digit))
    a, b = ltn.Variable("a", torch.arange(10)), ltn.Variable("b", torch.arange(10))

    def loss(scores, labels, sums, progress):
        x, y = ltn.Variable("x", scores[:, 0, 0]), ltn.Variable("y", scores[:, 1, 0])
        n = ltn.Variable("n", _totals(sums))
        variables = ltn.diag(x, y, n)
        adds_up = exists(
            [a, b],
            both(is_digit(x, a), is_digit(y, b)),
            cond_vars=[a, b, n],
            cond_fn=lambda a, b, n: torch.eq(a.value + b.value, n.value),
            p=(1, 2, 4, 6, 6)[int(5 * progress)],
        )
        return 1 - for_all(variables, adds_up).value

    return loss


def deepproblog_loss():
    """Its exact engine, with circuits cached. The network runs once for a batch, and DeepProbLog gets its scores."""
    with warnings.catch_warnings(action="ignore"):  # Its approximate engine needs SWI-Prolog.
        from deepproblog.engines import ExactEngine
        from deepproblog.model import Model
        from deepproblog.network import Network
        from deepproblog.query import Query
        from problog.logic import Constant, Term

    model = Model(_PROLOG, [Network(torch.nn.Softmax(-1), "net", batching=True)], load=False)
    model.set_engine(ExactEngine(model), cache=True)
    x, y = Term("x"), Term("y")

    def loss(scores, labels, sums, progress):
        model.add_tensor_source("scores", {(Constant(n),): row for n, row in enumerate(scores.view(-1, 10))})
        images = [Term("tensor", Term("scores", Constant(n))) for n in range(2 * len(scores))]
        queries = [
            Query(Term("addition", x, y, Constant(total)), {x: images[2 * n], y: images[2 * n + 1]})
            for n, total in enumerate(_totals(sums).tolist())
        ]
        chances = [next(iter(result.result.values())) for result in model.solve(queries)]
        return -torch.stack(chances).clamp(min=1e-12).log().mean()

    return loss
