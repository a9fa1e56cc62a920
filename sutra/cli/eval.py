"""`sutra eval`: compare an entry's answers with a table's labels."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.base.diagnostics import DataError, printable
from sutra.cli import options, shell, target
from sutra.cli.run import json_text

if TYPE_CHECKING:
    from sutra.training.evaluation import Evaluation

_EXAMPLES = """\
  sutra eval model --entry route --data test.csv
  sutra eval router.su --entry scores --data test.csv --plot confused.png
"""
_CONFUSIONS_SHOWN = 10
_DEFAULT_PICTURE = Path("confusion.png")
_PICTURES = (".png", ".svg", ".pdf")


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if args.plot and args.plot.suffix.lower() not in _PICTURES:
        parser.error(f"--plot needs a file name that ends in one of {', '.join(_PICTURES)}")
    function = target.open_function(parser, args)

    from sutra.training.data import Data
    from sutra.training.evaluation import evaluate

    evaluation = evaluate(function, Data(args.data, args.input, args.label), shell.report)
    shell.write_lines([json_text(_as_data(evaluation))] if args.json else _as_lines(evaluation))
    if args.plot:
        if evaluation.counts is None:
            raise DataError(f"--plot draws confused classes, but '{function.name}' gives a number")
        from sutra.training.plots import claim_picture, save_confusions

        if args.plot is _DEFAULT_PICTURE and not args.force:  # A name that the user gave is theirs to replace.
            claim_picture(args.plot)
        save_confusions(evaluation, function.name, args.plot)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("sutra eval", "Print an entry's accuracy and its most confused classes.", _EXAMPLES)
    add = parser.add_argument
    add("file", metavar="FILE|DIR", help="a source file, or a folder that 'sutra train' or 'sutra build' wrote")
    add("--entry", metavar="NAME", help="gives scores, a label, a truth or a number (default: a folder's own entry)")
    options.add_data_options(parser)
    add("--json", action="store_true", help="print the figures as JSON")
    draw = "draw the most confused classes (default name: confusion.png)"
    add("--plot", metavar="PICTURE", type=Path, nargs="?", const=_DEFAULT_PICTURE, help=draw)
    options.add_force_option(parser)
    options.add_model_options(parser)
    options.add_compile_options(parser)
    options.add_run_options(parser)
    return parser


def _as_data(evaluation: Evaluation) -> dict[str, Any]:
    data = {"accuracy": evaluation.accuracy, "rows": evaluation.rows}
    if evaluation.counts is None:
        return data | {name: getattr(evaluation, name) for name in ("mean_squared_error", "mean_absolute_error")}
    return data | {
        "classes": {label: {"right": right, "rows": rows} for label, (right, rows) in evaluation.classes().items()},
        "confusions": [dict(zip(("label", "answer", "rows"), item, strict=True)) for item in evaluation.confusions()],
    }


def _as_lines(evaluation: Evaluation) -> list[str]:
    if evaluation.counts is None:
        errors = f"{evaluation.mean_squared_error:.6g}, mean absolute error {evaluation.mean_absolute_error:.6g}"
        return [f"mean squared error {errors} ({evaluation.rows:,} rows)"]
    right = sum(right for right, _ in evaluation.classes().values())
    lines = [f"accuracy {evaluation.accuracy:.2%} ({right:,} of {evaluation.rows:,} rows)"]
    if confusions := evaluation.confusions()[:_CONFUSIONS_SHOWN]:
        lines.append("most confused (rows, label -> answer):")
    return lines + [printable(f"{rows:6,}  {label} -> {answer}") for label, answer, rows in confusions]
