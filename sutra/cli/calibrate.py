"""`sutra calibrate`: set a constant of a trained program from validation data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from sutra.cli import options, shell
from sutra.driver.results import json_text

if TYPE_CHECKING:
    from sutra.training.calibration import Calibration

_EXAMPLES = """\
  sutra calibrate model bar --entry route --data validation.csv
  sutra calibrate model bar --entry route --data validation.csv --objective balanced --plot
  sutra calibrate model bar --entry route --data in_scope.csv --keep 0.95
"""
_DEFAULT_PICTURE = Path("trade-off.png")
_TITLES = {
    "accepted": "accepted",
    "in_scope_accuracy": "in-scope accuracy",
    "out_of_scope_recall": "out-of-scope recall",
}


def main(argv: Sequence[str]) -> int:
    description = "Give a constant its best value, write it into DIR/program.su, and build DIR again."
    parser = options.new_parser("sutra calibrate", description, _EXAMPLES)
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="a folder that 'sutra train' or 'sutra build' wrote")
    add("constant", metavar="CONSTANT", help="a top-level number, such as a threshold")
    add("--entry", metavar="NAME", help="the function that decides: it gives a label or a truth")
    options.add_data_options(parser)
    most = "maximise the accuracy (default), or the mean of in-scope accuracy and out-of-scope recall"
    add("--objective", choices=("accuracy", "balanced"), help=most)
    keep = "accept this share of the rows that are in scope (default: 0.95 if no row is out of scope)"
    add("--keep", metavar="SHARE", type=float, help=keep)
    options.add_plot_option(parser, "the trade-off", _DEFAULT_PICTURE)
    add("--json", action="store_true", help="print the value and the figures as JSON")
    options.add_force_option(parser)
    options.add_model_options(parser)
    options.add_run_options(parser)
    args = parser.parse_args(argv)
    if args.keep is not None and not 0 < args.keep <= 1:
        parser.error("--keep must be above 0 and at most 1, such as 0.95")

    from sutra.training.calibration import calibrate
    from sutra.training.data import Data

    if args.plot:
        from sutra.training import plots

        plots.check_picture(args.plot, args.force or args.plot is not _DEFAULT_PICTURE)
    data, settings = Data(args.data, args.input, args.label), options.settings(args)
    found = calibrate(
        args.folder, args.constant, args.entry, data, args.keep, settings, shell.report, args.force, args.objective
    )
    figures = asdict(found) | {"out_of_scope_recall": found.out_of_scope_recall}
    shell.write_lines([json_text(figures)] if args.json else _as_lines(found))
    if args.plot:
        plots.save_figure(plots.trade_off_figure(found), args.plot)
    return 0


def _as_lines(found: Calibration) -> list[str]:
    from sutra.training.trade_off import landmarks

    shares = {
        "accuracy {:.1%}": found.accuracy,
        "accepts {:.1%} of those in scope": found.accepted,
        "rejects {:.1%} of those out of scope": found.rejected,
    }
    figures = ", ".join(text.format(share) for text, share in shares.items() if share is not None)
    lines = [f"{found.constant} = {found.value!r}", f"on {found.rows:,} rows: {figures}"]
    if found.trade_off:
        titles = {name: title for name, title in _TITLES.items() if getattr(found, name) is not None}
        lines.append("  ".join([f"{found.constant:>12}", *titles.values()]))
        for point in landmarks(found.trade_off, found.value):
            cells = [f"{getattr(point, name):{len(title)}.1%}" for name, title in titles.items()]
            mark = ["<- chosen"] if point.value == found.value else []
            lines.append("  ".join([f"{point.value!r:>{max(12, len(found.constant))}}", *cells, *mark]))
    return lines
