"""Finds a language's frontend by file extension, through the `sutra.frontends` entry point group."""

from __future__ import annotations

import warnings
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from sutra.base.diagnostics import CompileError, Location
from sutra.frontends.core.translate.frontend import Frontend


@cache
def _entry_points() -> dict[str, EntryPoint]:
    """Our own frontends, which are imported only when asked for, and each plugin that works."""
    points = entry_points(group="sutra.frontends")
    found = {point.name: point for point in points if point.module.startswith("sutra.frontends.")}
    for point in points:
        if found.get(point.name) is point:
            continue
        try:
            if point.name.lower() in found:
                raise ValueError("another frontend has that extension")
            plugin = point.load()
            if not (isinstance(plugin, type) and issubclass(plugin, Frontend)):
                raise TypeError("it is not a subclass of sutra.plugin.Frontend")
        except Exception as error:  # someone else's code may raise anything
            warnings.warn(f"the frontend plugin '{point.name}' ({point.value}) is left out: {error}", stacklevel=1)
        else:
            found[point.name.lower()] = point
    return found


def extensions() -> list[str]:
    return sorted(_entry_points())


def frontend_for(extension: str, location: Location | None = None) -> Frontend:
    extension = extension.removeprefix(".").lower()
    if (point := _entry_points().get(extension)) is None:
        known = ", ".join(f".{name}" for name in extensions())
        raise CompileError(f"there is no frontend for '.{extension}'; there are {known}", location)
    frontend: Frontend = point.load()()
    return frontend
