"""python -m experiments.tickets DATA"""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

import torch

import sutra
from experiments.banking77.report import update_page
from experiments.tickets.data import MIXES, read_messages
from experiments.tickets.measure import Figures, Setting, one_seed

_METHODS = {
    "draw": "`draw`, through `sutra train`",
    "kleene": "the Kleene rule, through `sutra train`",
    "deep_sets": "DeepSets",
    "linear": "linear",
    "untrained": "`draw`, untrained: the teams' names",
    "commonest": "always the commonest owner",
}
_COLUMNS = {"before": "Tickets", "after": "After the edit", "messages": "Single messages"}


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m experiments.tickets", description="Learn from tickets' owners.")
    add = parser.add_argument
    add("data", metavar="DATA", type=Path, help="the folder that holds Banking77's train.csv and test.csv")
    add("-o", "--output", metavar="FILE", type=Path, help="gets each seed's figures, as JSON")
    add("--page", type=Path, help="a page whose tables to rewrite, such as docs/measurements/tickets.md")
    add("--validation", action="store_true", help="measure on the held-out messages, and do not read test.csv")
    add("--mix", choices=MIXES, help="measure one of the two")
    add("--seeds", type=int, default=3)
    add("--tickets", type=int, default=5000, help="how many to train on, and how many to test on")
    add("--epochs", type=int, help="in place of the default of sutra train")
    add("--embedding", default="all-minilm")
    args = parser.parse_args(argv)
    torch.set_num_threads(1)
    setting, results = Setting(args.tickets, args.embedding, args.epochs), {}
    try:
        messages = read_messages(args.data / "train.csv")
        test = None if args.validation else read_messages(args.data / "test.csv")
        for mix in [args.mix] if args.mix else MIXES:
            results[mix] = []
            for seed in range(args.seeds):
                print(f"{mix} tickets, seed {seed}", file=sys.stderr, flush=True)
                results[mix].append(one_seed(messages, test, mix, seed, setting))
            print(table := _table(results[mix]), flush=True)
            if args.page:
                update_page(args.page, mix, table)
    except sutra.SutraError as error:
        raise SystemExit(str(error)) from None
    if args.output:
        args.output.write_text(json.dumps(results) + "\n", "utf-8")


def _table(seeds: list[dict[str, Figures]]) -> str:
    def cell(method: str, column: str) -> str:
        if column not in seeds[0][method]:
            return ""
        values = [100 * seed[method][column] for seed in seeds]
        spread = f" ({min(values):.1f} to {max(values):.1f})" if len(set(values)) > 1 else ""
        return f"{fmean(values):.1f}%{spread}"

    rows = [[text, *(cell(method, column) for column in _COLUMNS)] for method, text in _METHODS.items()]
    return "\n".join(f"| {' | '.join(row)} |" for row in [["Model", *_COLUMNS.values()], ["---"] * 4, *rows])


if __name__ == "__main__":
    main()
