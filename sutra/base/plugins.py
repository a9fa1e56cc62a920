"""Finds what installed packages add to Sutra, through entry points. A plugin is imported only when it is wanted."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Collection
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from sutra.base.diagnostics import CompileError, Location

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

_T = TypeVar("_T")
_imported: set[str] = set()
"""The top-level package of each plugin in use."""


def wants_traceback() -> bool:
    return os.environ.get("SUTRA_TRACEBACK", "") not in ("", "0")


@lru_cache(maxsize=1)
def _installed(search_path: tuple[str, ...]) -> Any:
    """The entry points of every group. Reading them takes milliseconds, so it is done once for one `sys.path`."""
    from importlib.metadata import entry_points

    return entry_points()


def _is_ours(point: EntryPoint) -> bool:
    return point.value.startswith("sutra.")


class _Unusable(Exception):
    """Why a plugin cannot be used."""


class Registry(Generic[_T]):
    """One group of entry points. Where names clash, ours wins, and else the first that works."""

    def __init__(
        self,
        group: str,
        kind: str,
        fault: Callable[[str, Any], str | None],
        *,
        key: str = "name",
        reserved: Collection[str] = (),
        spelled: Callable[[str], str] = str,
    ) -> None:
        """`fault` says what is wrong with the value of a name, if anything is. No plugin gets a `reserved` name."""
        self._group, self._kind, self._fault, self._key = group, kind, fault, key
        self._reserved, self._spelled = reserved, spelled

    def _points(self) -> dict[str, list[EntryPoint]]:
        found: dict[str, list[EntryPoint]] = {}
        points = _installed(tuple(sys.path)).select(group=self._group)
        for point in sorted(points, key=lambda point: not _is_ours(point)):
            found.setdefault(self._spelled(point.name), []).append(point)
        return found

    def names(self) -> list[str]:
        """Those that may be loaded. It imports nothing."""
        return sorted(name for name, points in self._points().items() if self._is_free(name, points[0]))

    def _is_free(self, name: str, point: EntryPoint) -> bool:
        return _is_ours(point) or name not in self._reserved

    def load(self, name: str, location: Location | None = None) -> _T:
        """The value of one of `names`, or a `CompileError` that says why its plugin cannot be used."""
        value, left_out = self._choose(name)
        if value is None:
            plugin, reason = left_out[0]
            raise CompileError(f"{plugin} cannot be used: {reason}", location)
        _warn(left_out)
        return value

    def try_all(self) -> dict[str, _T]:
        """What other packages add. Each plugin that cannot be used is left out, with a warning."""
        values = {}
        for name, points in sorted(self._points().items()):
            if all(map(_is_ours, points)):
                continue
            value, left_out = self._choose(name)
            _warn(left_out)
            if value is not None and not _is_ours(points[0]):
                values[name] = value
        return values

    def _choose(self, name: str) -> tuple[_T | None, list[tuple[str, str]]]:
        """The first value that works, and each plugin that is left out, with the reason."""
        value: _T | None = None
        left_out = []
        for point in self._points()[name]:
            plugin = f"the {self._kind} plugin '{point.name}' ({point.value})"
            if value is not None or not self._is_free(name, point):
                left_out.append((plugin, f"another {self._kind} has that {self._key}"))
            elif _is_ours(point):
                value = point.load()
            else:
                try:
                    value = self._import(name, point)
                    _imported.add(point.module.partition(".")[0])
                except _Unusable as reason:
                    left_out.append((plugin, str(reason)))
        return value, left_out

    def _import(self, name: str, point: EntryPoint) -> _T:
        try:
            value: _T = point.load()
        except (Exception, SystemExit) as error:  # someone else's code may raise anything
            raise _Unusable(_explain(error)) from None
        if fault := self._fault(name, value):
            raise _Unusable(fault)
        return value


def _warn(left_out: list[tuple[str, str]]) -> None:
    for plugin, reason in left_out:
        warnings.warn(f"{plugin} is left out: {reason}", stacklevel=1)


def _explain(error: BaseException) -> str:
    import traceback

    summary = f"{type(error).__name__}: {error}"
    if wants_traceback():
        return f"{summary}\n{''.join(traceback.format_exception(error)).rstrip()}"
    return f"{summary} (SUTRA_TRACEBACK=1 shows where)"


def is_subclass(value: object, base: type) -> bool:
    return isinstance(value, type) and issubclass(value, base)


def culprit(error: BaseException) -> str | None:
    """The package of the innermost plugin whose code was running when `error` was raised."""
    import traceback

    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    packages = (frame.f_globals.get("__name__", "").partition(".")[0] for frame in reversed(frames))
    return next((package for package in packages if package in _imported), None)
