"""Each model's accuracy on tickets, on tickets under the edited order, and on single messages."""

import random
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import torch

import sutra
from experiments.tickets import peers, programs
from experiments.tickets.data import EDITED, MESSAGES_IN_A_TICKET, Message, Ticket, make_tickets, split
from experiments.tickets.teams import TEAMS

Figures = dict[str, float]


@dataclass(frozen=True)
class Setting:
    tickets: int
    """How many are trained on, and how many are in each test."""
    embedding: str
    epochs: int | None


@dataclass(frozen=True)
class _Exam:
    before: list[Ticket]
    after: list[Ticket]
    messages: list[Message]

    def mark(self, owners: Callable, edited_owners: Callable, teams: Callable) -> Figures:
        def share(answer: Callable, rows: list) -> float:
            questions, labels = zip(*rows, strict=True)
            return fmean(given == label for given, label in zip(answer(questions), labels, strict=True))

        return {
            "before": share(owners, self.before),
            "after": share(edited_owners, self.after),
            "messages": share(teams, self.messages),
        }


def one_seed(
    messages: list[Message], test: list[Message] | None, mix: str, seed: int, setting: Setting
) -> dict[str, Figures]:
    """Without `test`, the figures are those of the validation messages."""
    draw, count = random.Random(seed), setting.tickets
    training, validation = split(messages, draw)
    tickets, held_out = (make_tickets(part, mix, TEAMS, count, draw) for part in (training, validation))
    unseen = test or validation
    exam = _Exam(*(make_tickets(unseen, mix, order, count, draw) for order in (TEAMS, EDITED)), unseen)

    untrained = sutra.compile(programs.source_of("draw"), embedding=setting.embedding)
    texts = list({message.text: None for message in (*messages, *unseen)})
    vectors = dict(zip(texts, untrained.embed(texts)[:, :-100], strict=True))
    found = {}
    with tempfile.TemporaryDirectory() as name:
        for method in programs.SOURCES:
            source = programs.train(method, tickets, Path(name), seed, setting.embedding, setting.epochs)
            found[method] = _of_program(exam, sutra.load(source.parent), sutra.compile(programs.edit(source)))
        (copy := Path(name, "untrained.su")).write_bytes(programs.source_of("draw").read_bytes())
        found["untrained"] = _of_program(
            exam, untrained, sutra.compile(programs.edit(copy), embedding=setting.embedding)
        )
    arrays = [_labelled(part, vectors) for part in (tickets, held_out)]
    for method, fit in (("deep_sets", peers.deep_sets), ("linear", peers.linear)):
        found[method] = _of_peer(exam, fit(*arrays, seed), vectors)
    commonest = max(TEAMS, key=[ticket.owner for ticket in tickets].count)
    found["commonest"] = {"before": fmean(ticket.owner == commonest for ticket in exam.before)}
    return found


def _of_program(exam: _Exam, program: sutra.Program, edited: sutra.Program) -> Figures:
    return exam.mark(
        lambda tickets: program.map("owner", tickets),
        lambda tickets: edited.map("owner", tickets),
        lambda texts: program.map("team_of", texts),
    )


def _embedded(tickets: Iterable[list[str]], vectors: dict[str, torch.Tensor]) -> torch.Tensor:
    return torch.stack([torch.stack([vectors[text] for text in ticket]) for ticket in tickets])


def _labelled(tickets: list[Ticket], vectors: dict[str, torch.Tensor]) -> peers.Labelled:
    teams = torch.tensor([TEAMS.index(ticket.owner) for ticket in tickets])
    return _embedded((ticket.messages for ticket in tickets), vectors), teams


def _of_peer(exam: _Exam, classify: peers.Classifier, vectors: dict[str, torch.Tensor]) -> Figures:
    """A peer has no rule to edit. So each message fills a ticket alone, and the new order picks among the answers."""

    def owners(tickets: Iterable[list[str]]) -> list[str]:
        return [TEAMS[number] for number in classify(_embedded(tickets, vectors))]

    def teams(texts: Iterable[str]) -> list[str]:
        return owners([text] * MESSAGES_IN_A_TICKET for text in texts)

    texts = [message.text for message in exam.messages]
    team_of = dict(zip(texts, teams(texts), strict=True))
    return exam.mark(owners, lambda tickets: [max(map(team_of.get, t), key=EDITED.index) for t in tickets], teams)
