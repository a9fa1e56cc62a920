"""Messages, and the tickets that are made of them."""

import random
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from experiments.banking77.data import read_rows
from experiments.tickets.teams import TEAM_OF, TEAMS

MESSAGES_IN_A_TICKET = 4
EDITED = TEAMS[::-1]
MIXES = ("balanced", "random")
_HELD_OUT = 0.1


class Message(NamedTuple):
    text: str
    team: str


class Ticket(NamedTuple):
    messages: list[str]
    owner: str


def read_messages(path: Path) -> list[Message]:
    rows = read_rows(path)
    if unknown := sorted({intent for _, intent in rows} - TEAM_OF.keys()):
        raise SystemExit(f"{path}: {unknown[0]!r} is not an intent of Banking77")
    return [Message(text, TEAM_OF[intent]) for text, intent in rows]


def split(messages: list[Message], draw: random.Random) -> tuple[list[Message], list[Message]]:
    """Those to train on, and those for validation. Tickets are made afterwards, so the two share no message."""
    shuffled, count = draw.sample(messages, len(messages)), round(_HELD_OUT * len(messages))
    return shuffled[count:], shuffled[:count]


def make_tickets(
    messages: list[Message], mix: str, order: Sequence[str], count: int, draw: random.Random
) -> list[Ticket]:
    """In the "balanced" mix each team owns as many tickets. In the "random" one, any messages go together."""
    own = {team: [message for message in messages if message.team == team] for team in order}
    up_to = {team: [m for other in order[: rank + 1] for m in own[other]] for rank, team in enumerate(order)}
    owners, tickets = [team for team in order if own[team]], []
    for number in range(count):
        if mix == "balanced":
            owner = owners[number % len(owners)]
            chosen = [draw.choice(own[owner]), *draw.choices(up_to[owner], k=MESSAGES_IN_A_TICKET - 1)]
            draw.shuffle(chosen)
        else:
            chosen = draw.choices(messages, k=MESSAGES_IN_A_TICKET)
        tickets.append(Ticket([m.text for m in chosen], max((m.team for m in chosen), key=order.index)))
    return tickets
