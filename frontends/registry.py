"""Finds a language's frontend by file extension, through the `sutra.frontends` entry point group."""

from __future__ import annotations

from sutra.base.diagnostics import CompileError, Location
from sutra.base.plugins import Registry, is_subclass
from sutra.frontends.core.translate.frontend import Frontend


def _fault(extension: str, value: object) -> str | None:
    return None if is_subclass(value, Frontend) else "it is not a subclass of sutra.plugin.Frontend"


FRONTENDS: Registry[type[Frontend]] = Registry(
    "sutra.frontends", "frontend", _fault, key="extension", spelled=str.lower
)


def extensions() -> list[str]:
    return FRONTENDS.names()


def frontend_for(extension: str, location: Location | None = None) -> Frontend:
    extension = extension.removeprefix(".").lower()
    if extension not in extensions():
        known = ", ".join(f".{name}" for name in extensions())
        raise CompileError(f"there is no frontend for '.{extension}'; there are {known}", location)
    return FRONTENDS.load(extension, location)()
