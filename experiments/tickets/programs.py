"""The two programs, trained by `sutra train` and then edited as a user would."""

import json
import re
from pathlib import Path

import sutra
from experiments.tickets.data import EDITED, Ticket

SOURCES = {"draw": ("tickets.su", "owner"), "kleene": ("kleene.su", "scores")}
"""Each one's file, and the function that is trained."""


def source_of(name: str) -> Path:
    return Path(__file__).with_name(SOURCES[name][0])


def train(name: str, tickets: list[Ticket], folder: Path, seed: int, embedding: str, epochs: int | None) -> Path:
    """Gives the trained source."""
    table = folder / "tickets.jsonl"
    table.write_text("".join(f"{json.dumps(ticket._asdict())}\n" for ticket in tickets), "utf-8")
    sutra.train(source_of(name), SOURCES[name][1], table, folder / name, seed=seed, embedding=embedding, epochs=epochs)
    return folder / name / "program.su"


def edit(source: Path) -> Path:
    """A copy of `source`, beside it, with the teams in another order of urgency."""
    text, count = re.subn(r"const order = \[.*\];", f"const order = {json.dumps(EDITED)};", source.read_text("utf-8"))
    assert count == 1
    (edited := source.with_name("edited.su")).write_text(text, "utf-8")
    return edited
