"""The flags that several commands share."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

import sutra
from sutra.base.diagnostics import CompileError
from sutra.base.options import BINDINGS, DEFAULT_CAPACITY, DEFAULT_EMBEDDING, DTYPES, PICTURES, Options
from sutra.cli import shell
from sutra.driver.settings import BACKENDS, Settings, once


class _PrintVersion(argparse.Action):
    """argparse's own would look the version up on every run."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object) -> None:
        print(parser.prog.split()[0], sutra.__version__)
        parser.exit()


def new_parser(prog: str, description: str, examples: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description=description,
        epilog=f"examples:\n{examples}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # an abbreviation would break when a flag is added
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version and stop")
    return parser


def add_compile_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("compile options")
    group.add_argument(
        "--embedding",
        metavar="MODEL",
        help=f"a sentence-transformers model or folder, or 'random' for none (default: {DEFAULT_EMBEDDING})",
    )
    group.add_argument("--revision", help="a branch, a tag or a commit of a model from the hub (default: main)")
    group.add_argument("--prompt", metavar="TEXT", help="goes before every embedded text, such as 'query: ' for e5")
    group.add_argument(
        "--separator", metavar="MARK", help="what stands between the tags in a table's cell, such as '|'"
    )
    group.add_argument("--binding", choices=BINDINGS, help=f"the binding scheme (default: {Options.binding})")
    group.add_argument(
        "--subtract-mean",
        action="store_true",
        default=None,
        help="take the mean of the program's embedded texts out of every embedding (ESM-2 needs this)",
    )
    group.add_argument("--dtype", choices=DTYPES, help=f"the precision of vectors (default: {Options.dtype})")
    numbers = {
        "dim": "the embedding width (default: the model's)",
        "seed": f"the seed of rotations and random vectors (default: {Options.seed})",
        "capacity": f"the most items in a list or text that grows in a loop (default: {DEFAULT_CAPACITY})",
        "max_steps": "fail when a loop runs more than N ticks (default: no limit)",
        "max_depth": f"fail when recursion goes deeper than N (default: {Options.max_depth})",
        "max_states": f"refuse uncertain values with more than N joint states (default: {Options.max_states})",
    }
    add_number_options(group, numbers)
    group.add_argument("-O0", dest="optimize", action="store_false", default=None, help="do not optimise")
    group.add_argument("--language", metavar="EXT", help="read the input as if it had this extension, such as su")


def add_number_options(group: argparse._ArgumentGroup, helps: dict[str, str]) -> None:
    """A flag for each of these compile options."""
    for name, text in helps.items():
        group.add_argument(f"--{name.replace('_', '-')}", type=_whole_number(name), metavar="N", help=text)


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--trust-remote-code", action="store_true", help="let the embedding model run the Python code it comes with"
    )
    changed = "run with an encoder that is not the one that the program was built or trained with"
    parser.add_argument("--accept-changed-encoder", action="store_true", help=changed)


def add_force_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="also replace files that are yours, or that you edited")


def add_input_option(parser: argparse.ArgumentParser) -> None:
    inputs = "give it once for each parameter (default: the trained columns, those of their names, or else the first)"
    parser.add_argument("--input", metavar="COLUMN", action="append", default=[], help=inputs)


def add_data_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--data", metavar="TABLE", required=True, help="a CSV, TSV, JSON, Parquet or .xlsx file, or a gzip of one")
    add_input_option(parser)
    add("--label", metavar="COLUMN", help="the right answers (default: the trained column, or else the last)")


def add_plot_option(parser: argparse.ArgumentParser, what: str, default: Path) -> None:
    def picture(name: str) -> Path:
        if Path(name).suffix.lower() not in PICTURES:
            parser.error(f"--plot needs a file name that ends in one of {', '.join(PICTURES)}")
        return Path(name)

    text = f"draw {what} (default name: {default})"
    parser.add_argument("--plot", metavar="PICTURE", type=picture, nargs="?", const=default, help=text)


def add_run_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("run options")
    backends = "what runs the program (default: auto, which is machine code where that is faster, and else torch)"
    group.add_argument("--backend", choices=BACKENDS, help=backends)
    group.add_argument("--device", help="a torch device, such as cpu or cuda:1 (default: chosen by the work)")
    group.add_argument(
        "--compile", action="store_true", default=None, help="use torch.compile (the same as SUTRA_TORCH_COMPILE=1)"
    )


def compile_options(args: argparse.Namespace) -> dict[str, Any]:
    """The compile options that the user gave."""
    return {f.name: value for f in fields(Options) if (value := getattr(args, f.name, None)) is not None}


def settings(args: argparse.Namespace) -> Settings:
    """The model and run options that the user gave."""
    device, compiled = getattr(args, "device", None), getattr(args, "compile", None)
    backend = getattr(args, "backend", None) or "auto"
    return Settings(once(shell.report), device, compiled, args.trust_remote_code, backend, args.accept_changed_encoder)


def refuse_overwrite(parser: argparse.ArgumentParser, source: str, output: str) -> None:
    if os.path.isfile(source) and os.path.isfile(output) and os.path.samefile(source, output):
        parser.error(f"the output would replace the input, {source}")


def _whole_number(option: str) -> Callable[[str], int]:
    def read(text: str) -> int:
        try:
            Options().updated(**{option: int(text)})
        except ValueError:
            raise argparse.ArgumentTypeError(f"expected a whole number, got {text!r}") from None
        except CompileError as error:
            raise argparse.ArgumentTypeError(error.message) from None
        return int(text)

    return read
