"""Classifiers of whole tickets, on the same embeddings. Validation tickets choose their settings."""

from collections.abc import Callable
from copy import deepcopy

import torch
from sklearn.linear_model import LogisticRegression
from torch import Tensor, nn

from experiments.tickets.teams import TEAMS

Labelled = tuple[Tensor, Tensor]
"""The embeddings as [ticket, message, width], and each ticket's team by its number."""
Classifier = Callable[[Tensor], Tensor]

_STRENGTHS = (1, 10, 100, 1000)
_HIDDEN = 256
_EPOCHS = 30
_BATCH = 64


def _accuracy(classify: Classifier, rows: Labelled) -> float:
    return float((classify(rows[0]) == rows[1]).double().mean())


def linear(training: Labelled, validation: Labelled, seed: int) -> Classifier:
    """Logistic regression on the mean of a ticket's messages."""

    def fitted(strength: float) -> Classifier:
        model = LogisticRegression(C=strength, max_iter=1000).fit(training[0].mean(1), training[1])
        return lambda tickets: torch.from_numpy(model.predict(tickets.mean(1)))

    return max(map(fitted, _STRENGTHS), key=lambda classify: _accuracy(classify, validation))


class _DeepSets(nn.Module):
    def __init__(self, width: int, pool: Callable[[Tensor, int], Tensor]) -> None:
        super().__init__()
        self.each = nn.Sequential(nn.Linear(width, _HIDDEN), nn.ReLU(), nn.Dropout(0.2))
        self.whole = nn.Sequential(nn.Linear(_HIDDEN, _HIDDEN), nn.ReLU(), nn.Linear(_HIDDEN, len(TEAMS)))
        self.pool = pool

    def forward(self, tickets: Tensor) -> Tensor:
        return self.whole(self.pool(self.each(tickets), 1))

    @torch.no_grad()
    def classify(self, tickets: Tensor) -> Tensor:
        return self.eval()(tickets).argmax(-1)


def deep_sets(training: Labelled, validation: Labelled, seed: int) -> Classifier:
    """A network for each message, pooled by the sum or the maximum, and then another. The best epoch is kept."""
    (tickets, teams), best, most = training, None, -1.0
    for pool in (torch.sum, torch.amax):
        torch.manual_seed(seed)
        model = _DeepSets(tickets.shape[-1], pool)
        adam = torch.optim.Adam(model.parameters(), 3e-3, fused=True)
        for _ in range(_EPOCHS):
            model.train()
            for batch in torch.randperm(len(teams)).split(_BATCH):
                adam.zero_grad()
                nn.functional.cross_entropy(model(tickets[batch]), teams[batch]).backward()
                adam.step()
            if (accuracy := _accuracy(model.classify, validation)) > most:
                best, most = deepcopy(model), accuracy
    return best.classify
