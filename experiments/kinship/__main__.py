"""Train on CLUTRR's chains of 2 and 3 relations, and test on those of 4 to 10."""

import copy
import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import torch

from experiments.hdc.report import by_seed, parser_for, publish
from experiments.kinship import data
from experiments.kinship.data import Row
from experiments.kinship.models import Compiled, Recurrent
from experiments.paper.report import percent

Model = Compiled | Recurrent
_BATCH = 64
_LONGEST = 10
_SURE = 0.9
"""The probability from which a pair's likeliest relation counts as a rule."""


class Contender(NamedTuple):
    """`make` takes a seed and one of `forms`. Each form is tried at each of `rates`, after each of `epochs`."""

    make: Callable[..., Model]
    forms: Sequence[dict]
    rates: Sequence[float]
    epochs: Sequence[int]


def contenders(relations: list[str]) -> dict[str, Contender]:
    grus = [{"dim": dim, "bidirectional": both} for dim in (32, 128) for both in (False, True)]
    return {
        "table": Contender(partial(Compiled, "table"), [{}], [0.1, 0.3], [6, 12]),
        "binding": Contender(partial(Compiled, "binding"), [{}], [0.01, 0.03], [20, 40]),
        "GRU": Contender(partial(Recurrent, relations), grus, [0.003, 0.01], [10, 30]),
    }


def train(model: Model, rows: list[Row], rate: float, seed: int) -> Iterator[int]:
    """Gives the number of epochs after each."""
    adam, generator = torch.optim.Adam(model.parameters(), rate), random.Random(seed)
    for epoch in itertools.count(1):
        shuffled = generator.sample(rows, len(rows))
        for start in range(0, len(rows), _BATCH):
            chains, relations = zip(*shuffled[start : start + _BATCH], strict=True)
            adam.zero_grad()
            model.loss(list(chains), list(relations)).backward()
            adam.step()
        yield epoch


def accuracy(model: Model, rows: list[Row]) -> float:
    answers = model.answers([row.chain for row in rows])
    return sum(answer == row.relation for answer, row in zip(answers, rows, strict=True)) / len(rows)


def fit(contender: Contender, rows: list[Row], validation: list[Row], seeds: int) -> tuple[str, float, list[Model]]:
    """The settings that do best on `validation` with seed 0, how well they do, and a model for each seed."""
    trials = []
    for form, rate in itertools.product(contender.forms, contender.rates):
        model = contender.make(0, **form)
        for epochs in itertools.islice(train(model, rows, rate, 0), max(contender.epochs)):
            if epochs in contender.epochs:
                trials.append((accuracy(model, validation), form, rate, epochs, copy.deepcopy(model.state_dict())))
    score, form, rate, epochs, weights = max(trials, key=lambda trial: trial[0])
    models = [contender.make(seed, **form) for seed in range(seeds)]
    models[0].load_state_dict(weights)
    for seed in range(1, seeds):
        list(itertools.islice(train(models[seed], rows, rate, seed), epochs))
    settings = {**form, "rate": rate, "epochs": epochs}
    return ", ".join(f"{name} {value}" for name, value in settings.items()), score, models


def rules(table: Compiled, relations: list[str]) -> dict[tuple[str, str], str]:
    """The relation of each pair that the table is sure of."""
    pairs = [list(pair) for pair in itertools.product(relations, repeat=2)]
    answers = table.answers(pairs)
    losses = table.program.map("loss", pairs, answers)
    sure = torch.tensor(losses).neg().exp() >= _SURE
    return {tuple(pair): answer for pair, answer, is_sure in zip(pairs, answers, sure, strict=True) if is_sure}


def _listed(found: dict[tuple[str, str], str], rows: list[Row]) -> list[list[str]]:
    """A line for each first relation. Pairs that no row states are in italics."""
    stated, lines = {tuple(row.chain) for row in rows}, {}
    for pair, answer in found.items():
        rule = f"{pair[1]} → {answer}"
        lines.setdefault(pair[0], []).append(rule if pair in stated else f"*{rule}*")
    return [[f"{first}'s", ", ".join(each)] for first, each in lines.items()]


def main(argv: Sequence[str] | None = None) -> None:
    parser = parser_for("kinship", __doc__)
    parser.add_argument("data", metavar="DATA", type=Path, help="the folder that holds train.jsonl and test.jsonl")
    args = parser.parse_args(argv)
    rows, test = data.distinct(data.read(args.data / "train.jsonl")), data.read(args.data / "test.jsonl")
    validation = data.lengthened(rows, _LONGEST, 150)
    relations = sorted({name for row in rows + test for name in (*row.chain, row.relation)})
    lengths = sorted({len(row.chain) for row in test})
    by_length = [[row for row in test if len(row.chain) == hops] for hops in lengths]
    results, chosen = [], []
    for name, contender in contenders(relations).items():
        settings, score, models = fit(contender, rows, validation, args.seeds)
        shares = [[accuracy(model, each) for model in models] for each in by_length]
        results.append([name, *(percent(sum(each) / len(each)) for each in shares[:-1]), *by_seed(shares[-1])])
        chosen.append([name, settings, percent(score)])
        if name == "table":
            publish("rules", ["My", "Rules"], _listed(rules(models[0], relations), rows), args.page)
    publish("settings", ["", "Chosen", "Validation"], chosen, args.page)
    publish("accuracy", ["Hops", *lengths[:-1], f"{lengths[-1]}, by seed", "Mean"], results, args.page)


if __name__ == "__main__":
    torch.set_num_threads(1)
    main()
