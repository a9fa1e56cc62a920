"""`sutra calibrate`: set a constant of a trained program from validation data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from sutra.cli import options, shell
from sutra.cli.run import json_text

_EXAMPLES = """\
  sutra calibrate model bar --entry route --data validation.csv
  sutra calibrate model bar --entry route --data in_scope.csv --keep 0.95
"""


def main(argv: Sequence[str]) -> int:
    description = "Give a constant its most accurate value, write it into DIR/program.su, and build DIR again."
    parser = options.new_parser("sutra calibrate", description, _EXAMPLES)
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="a folder that 'sutra train' or 'sutra build' wrote")
    add("constant", metavar="CONSTANT", help="a top-level number, such as a threshold")
    add("--entry", metavar="NAME", help="the function that decides: it gives a label or a truth")
    options.add_data_options(parser)
    keep = "accept this share of the rows that are in scope (default: 0.95 if no row is out of scope)"
    add("--keep", metavar="SHARE", type=float, help=keep)
    add("--json", action="store_true", help="print the value and the figures as JSON")
    options.add_force_option(parser)
    options.add_model_options(parser)
    options.add_run_options(parser)
    args = parser.parse_args(argv)
    if args.keep is not None and not 0 < args.keep <= 1:
        parser.error("--keep must be above 0 and at most 1, such as 0.95")

    from sutra.training.calibration import calibrate
    from sutra.training.data import Data

    data = Data(args.data, args.input, args.label)
    found = calibrate(
        args.folder, args.constant, args.entry, data, args.keep, options.settings(args), shell.report, args.force
    )
    shares = {
        "accuracy {:.1%}": found.accuracy,
        "accepts {:.1%} of those in scope": found.accepted,
        "rejects {:.1%} of those out of scope": found.rejected,
    }
    figures = ", ".join(text.format(share) for text, share in shares.items() if share is not None)
    lines = [f"{found.constant} = {found.value!r}", f"on {found.rows:,} rows: {figures}"]
    shell.write_lines([json_text(asdict(found))] if args.json else lines)
    return 0
