"""`sutra run`: call a program's entry and print the result."""

from __future__ import annotations

import argparse
import json
import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sutra.backends.base import Runner, in_row
from sutra.base.diagnostics import RunError
from sutra.cli import options, shell, target
from sutra.driver.calls import Function
from sutra.driver.results import json_text

if TYPE_CHECKING:
    from sutra.base.tables import Table

_EXAMPLES = """\
  sutra run record.su
  sutra run router.su --entry route "my card is late"
  sutra run gcd.su --entry gcd --args '[48, 18]' --json
  sutra run model/ --entry route --data tickets.csv
"""


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    flags, tail = (argv[: argv.index("--")], argv[argv.index("--") + 1 :]) if "--" in argv else (argv, [])
    args = parser.parse_intermixed_args(flags)
    words = [_decoded(parser, word) for word in (*args.words, *tail)]
    if bool(words) + (args.args is not None) + (args.data is not None) > 1:
        parser.error("give the arguments in one way: as ARGs, with --args or with --data")
    if args.interpret and args.backend not in (None, "interpreter"):
        parser.error(f"--interpret does not go with --backend {args.backend}")
    args.backend = "interpreter" if args.interpret else args.backend
    if args.explain and (args.data is not None or args.backend == "interpreter"):
        parser.error("--explain takes one input, and does not go with --data or --interpret")
    if args.top is not None and (args.top < 1 or args.explain or args.data is not None):
        parser.error("--top takes a count of 1 or more and one input, and does not go with --data or --explain")
    if args.input and args.data is None:
        parser.error("--input names a column of --data")
    values = None if args.args is None else json_arguments(parser, args.args)
    function = target.open_function(parser, args, as_module=args.explain)

    from sutra.driver.words import from_word

    if args.data is not None:
        from sutra.base.tables import read_table

        _run_table(function, read_table(args.data), args.input, args.json)
        return 0
    if values is None:
        function.check_count(len(words))
        values = [from_word(shape, word) for (_, shape), word in zip(function.params, words, strict=True)]
    if args.top:
        shell.write_lines(_likeliest(function, values, args.top, args.json))
        return 0
    runner, result = function.call(values)
    if args.explain:
        shell.write_lines(_explained(function, runner, values, result, args.json))
    elif args.json or result is not None:
        shell.write_lines([json_text(result) if args.json else runner.format(function.name, result)])
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("sutra run", "Call a program's entry and print the result.", _EXAMPLES)
    # argparse knows -3 and -0.5, but would take -1e9, -inf and -2+3i for flags.
    parser._negative_number_matcher = re.compile(r"-(\.?\d|inf(inity)?$|nan$)", re.IGNORECASE)
    add = parser.add_argument
    add("file", metavar="FILE|DIR", help="a source file, IR in .mlir, or a folder that 'sutra build' wrote")
    add("words", metavar="ARG", nargs="*", default=[], help="read by its parameter's type; lists and records are JSON")
    add("--entry", metavar="NAME", help="the function to call (default: main, or a build's own entry)")
    add("--args", metavar="JSON", help="all arguments as one JSON array")
    add("--data", metavar="TABLE", help="make one call for each row of a CSV, TSV, JSON, Parquet or .xlsx file")
    options.add_input_option(parser)
    add("--json", action="store_true", help="print results as JSON")
    add("--explain", action="store_true", help="first print the entry's named values for this input")
    add("--top", metavar="K", type=int, help="print the K likeliest values of an uncertain result, with probabilities")
    add("--interpret", action="store_true", help="the same as --backend interpreter")
    options.add_model_options(parser)
    options.add_compile_options(parser)
    options.add_run_options(parser)
    return parser


def _decoded(parser: argparse.ArgumentParser, word: str) -> str:
    """`word`, read as UTF-8 if the locale could not read it."""
    try:
        return os.fsencode(word).decode() if re.search("[\ud800-\udfff]", word) else word
    except UnicodeError:
        parser.error(f"the argument {word!a} is not valid UTF-8")


def json_arguments(parser: argparse.ArgumentParser, text: str) -> list[Any]:
    try:
        values = json.loads(_decoded(parser, text))
    except (ValueError, RecursionError) as error:
        parser.error(f"--args is not valid JSON: {error}")
    if not isinstance(values, list):
        parser.error("--args must be a JSON array with one item for each parameter, such as '[1, \"two\"]'")
    return values


def _likeliest(function: Function, values: list[Any], count: int, as_json: bool) -> list[str]:
    from sutra.driver.uncertain import distribution

    pairs, runner = distribution(function, values)[:count], function.runner_for(values)
    if as_json:
        return [json_text([{"value": value, "probability": chance} for value, chance in pairs])]
    return [f"{chance:<11.6g} {runner.format(function.name, value)}" for value, chance in pairs]


def _explained(function: Function, runner: Any, values: list[Any], result: Any, as_json: bool) -> list[str]:
    from sutra.training import explaining

    if not as_json:
        return explaining.explanation(runner, function.name, values, result)
    named = explaining.explain(runner, function.name, values, result)
    return [json_text({"result": result, "values": [explaining.describe(runner, value) for value in named]})]


def _run_table(function: Function, table: Table, inputs: Sequence[str], as_json: bool) -> None:
    """Print a line for each row, up to the first that fails."""
    from sutra.driver import arguments
    from sutra.driver.columns import choose_columns

    if not function.params:
        raise RunError(f"'{function.name}' has no parameters for the rows of --data; choose another with --entry")

    def line(runner: Runner, result: Any) -> str:
        text = json_text(result) if as_json else runner.format(function.name, result)
        return json.dumps(text, ensure_ascii=False) if "\n" in text or "\r" in text else text

    done = 0
    columns = choose_columns(function, table, inputs, labelled=False)
    shell.report(*columns.doubts)
    for batch in arguments.batches(arguments.from_table(function, table, columns.inputs)):
        results: list[tuple[Runner, Any]] = []
        failure = None
        while batch and not results:
            try:
                results = function.map(list(zip(*(values for _, values in batch), strict=True)))
            except RunError as error:
                if error.row is None:
                    raise
                place = f"row {done + error.row + 1}, at {table.location(batch[error.row][0])}"
                failure, batch = in_row(error, done + error.row, place), batch[: error.row]
        shell.write_lines(line(*result) for result in results)
        if failure:
            raise failure
        done += len(batch)
