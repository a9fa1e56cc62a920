"""Copies from `sutra.backends.torch.runtime` the definitions that a program uses, and those that they use."""

from __future__ import annotations

import ast
import functools
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from sutra.backends.torch.printer.text import STRING

_ROOT = Path(__file__).parents[3]
_BORROWED = ("base/frames.py", "codebook/reader.py", "substrates/encoder.py", "substrates/gaussian.py")
_TOOL_COMMENT = re.compile(r"  # (type: ignore|noqa|fmt:).*")
_MENTION = re.compile(rf"#.*|{STRING}|(?:def |\.)\w+|(\w+)")

Kinds = Mapping[str, set[str]]
"""By the subject of a `match`, the cases to keep. Those of other subjects are all kept."""


@dataclass(frozen=True)
class _Definition:
    node: ast.FunctionDef | ast.ClassDef
    lines: list[str]
    """Those of its whole file."""


@functools.cache
def _library() -> tuple[dict[str, _Definition], dict[str, str | None]]:
    """Every definition, and for every name imported from outside Sutra, the module that it is taken from."""
    definitions: dict[str, _Definition] = {}
    imports: dict[str, str | None] = {}
    for path in (*sorted((_ROOT / "backends/torch/runtime").glob("*.py")), *(_ROOT / name for name in _BORROWED)):
        text = path.read_text(encoding="utf-8")
        lines = text.split("\n")
        for node in ast.parse(text).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                assert node.name not in definitions, f"two helpers are named {node.name}"
                definitions[node.name] = _Definition(node, lines)
            elif isinstance(node, ast.Import):
                imports.update(dict.fromkeys(alias.name for alias in node.names))
            elif isinstance(node, ast.ImportFrom) and not (node.module or "").startswith(("sutra", "__future__")):
                imports.update(dict.fromkeys((alias.name for alias in node.names), node.module))
    return definitions, imports


@functools.cache
def helper_names() -> frozenset[str]:
    return frozenset(_library()[0])


def _kinds_of(pattern: ast.pattern) -> set[str]:
    """The kinds of shape that a case matches: `"int"`, or `["list"]` for a shape that is a list."""
    if isinstance(pattern, ast.MatchOr):
        return {kind for option in pattern.patterns for kind in _kinds_of(option)}
    if isinstance(pattern, ast.MatchSequence):
        return {f"[{kind}]" for kind in _kinds_of(pattern.patterns[0])}
    return {ast.literal_eval(pattern.value) if isinstance(pattern, ast.MatchValue) else "_"}


@functools.lru_cache(maxsize=4096)
def _copy(name: str, kept: frozenset[tuple[str, frozenset[str]]]) -> tuple[str, frozenset[str]]:
    """A definition's text without the cases that are not `kept`, and the outside names that it reads."""
    definition, kinds = _library()[0][name], dict(kept)
    dropped: set[int] = set()
    read: set[str] = set()
    bound: set[str] = set()
    work: list[ast.AST] = [definition.node]
    while work:
        node = work.pop()
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.Match) and (wanted := kinds.get(ast.unparse(node.subject))) is not None:
            unused = [case for case in node.cases if not _kinds_of(case.pattern) & {*wanted, "_"}]
            children = [child for child in children if child not in unused]
            for case in unused:
                dropped.update(range(case.pattern.lineno, (case.body[-1].end_lineno or 0) + 1))
            if len(unused) == len(node.cases):
                dropped.add(node.lineno)
        elif isinstance(node, ast.Name):
            (read if isinstance(node.ctx, ast.Load) else bound).add(node.id)
        elif isinstance(node, ast.arg):
            bound.add(node.arg)
        elif isinstance(node, ast.alias | ast.FunctionDef):
            bound.add(node.name)
        work += children
    numbers = range(definition.node.lineno, (definition.node.end_lineno or 0) + 1)
    text = "\n".join(definition.lines[n - 1] for n in numbers if n not in dropped)
    return _TOOL_COMMENT.sub("", text), frozenset(read - bound)


def _import_lines(names: Iterable[str]) -> list[str]:
    imports = _library()[1]
    members: dict[str, list[str]] = {}
    for name in sorted(names):
        members.setdefault(imports[name] or "", []).append(name)
    lines = [f"import {name}" for name in members.pop("", [])]
    lines += [f"from {module} import {', '.join(taken)}" for module, taken in sorted(members.items())]
    standard = [line for line in lines if " torch" not in line]
    of_torch = [line for line in lines if " torch" in line]
    return [*standard, "", *of_torch] if standard else of_torch


def helpers_for(code: str, kinds: Kinds) -> tuple[list[str], list[str]]:
    """The import lines and the definitions that `code` needs."""
    definitions, imports = _library()
    work = list(definitions.keys() & set(_MENTION.findall(code)))
    copied: dict[str, str] = {}
    imported = {"torch"}
    kept = frozenset((subject, frozenset(cases)) for subject, cases in kinds.items())
    while work:
        if (name := work.pop()) not in copied:
            copied[name], read = _copy(name, kept)
            imported |= read & imports.keys()
            work += read & definitions.keys()
    return _import_lines(imported), [copied[name] for name in definitions if name in copied]
