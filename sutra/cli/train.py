"""`sutra train`: fit a program's trainables to a table, and write the result as source and as a build."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from sutra.base.diagnostics import DataError
from sutra.cli import options, shell
from sutra.training.plan import Plan

_EXAMPLES = """\
  sutra train router.su --entry scores --data train.csv -o model
  sutra train risk.su --entry risk --data claims.csv --input text --input amount --label fraud -o model
  sutra train tagger.su --entry scores --data issues.csv --separator '|' --class-weight balanced -o model
  torchrun --nproc-per-node 2 -m sutra train router.su --entry scores --data train.csv -o model
"""


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    try:
        plan = Plan(**{field.name: getattr(args, field.name) for field in fields(Plan)})
    except DataError as error:
        parser.error(error.message)
    if args.language not in (None, "su"):
        parser.error("only a .su program can be trained")

    from sutra.training.data import Data
    from sutra.training.run import train

    data, chosen = Data(args.data, args.input, args.label), options.compile_options(args)
    settings = options.settings(args)
    record = train(
        args.file,
        args.entry,
        data,
        args.output,
        plan,
        chosen,
        settings,
        resume=args.resume,
        force=args.force,
        say=shell.report,
    )
    if record is not None:
        shell.write_lines(_summary(record, args.output))
    return 0


def _parser() -> argparse.ArgumentParser:
    description = "Train a program's trainables. DIR gets the trained source, its side files and the built module."
    parser = options.new_parser("sutra train", description, _EXAMPLES)
    parser.add_argument("file", metavar="FILE", type=Path, help="a source file, or a trained folder to train further")
    parser.add_argument("--entry", metavar="NAME", help="gives scores, a number, a truth or an uncertain value")
    options.add_data_options(parser)
    parser.add_argument("-o", "--output", metavar="DIR", type=Path, required=True, help="its other files are kept")
    options.add_force_option(parser)
    add = parser.add_argument_group("training options").add_argument
    add("--epochs", type=int, metavar="N", help="passes over the rows (default: 3000 / sqrt(rows), from 3 to 1000)")
    add("--batch-size", type=int, metavar="N", help="the most rows in a step (default: rows / 8, from 16 to 128)")
    add(
        "--learning-rate", "--lr", type=float, metavar="X", help="Adam's first rate (default: by each trainable's size)"
    )
    add("--validation", type=float, metavar="SHARE", help="rows held out to find the best epoch (default: 0.1)")
    add("--no-refit", dest="refit", action="store_false", help="do not train again on all rows, up to the best epoch")
    add("--shuffle-seed", type=int, metavar="N", help="the seed of the split and the order (default: --seed)")
    add("--class-weight", choices=["balanced"], help="give each class the same weight in all, however few its rows")
    add("--resume", action="store_true", help="go on from the checkpoint that an interrupted run left in DIR")
    options.add_model_options(parser)
    options.add_compile_options(parser)
    options.add_run_options(parser)
    return parser


def _summary(record: dict[str, Any], output: Path) -> list[str]:
    if record["held_out"]:
        accuracy = record["validation_accuracy"]
        figures = f"loss {record['validation_loss']:.4g}" + ("" if accuracy is None else f", accuracy {accuracy:.1%}")
        lines = [f"best epoch {record['best_epoch']}: {figures} on {record['held_out']:,} held-out rows"]
    else:
        lines = [f"epoch {record['best_epoch']}: loss {record['loss']:.4g} on the training rows"]
    return [*lines, f"wrote {output}" + f", trained again on all {record['rows']:,} rows" * record["refitted"]]
