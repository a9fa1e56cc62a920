"""A training step of a fuzzy rule on 50 inputs: scores, cross-entropy, gradients and an Adam update."""

from functools import partial, reduce

import torch
from torch.nn.functional import cross_entropy, normalize, pad

import sutra
from experiments.benchmarks import sutra_dev
from experiments.benchmarks.harness import Contender, Target, Workload

_DIM, _INPUTS = 384, 50

_RULE = """
function fuzzy rule(vector x, vector own, vector o0, vector o1) {
    return similarity(x, own) && !similarity(x, o0) && !similarity(x, o1);
}
"""

_CLASSIFIER = """
trainable vector p0 = embed("class 0");
trainable vector p1 = embed("class 1");
trainable vector p2 = embed("class 2");
function vector scores(vector x) { return [rule(x, p0, p1, p2), rule(x, p1, p0, p2), rule(x, p2, p0, p1)]; }
"""

# The same rule, which sutra-dev both compiles and runs much faster in this form.
_NAMED_TERMS = """
function fuzzy rule(vector x, vector own, vector o0, vector o1) {
    fuzzy a = similarity(x, own);
    fuzzy b = similarity(x, o0);
    fuzzy c = similarity(x, o1);
    fuzzy ab = a && !b;
    return ab && !c;
}
"""

_WHOLE_LIST_RULE = """
trainable matrix protos = embed([%s]);
function vector scores(vector x) {
    var near = similarity(x, protos);
    return near && !max_of_others(near);
}
"""


def _and(a, b):
    ab = a * b
    return (a + b + ab - a * a - b * b + ab * ab) / 2


def _paper_by_hand(x, protos):
    near = normalize(x, dim=-1) @ normalize(protos, dim=-1).T
    return reduce(_and, [near, -near[:, [1, 0, 0]], -near[:, [2, 2, 1]]])


def _whole_list_by_hand(x, protos):
    near = normalize(x, dim=-1) @ normalize(protos, dim=-1).T
    best, second = near.topk(2).values.split(1, -1)
    return _and(near, -torch.where(near == best, second, best))


def _training(scores, parameters, labels):
    """Its answer is the first step's scores and gradients, each divided by its largest entry."""
    optimiser = torch.optim.Adam(parameters, lr=0.01)

    def step():
        optimiser.zero_grad()
        logits = scores()
        cross_entropy(logits, labels).backward()
        optimiser.step()
        return logits

    def answer(logits):
        gradients = torch.cat([parameter.grad[..., :_DIM].flatten() for parameter in parameters])
        return torch.cat([values / values.abs().max() for values in (logits.detach().flatten(), gradients)])

    return Contender(step, answer)


def _sutra_dev(source, settings, x, protos, labels):
    rule = torch.vmap(sutra_dev.load(source, settings, _DIM)["rule"], (0, None, None, None))
    p0, p1, p2 = parameters = [torch.nn.Parameter(row.clone()) for row in protos]

    def scores():
        return torch.stack([rule(x, p0, p1, p2), rule(x, p1, p0, p2), rule(x, p2, p0, p1)], -1)

    return _training(scores, parameters, labels)


def _contenders(source, classes, by_hand, **others):
    """Each gets vectors in its own form: Sutra's and sutra-dev's have 100 more axes."""
    program = sutra.compile_source(source, embedding="random", dim=_DIM, device="cpu")
    protos, labels = program.embed([f"class {i}" for i in range(classes)]), torch.arange(_INPUTS) % classes
    x = protos[labels, :_DIM] + 0.1 * torch.randn(_INPUTS, _DIM, generator=torch.Generator().manual_seed(0))
    full, own = pad(x, (0, 100)), torch.nn.Parameter(protos[:, :_DIM].clone())
    return {
        "Sutra": lambda: _training(partial(program.module.scores, full), list(program.module.parameters()), labels),
        "by hand": lambda: _training(partial(by_hand, x, own), [own], labels),
        **{name: partial(make, full, protos, labels) for name, make in others.items()},
    }


def workloads(settings):
    forms = {"sutra-dev": _RULE, "sutra-dev, terms named": _NAMED_TERMS}
    peers = {name: partial(_sutra_dev, source, settings) for name, source in forms.items()}
    contenders = _contenders(_RULE + _CLASSIFIER, 3, _paper_by_hand, **peers)
    yield Workload("Training step, the paper's rule, 3 classes", contenders, None, [Target("sutra-dev", 25)], 1e-4)
    source = _WHOLE_LIST_RULE % ", ".join(f'"class {i}"' for i in range(77))
    contenders = _contenders(source, 77, _whole_list_by_hand)
    yield Workload("Training step, whole-list rule, 77 classes", contenders, None, [Target("by hand", 1 / 1.2)], 1e-4)
