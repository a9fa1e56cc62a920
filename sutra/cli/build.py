"""`sutra build`: write a program as a PyTorch module and its data."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from sutra.cli import options
from sutra.driver.executable import CODE_FILE, Executable
from sutra.driver.unit import Unit

_EXAMPLES = """\
  sutra build record.su -o model && python model/program.py
  sutra build router.su --entry route -o router
"""


def main(argv: Sequence[str]) -> int:
    description = "Write DIR/program.py, which needs only torch, and DIR/program.sdb, its data."
    parser = options.new_parser("sutra build", description, _EXAMPLES)
    parser.add_argument("file", metavar="FILE", help="a source file, or IR in .mlir")
    parser.add_argument("-o", "--output", metavar="DIR", type=Path, required=True, help="its other files are kept")
    parser.add_argument("--entry", metavar="NAME", help="the function that `forward` calls (default: main)")
    options.add_force_option(parser)
    options.add_model_options(parser)
    options.add_compile_options(parser)
    args = parser.parse_args(argv)
    settings = options.settings(args)
    unit = Unit.read(args.file, options.compile_options(args), args.language)
    built = Executable.build(unit, unit.to_ir(settings.warn, entry=args.entry), settings)
    built.save(args.output / CODE_FILE, args.force)
    return 0
