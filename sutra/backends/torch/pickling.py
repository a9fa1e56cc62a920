"""A module's class is made by running its code, so pickle cannot find it by name. Its pickle holds that code."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class _Class:
    made: Any
    code: str
    define: Callable[[str], Any]

    def __reduce__(self) -> tuple[Any, ...]:
        return _defined_again, (self.code, self.define)

    def __deepcopy__(self, memo: object) -> _Class:
        return self


def allow_pickling(emitted: Any, code: str, define: Callable[[str], Any]) -> Any:
    """Gives `emitted`, which is the class that `define(code)` makes."""

    def reduce(module: Any, protocol: int) -> tuple[Any, ...]:
        state = module.__getstate__()
        state["_stored"] = {name: value for name, value in state["_stored"].items() if name != "searcher"}
        return _blank, (_Class(type(module), code, define),), state

    emitted.__reduce_ex__ = reduce
    return emitted


def _defined_again(code: str, define: Callable[[str], Any]) -> _Class:
    return _Class(allow_pickling(define(code), code, define), code, define)


def _blank(kind: _Class) -> Any:
    return kind.made.__new__(kind.made)
