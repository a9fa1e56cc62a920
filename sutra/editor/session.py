"""A `.su` program that grows entry by entry. Each is compiled and run with all that was kept before it."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from sutra.base.diagnostics import CompileError, Diagnostic, Diagnostics, SutraError
from sutra.base.limits import with_deep_stack
from sutra.base.source import SourceFile
from sutra.driver.compiled import Compiled
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit
from sutra.frontends.su import syntax
from sutra.frontends.su.lexer import tokenize
from sutra.frontends.su.parser import parse

NAME = "<repl>"
_SHOWN = "shown__"
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_MAY_END = {"NAME", "INT", "FLOAT", "IMAG", "CHAR", "STRING", "END_STRING", "BAD", "true", "false", "unknown", "wait"}
_MAY_END |= {";", "++", "--", *_CLOSERS}
_HEADERS = {"function", "class", "if", "while", "for", "foreach", "do", "public", "private", "static", "else"}
_HEADERS |= {"do_while", "while_loop", "iterative_loop", "foreach_loop"}


class _Entry(NamedTuple):
    text: str
    defines: frozenset[str] = frozenset()
    """Its functions, classes and loops, if it has nothing else."""


def is_complete(text: str) -> bool:
    """Whether `text` may be all of an entry: its brackets are closed, and it does not stop halfway."""
    diagnostics = Diagnostics()
    kinds = [token.kind for token in tokenize(SourceFile(NAME, text), diagnostics)[:-1]]
    if sum(kind in _OPENERS for kind in kinds) > sum(kind in _CLOSERS for kind in kinds):
        return False
    if any("comment" in error.message for error in diagnostics.errors):
        return False
    awaits_body = bool(kinds) and kinds[0] in _HEADERS and kinds[1:2] != ["."] and kinds[-1] not in ("}", ";")
    return not kinds or (kinds[-1] in _MAY_END and not awaits_body)


class Session:
    def __init__(self, options: dict[str, Any], settings: Settings) -> None:
        self._options, self._settings = options, replace(settings, warn=self._warn)
        self._report = settings.warn
        self._entries: list[_Entry] = []
        self._start = 0
        """The number of lines before the entry at hand."""

    @property
    def text(self) -> str:
        """The program so far."""
        return "".join(entry.text for entry in self._entries)

    def _warn(self, diagnostic: Diagnostic) -> None:
        at = diagnostic.location
        if at is None or at.file != NAME or at.line > self._start:  # The others have been seen.
            self._report(diagnostic)

    def enter(self, text: str) -> str | None:
        """Keep a declaration or a statement, or give an expression's value as text. An error changes nothing."""
        text, kept = text.rstrip() + "\n", list(self._entries)
        if re.match(r"\s*else\b", text) and kept:
            text = kept.pop().text + text
        self._start = sum(entry.text.count("\n") for entry in kept)
        text, items = self._parsed(text)
        if len(items) == 1 and isinstance(items[0], syntax.Evaluate):
            end = tokenize(SourceFile(NAME, text), Diagnostics())[-2].start
            return self._shown("".join(entry.text for entry in kept), text[:end])
        named = [
            item.name for item in items if isinstance(item, syntax.Function | syntax.Class | syntax.LoopDeclaration)
        ]
        new = _Entry(text, frozenset(named) if len(named) == len(items) else frozenset())
        kept = [_Entry("\n" * e.text.count("\n")) if e.defines and e.defines <= set(named) else e for e in kept]
        if items:
            self._run("".join(entry.text for entry in (*kept, new)) + f"function void {_SHOWN}() {{}}")
        self._entries = [*kept, new]
        return None

    def _parsed(self, text: str) -> tuple[str, list[syntax.Item]]:
        """The last semicolon may be left out."""
        tokens, classes = tokenize(SourceFile(NAME, text), Diagnostics()), re.findall(r"\bclass\s+(\w+)", self.text)

        def attempt(text: str) -> tuple[str, list[syntax.Item]]:
            return text, with_deep_stack(lambda: parse(SourceFile(NAME, "\n" * self._start + text), classes=classes))

        if len(tokens) > 1 and tokens[-2].kind != ";":
            with suppress(CompileError):
                return attempt(f"{text[: tokens[-2].end]};{text[tokens[-2].end :]}")
        return attempt(text)

    def _shown(self, before: str, expression: str) -> str | None:
        self._start += 1
        try:
            return self._run(f"{before}function T {_SHOWN}<T>() {{ return\n{expression}\n; }}")
        except SutraError as error:  # The line that starts the function is not one of the user's.
            error.diagnostics = tuple(map(self._renumbered, error.diagnostics))
            raise

    def _renumbered(self, diagnostic: Diagnostic) -> Diagnostic:
        at = diagnostic.location
        is_moved = at is not None and at.file == NAME and at.line > self._start
        return replace(diagnostic, location=replace(at, line=at.line - 1)) if at and is_moved else diagnostic

    def _run(self, text: str) -> str | None:
        function = Compiled(Unit(SourceFile(NAME, text), "su", self._options), self._settings).function(_SHOWN)
        runner, result = function.call([])
        return None if result is None else runner.format(function.name, result)
