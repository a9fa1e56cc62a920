"""The functions that are served. Their types are fixed at the start, so no request makes the server compile source."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sutra.backends.torch.printer.seal import is_sealed
from sutra.base.diagnostics import DataError, Diagnostic, Location
from sutra.base.signature import Signature
from sutra.deploy.entries import Entry, Limits, has_loops, takes_vectors, with_limits
from sutra.deploy.server.limits import DEFAULT_STEPS
from sutra.driver.executable import Executable


@dataclass(frozen=True, eq=False)
class Route:
    program: Executable
    signature: Signature

    def run(self, rows: Sequence[Sequence[Any]]) -> list[Any]:
        if len(rows) == 1 or not self.signature.params:
            return [self.program.call(self.signature.name, rows[0])] * len(rows)
        return self.program.map(self.signature.name, list(zip(*rows, strict=True)))


def open_routes(
    built: Executable, names: Sequence[str], example: Sequence[Any] | None, limits: Limits
) -> dict[str, Route]:
    """Those of `names`, or else every function whose types are known. `example` is a call of the one that is named."""
    limits = {"max_steps": built.options.max_steps or DEFAULT_STEPS, **limits}
    entries = [Entry.of(built, name, example) for name in names or built.signatures]
    if not entries:
        remedy = "name one with --entry, and give the arguments of one call with --args"
        raise DataError(f"the source gives the types of no function; {remedy}", Location(built.unit.source.name))
    whole = _limited(built, limits) if any(entry.is_built for entry in entries) else built
    routes = {}
    for entry in entries:
        program = whole if entry.is_built else entry.compiled(limits)
        routes[entry.name] = Route(program, program.signature(entry.name if entry.is_built else program.entry or ""))
    if any(takes_vectors(route.signature) for route in routes.values()):
        _open_encoder(built)
    return routes


def _open_encoder(built: Executable) -> None:
    """Now, so that a server that is healthy is also ready."""
    kind = built.codebook.metadata["kind"]
    if kind == "function":
        message = (
            "the encoder is a Python function, which a build cannot hold, so requests must give vectors, not texts"
        )
        built.settings.warn(Diagnostic("warning", message))
    elif kind in ("model", "words"):
        built.substrate.sentence_model()


def _limited(built: Executable, limits: Limits) -> Executable:
    """Limits are compiled into loops, so a build that has loops and other limits is compiled again."""
    if not has_loops(built.code) or all(getattr(built.options, name) == value for name, value in limits.items()):
        return built
    if built.code.partition("\n")[0].count("# checksum") and not is_sealed(built.code):
        raise DataError(
            "program.py has been edited, and limiting its loops would lose that; build it with --max-steps, "
            "and serve it with no other limit"
        )
    unit = with_limits(built, limits)
    return built.specialise(unit.to_ir(lambda _: None, entry=built.entry), unit)
