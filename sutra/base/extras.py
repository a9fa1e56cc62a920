"""Libraries that only an extra installs."""

from __future__ import annotations

import importlib
from typing import Any

from sutra.base.diagnostics import DataError, Location


def require(module: str, extra: str, purpose: str, location: Location | None = None) -> Any:
    """The imported module, or an error that says how to get it. `purpose` is as in "reading Parquet"."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise DataError(missing(module.partition(".")[0], extra, purpose), location) from error


def missing(package: str, extra: str, purpose: str) -> str:
    remedy = f"run: pip install '.[{extra}]' in Sutra's folder, or pip install 'sutra-xdsl[{extra}]'"
    return f"{purpose} needs {package}; {remedy}"
