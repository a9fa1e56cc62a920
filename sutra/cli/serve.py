"""`sutra serve`: answer HTTP requests with the functions of a build."""

from __future__ import annotations

import argparse
import functools
import ipaddress
import socket
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sutra.base import process
from sutra.base.diagnostics import DataError, Diagnostic, printable
from sutra.base.extras import require
from sutra.cli import options, shell
from sutra.cli.run import json_arguments
from sutra.deploy.server.limits import DEFAULT_STEPS, RequestLimits

_EXAMPLES = """\
  sutra serve model
  curl localhost:8000/route --json '{"text": "my card is late"}'
  sutra serve model --entry route --host 0.0.0.0 --port 8080
"""
_KEPT_WARNINGS = 1000
"""A server may be warned of ever new texts."""


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if not 0 <= args.port < 2**16:
        parser.error("--port must be from 0 to 65535")
    if min(args.max_body, args.max_rows, args.max_waiting) < 1:
        parser.error("--max-body, --max-rows and --max-waiting must be at least 1")
    if args.backend == "interpreter":
        parser.error("the interpreter needs a source file, not a build")
    if args.args is not None and len(args.entry) != 1:
        parser.error("--args goes with one --entry")
    example = None if args.args is None else json_arguments(parser, args.args)
    require("fastapi", "serve", "serving")
    uvicorn = require("uvicorn", "serve", "serving")

    with _bound(args.host, args.port) as listener:  # First, since loading takes seconds.
        from sutra.deploy.server.app import Service
        from sutra.deploy.server.routes import open_routes
        from sutra.driver.executable import Executable

        settings = replace(options.settings(args), warn=functools.lru_cache(_KEPT_WARNINGS)(shell.report))
        routes = open_routes(Executable.load(args.folder, settings), args.entry, example, options.compile_options(args))
        service = Service(routes, RequestLimits(args.max_body, args.max_rows, args.max_waiting), shell.report)
        process.expect_a_long_life()

        host, port = listener.getsockname()[:2]
        if not ipaddress.ip_address(host).is_loopback:
            shell.report(Diagnostic("warning", "other machines can reach this server, and it asks nobody who they are"))
        listener.listen()
        shell.report(
            f"serving on http://{f'[{host}]' if ':' in host else host}:{port}",
            f"  POST {printable(' '.join(f'/{name}' for name in routes))}",
            "  GET /docs /openapi.json /health",
            f"  limits: {', '.join(service.stated_limits())}",
        )
        config = uvicorn.Config(service.app, log_config=None, access_log=False, lifespan="off", ws="none")
        uvicorn.Server(config).run([listener])
    return 0


def _parser() -> argparse.ArgumentParser:
    description = "Serve a build over HTTP, with one POST route for each function. Concurrent requests are batched."
    parser = options.new_parser("sutra serve", description, _EXAMPLES)
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="a folder that 'sutra train' or 'sutra build' wrote")
    entries = "serve this function; give it once for each (default: all whose types are known)"
    add("--entry", metavar="NAME", action="append", default=[], help=entries)
    add("--args", metavar="JSON", help="one call of a generic --entry, as a JSON array, which gives it its types")
    add("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1, this machine only)")
    add("--port", type=int, default=8000, help="0 takes a free one (default: 8000)")
    options.add_model_options(parser)
    group = parser.add_argument_group("limits")
    for flag, default, text in (
        ("--max-body", RequestLimits.body_bytes, "bytes in a request"),
        ("--max-rows", RequestLimits.rows, "rows in a request, and in a batch"),
        ("--max-waiting", RequestLimits.waiting, "requests that are not yet answered"),
    ):
        group.add_argument(flag, metavar="N", type=int, default=default, help=f"{text} (default: {default})")
    limits = {
        "max_steps": f"ticks of a loop (default: the build's, or else {DEFAULT_STEPS})",
        "max_depth": "calls in a recursion (default: the build's)",
        "capacity": "items in a list or text that grows in a loop (default: the build's)",
    }
    options.add_number_options(group, limits)
    options.add_run_options(parser)
    return parser


def _bound(host: str, port: int) -> socket.socket:
    listener = None
    try:
        family, kind, protocol, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.socket(family, kind, protocol)
        if not hasattr(socket, "SO_EXCLUSIVEADDRUSE"):  # On Windows this would share a port that is in use.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
    except (OSError, UnicodeError) as error:
        if listener:
            listener.close()
        reason = getattr(error, "strerror", None) or "this is not an address"
        raise DataError(
            f"cannot listen on {printable(host)}:{port}: {reason}; --host and --port choose another"
        ) from None
    return listener
