"""Preludes: the part of a language's library that is written in the language, and shipped in its package."""

from __future__ import annotations

import sys
from functools import cache
from pathlib import Path
from typing import NoReturn

from sutra.base.source import SourceFile
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.values import UNIT_VALUE, Value


def _folder(module: str) -> Path:
    file = sys.modules[module].__file__
    assert file is not None
    return Path(file).parent


@cache
def read(module: str, path: str) -> SourceFile:
    """The file at `path` from the folder of `module`: `read(__name__, "prelude.ts")`. It is read only once."""
    file = _folder(module) / path
    return SourceFile(file.name, file.read_text(encoding="utf-8"))


def find(module: str, pattern: str) -> list[str]:
    """The paths, for `read`, that match a pattern such as "prelude/*.ml". They are in order."""
    folder = _folder(module)
    return sorted(file.relative_to(folder).as_posix() for file in folder.glob(pattern))


def refuse(context: Context, what: Value) -> NoReturn:
    """A primitive: the compile error "`what` is not supported", where the program reaches it."""
    raise context.unsupported(what.constant)


def give_up(context: Context, what: Value) -> NoReturn:
    """A primitive: the run-time error "`what` is not supported", where the real language would go on."""
    context.fail(f"{what.constant} is not supported")


def give_up_if(context: Context, condition: Value, what: Value) -> Value:
    """A primitive: `give_up` where `condition` holds."""
    context.fail_if(condition, f"{what.constant} is not supported")
    return UNIT_VALUE
