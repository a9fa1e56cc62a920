"""`sutra export`: write one function of a build as ONNX or as a torch.export archive."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.base.diagnostics import Diagnostic
from sutra.base.extras import require
from sutra.cli import options, shell
from sutra.cli.run import json_arguments

if TYPE_CHECKING:
    from sutra.driver.calls import Function

_EXAMPLES = """\
  sutra export model --entry route -o routing && python routing/program.py "my card is late"
  sutra export model --entry route -o routing --data test.csv
  sutra export model --entry scores --format pt2 -o scores.pt2
"""


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if args.output.is_dir() and args.folder.is_dir() and args.output.samefile(args.folder) and args.format == "onnx":
        parser.error("the export would replace the build's own program.py; choose another folder with -o")
    if args.input and args.data is None:
        parser.error("--input names a column of --data")
    rows = [] if args.args is None else [json_arguments(parser, args.args)]
    for library in ("onnx", "onnxruntime", "onnxscript") if args.format == "onnx" else ():
        require(library, "onnx", "exporting to ONNX")

    from sutra.deploy import exporting
    from sutra.deploy.entries import Entry
    from sutra.driver.executable import Executable

    settings = replace(options.settings(args), backend="torch", device="cpu", torch_compile=False)
    built = Executable.load(args.folder, settings)
    if args.data is not None:
        rows += _rows_of_table(built.function(args.entry), args.data, args.input)
    entry, limits = Entry.of(built, args.entry, rows[0] if rows else None), options.compile_options(args)
    if args.format == "onnx":
        report = exporting.export_onnx(entry, limits, rows, args.output, args.with_encoder, args.force)
    else:
        report = exporting.export_pt2(entry, limits, rows, args.output, args.force)
    shell.report(report)
    if not report.answers:
        shell.report(Diagnostic("warning", "every row that was checked fails; give others with --args or --data"))
    return 0


def _parser() -> argparse.ArgumentParser:
    description = "Write one function of a build so that it runs without Sutra, after checking it against the module."
    parser = options.new_parser("sutra export", description, _EXAMPLES)
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="a folder that 'sutra train' or 'sutra build' wrote")
    add("--entry", metavar="NAME", help="the function to export (default: the build's own entry)")
    formats = "onnx goes from text to answer with no torch; pt2 is a torch.export archive (default: onnx)"
    add("--format", choices=("onnx", "pt2"), default="onnx", help=formats)
    output = "a folder, whose other files are kept; or, for pt2, a name that ends in .pt2"
    add("-o", "--output", metavar="OUT", type=Path, required=True, help=output)
    add("--no-encoder", dest="with_encoder", action="store_false", help="take vectors only, and leave the encoder out")
    add("--args", metavar="JSON", help="check this call too, a JSON array; it gives a generic function its types")
    add("--data", metavar="TABLE", help="check each row of this table too")
    options.add_input_option(parser)
    options.add_force_option(parser)
    options.add_model_options(parser)
    limits = {
        "capacity": "the most items in a list or text that grows in a loop; pt2 pads lists to it",
        "max_steps": "fail when a loop runs more than N ticks",
        "max_depth": "fail when recursion goes deeper than N",
    }
    options.add_number_options(parser.add_argument_group("limits (default: the build's)"), limits)
    return parser


def _rows_of_table(function: Function, path: str, inputs: Sequence[str]) -> list[list[Any]]:
    from sutra.base.tables import read_table
    from sutra.driver.arguments import from_table
    from sutra.driver.columns import choose_columns

    table = read_table(path)
    columns = choose_columns(function, table, inputs, labelled=False)
    shell.report(*columns.doubts)
    return [values for _, values in from_table(function, table, columns.inputs)] if function.params else []
