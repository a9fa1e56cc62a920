"""Reads the docstrings that Python does not keep: those under a field or a constant."""

from __future__ import annotations

import ast
import inspect
import textwrap
from itertools import pairwise
from types import ModuleType


def member_docs(owner: type | ModuleType) -> dict[str, str]:
    """The text under each assignment in a class or a module, by the name assigned. Empty if its source is not there."""
    try:
        body = ast.parse(textwrap.dedent(inspect.getsource(owner))).body
    except (OSError, TypeError):
        return {}
    if isinstance(owner, type) and isinstance(body[0], ast.ClassDef):
        body = body[0].body
    docs = {}
    for statement, following in pairwise(body):
        match statement, following:
            case (
                ast.AnnAssign(target=ast.Name(id=name)) | ast.Assign(targets=[ast.Name(id=name)]),
                ast.Expr(ast.Constant(str(text))),
            ):
                docs[name] = inspect.cleandoc(text)
    return docs


def summary(owner: object) -> str:
    """The first paragraph of a docstring, on one line."""
    return " ".join(inspect.cleandoc(owner.__doc__ or "").partition("\n\n")[0].split())
