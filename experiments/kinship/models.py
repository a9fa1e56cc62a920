"""The contenders. Each gives a loss for chains with their relations, and an answer for chains alone."""

from pathlib import Path

import torch
from torch import nn

import sutra

Chains = list[list[str]]


class Compiled(nn.Module):
    """One of the `.su` files of this folder."""

    def __init__(self, name: str, seed: int, dim: int | None = None) -> None:
        super().__init__()
        self.program = sutra.compile(Path(__file__).with_name(f"{name}.su"), seed=seed, dim=dim, device="cpu")
        self.module = self.program.module

    def loss(self, chains: Chains, relations: list[str]) -> torch.Tensor:
        return self.module.loss(chains, relations).mean()

    def answers(self, chains: Chains) -> list[str]:
        return self.program.map("relation", chains)


class Recurrent(nn.Module):
    def __init__(self, relations: list[str], seed: int, dim: int, bidirectional: bool = False) -> None:
        super().__init__()
        torch.manual_seed(seed)
        self.relations, self.embedding = relations, nn.Embedding(len(relations), dim)
        self.gru = nn.GRU(dim, dim, bidirectional=bidirectional)
        self.output = nn.Linear(2 * dim if bidirectional else dim, len(relations))

    def _numbers(self, names: list[str]) -> torch.Tensor:
        return torch.tensor([self.relations.index(name) for name in names])

    def forward(self, chains: Chains) -> torch.Tensor:
        hops = [self.embedding(self._numbers(chain)) for chain in chains]
        _, last = self.gru(nn.utils.rnn.pack_sequence(hops, enforce_sorted=False))
        return self.output(torch.cat(last.unbind(), -1))

    def loss(self, chains: Chains, relations: list[str]) -> torch.Tensor:
        return nn.functional.cross_entropy(self(chains), self._numbers(relations))

    @torch.no_grad()
    def answers(self, chains: Chains) -> list[str]:
        return [self.relations[number] for number in self(chains).argmax(-1)]
