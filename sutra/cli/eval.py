"""`sutra eval`: compare an entry's answers with a table's labels."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.base.diagnostics import DataError, printable
from sutra.cli import options, shell, target
from sutra.driver.results import json_text

if TYPE_CHECKING:
    from sutra.training.metrics import Evaluation

_EXAMPLES = """\
  sutra eval model --entry route --data test.csv
  sutra eval router.su --entry scores --data test.csv --plot confused.png
"""
_CONFUSIONS_SHOWN = 10
_DEFAULT_PICTURE = Path("confusion.png")


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    function = target.open_function(parser, args)

    from sutra.training.data import Data
    from sutra.training.evaluation import evaluate

    data = Data(args.data, args.input, args.label, args.separator)
    evaluation = evaluate(function, data, shell.report, args.top_k, args.refusal)
    shell.write_lines([json_text(_as_data(evaluation))] if args.json else _as_lines(evaluation))
    if args.plot:
        if evaluation.counts is None:
            what = "a number" if evaluation.tags is None else "tags"
            what = what if evaluation.mean_log_evidence is None else "nothing"
            raise DataError(f"--plot draws confused classes, but '{function.name}' gives {what}")
        from sutra.training.plots import check_picture, save_confusions

        check_picture(args.plot, args.force or args.plot is not _DEFAULT_PICTURE)  # A name that is given is meant.
        save_confusions(evaluation, function.name, args.plot)
    return 0


def _parser() -> argparse.ArgumentParser:
    description = "Print an entry's accuracy, each class's precision, recall and F1, and the most confused classes."
    parser = options.new_parser("sutra eval", description, _EXAMPLES)
    add = parser.add_argument
    add("file", metavar="FILE|DIR", help="a source file, or a folder that 'sutra train' or 'sutra build' wrote")
    add("--entry", metavar="NAME", help="gives scores, a label, tags, a truth or a number (default: a folder's entry)")
    options.add_data_options(parser)
    add("--json", action="store_true", help="print the figures as JSON")
    top = "count a row whose label has one of the K best scores; may be repeated (default: 3 and 5)"
    add("--top-k", metavar="K", type=int, action="append", default=[], help=top)
    add("--refusal", metavar="ANSWER", help="what the entry gives out of scope (default: its answer that is no class)")
    options.add_plot_option(parser, "the most confused classes", _DEFAULT_PICTURE)
    options.add_force_option(parser)
    options.add_model_options(parser)
    options.add_compile_options(parser)
    options.add_run_options(parser)
    return parser


def _as_data(evaluation: Evaluation) -> dict[str, Any]:
    def fields(*names: str, of: object = evaluation) -> dict[str, Any]:
        return {name: getattr(of, name) for name in names}

    data = fields("accuracy", "rows")
    if evaluation.mean_log_evidence is not None:
        return data | fields("mean_log_evidence")
    if evaluation.accuracy is None:
        return data | fields("mean_squared_error", "mean_absolute_error")
    data |= fields("macro_f1", "micro_f1")
    data["top_k_accuracy"] = {str(k): share for k, share in evaluation.top_k_accuracy.items()}
    if evaluation.refusal is not None:
        data |= fields("refusal", "in_scope_accuracy", "out_of_scope_recall")
    labelled = {label: figures for label, figures in evaluation.per_class.items() if figures.rows}
    return data | {
        "classes": {name: fields("right", "rows", "precision", "recall", "f1", of=x) for name, x in labelled.items()},
        "confusions": [dict(zip(("label", "answer", "rows"), item, strict=True)) for item in evaluation.confusions()],
    }


def _as_lines(evaluation: Evaluation) -> list[str]:
    if evaluation.mean_log_evidence is not None:
        return [f"mean log evidence {evaluation.mean_log_evidence:.6g} ({evaluation.rows:,} rows)"]
    if evaluation.accuracy is None:
        errors = f"{evaluation.mean_squared_error:.6g}, mean absolute error {evaluation.mean_absolute_error:.6g}"
        return [f"mean squared error {errors} ({evaluation.rows:,} rows)"]
    right, is_tagged = round(evaluation.accuracy * evaluation.rows), evaluation.tags is not None
    exactly = " get exactly their tags" if is_tagged else ""
    lines = [f"accuracy {evaluation.accuracy:.2%} ({right:,} of {evaluation.rows:,} rows{exactly})"]
    shares = {"macro F1": evaluation.macro_f1, "micro F1": evaluation.micro_f1 if is_tagged else None}
    lines += _listed(shares | {f"top-{k} accuracy": share for k, share in evaluation.top_k_accuracy.items()})
    scope = {"in-scope accuracy": evaluation.in_scope_accuracy, "out-of-scope recall": evaluation.out_of_scope_recall}
    lines += [f"{line} (refusing is {evaluation.refusal!r})" for line in _listed(scope)]
    lines.append(f"precision   recall       F1     rows  {'tag' if is_tagged else 'class'}")
    for label, its in evaluation.per_class.items():
        lines.append(f"{its.precision:9.1%}{its.recall:9.1%}{its.f1:9.1%}{its.rows:9,}  {label}")
    if confusions := evaluation.confusions()[:_CONFUSIONS_SHOWN]:
        lines.append("most confused (rows, label -> answer):")
    lines += [f"{rows:6,}  {label} -> {answer}" for label, answer, rows in confusions]
    return list(map(printable, lines))


def _listed(shares: dict[str, float | None]) -> list[str]:
    """One line, or none if no share is known."""
    known = [f"{name} {share:.2%}" for name, share in shares.items() if share is not None]
    return [", ".join(known)] if known else []
