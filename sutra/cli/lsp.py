"""`sutra lsp`: the language server, on standard input and output."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.base.extras import require
from sutra.cli import options


def main(argv: Sequence[str]) -> int:
    parser = options.new_parser(
        "sutra lsp", "Serve an editor: diagnostics, hover, definitions, completion.", "  sutra lsp\n"
    )
    parser.add_argument("--stdio", action="store_true", help="the only way that it talks; some editors pass this")
    parser.parse_args(argv)
    require("pygls", "lsp", "the language server")
    from sutra.editor.server import make_server

    make_server().start_io()
    return 0
