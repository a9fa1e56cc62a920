"""What an editor asks about a file as it stands, however broken. Nothing here loads torch or a model."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib import resources
from typing import Literal, NamedTuple

from sutra.base.diagnostics import Diagnostic, Diagnostics, Location, SutraError
from sutra.base.limits import with_deep_stack
from sutra.base.source import SourceFile
from sutra.driver.unit import Unit
from sutra.frontends.core.library.notes import Notes
from sutra.frontends.su import SuFrontend, syntax
from sutra.frontends.su.builtins import registry
from sutra.frontends.su.imports import read_program
from sutra.frontends.su.lexer import RESERVED, tokenize
from sutra.frontends.su.vocabulary import LATER_FUNCTIONS, TYPE_NAMES

Kind = Literal["function", "method", "class", "field", "variable", "builtin", "keyword"]
Types = Mapping[tuple[str, int, str], str]
"""The type that each variable was found to have, by its file, its line and its name."""


class Symbol(NamedTuple):
    name: str
    kind: Kind
    declaration: str
    at: Location | None = None
    description: str = ""


def check(source: SourceFile, language: str) -> tuple[list[Diagnostic], Types]:
    """The frontend's errors and warnings."""
    messages: list[Diagnostic] = []
    notes = Notes(types={})
    try:
        Unit(source, language, frontend=SuFrontend(notes) if language == "su" else None).to_ir(messages.append)
    except SutraError as error:
        messages += error.diagnostics
    return list(dict.fromkeys(messages)), notes.types or {}


@cache
def _builtins() -> dict[str, Symbol]:
    """Each with its row of the language's reference."""
    rows = json.loads(resources.files(__package__).joinpath("builtins.json").read_text("utf-8"))
    names = sorted({*registry.names(), *registry.METHODS} - LATER_FUNCTIONS)
    return {name: Symbol(name, "builtin", "", None, rows.get(name.lower(), "")) for name in names}


def _written(type_: syntax.TypeName | int) -> str:
    if isinstance(type_, int):
        return str(type_)
    return type_.name + (f"<{', '.join(map(_written, type_.arguments))}>" if type_.arguments else "")


class Outline:
    """The declarations of a `.su` file and of what it imports. Places are offsets in the file's text."""

    def __init__(self, source: SourceFile, types: Types) -> None:
        self._source, self._types = source, types
        self._items: list[syntax.Item] = []
        self._blocks: list[tuple[int, int]] = []
        self._tokens = []
        with suppress(SutraError):  # past a limit
            self._tokens = tokenize(source, Diagnostics())
            self._items = with_deep_stack(lambda: read_program(source, Diagnostics()))
        opened = []
        for token in self._tokens:
            if token.kind == "{":
                opened.append(token.start)
            elif token.kind == "}" and opened:
                self._blocks.append((opened.pop(), token.end))
        self._blocks += [(start, len(source.text) + 1) for start in opened]

    def _symbol(self, node: syntax.Node) -> Symbol | None:
        match node:
            case syntax.Function():
                params = ", ".join(f"{_written(p.type)} {p.name}" for p in node.parameters)
                result = _written(node.result) if node.result else "operator"
                return self._described(node.name, "function", f"function {result} {node.name}({params})", node.at)
            case syntax.LoopDeclaration():
                return self._described(node.name, "function", f"{node.kind} {node.name}", node.at)
            case syntax.Class():
                return self._described(node.name, "class", f"class {node.name} extends {node.parent.name}", node.at)
            case syntax.Declaration() | syntax.Parameter():
                form = getattr(node, "form", "plain")
                found = self._types.get((node.at.file, node.at.line, node.name), "")
                words = [form * (form != "plain"), _written(node.type) if node.type else found, node.name]
                return self._described(node.name, "variable", " ".join(filter(None, words)), node.at)
        return None

    def _described(self, name: str, kind: Kind, declaration: str, at: Location) -> Symbol:
        """With the comment on the lines above it."""
        lines, comment = self._source.others.get(at.file, self._source).lines[: at.line - 1], list[str]()
        while lines and (found := re.match(r"\s*(?://+|#+) ?(?!\s*@)(.*)", lines.pop())):
            comment.insert(0, found[1])
        return Symbol(name, kind, declaration, at, "\n".join(comment))

    def _globals(self) -> Iterator[Symbol]:
        return filter(None, map(self._symbol, self._items))

    def _members(self) -> Iterator[Symbol]:
        for item in self._items:
            if isinstance(item, syntax.Class):
                yield from (s._replace(kind="field") for s in map(self._symbol, item.fields) if s)
                yield from (s._replace(kind="method") for s in map(self._symbol, [*item.methods, *item.loops]) if s)

    def _locals(self, offset: int) -> Iterator[Symbol]:
        """From the tokens, which a half-typed function has too: each name after a type, in a block still open."""
        tokens, types = self._tokens, {*TYPE_NAMES, *(s.name for s in self._globals() if s.kind == "class")}
        for index in range(1, len(tokens) - 1):
            before, token, after = tokens[index - 1 : index + 2]
            if token.start > offset:
                return
            if token.kind != "NAME" or after.kind not in ("=", ";", ",", ")", ":", "in"):
                continue
            start = self._type_start(index - 1, types)
            if start is not None and self._reaches(token.start, offset, after.kind in (",", ")", "in")):
                at, written = self._source.location(token.start), self._source.text[start : before.end]
                found = self._types.get((at.file, at.line, token.value), "") if before.kind in ("var", "const") else ""
                yield Symbol(token.value, "variable", " ".join(filter(None, [written, found, token.value])), at)

    def _type_start(self, index: int, types: set[str]) -> int | None:
        """Where the type that ends with this token starts, if one does."""
        tokens, depth = self._tokens, 0
        while index > 0 and (depth or tokens[index].kind == ">") and tokens[index].kind in ("<", ">", ",", "NAME"):
            depth += {">": 1, "<": -1}.get(tokens[index].kind, 0)
            index -= 1
        is_type = tokens[index].kind in ("var", "const", "function") or tokens[index].value in (*types, "role")
        return tokens[index].start if is_type and not depth else None

    def _reaches(self, declared: int, offset: int, opens_a_block: bool) -> bool:
        """A parameter belongs to the block after it, and any other variable to the one around it."""
        later = [block for block in self._blocks if block[0] > declared] if opens_a_block else []
        around = [block for block in self._blocks if block[0] < declared < block[1]]
        return offset < min(later)[1] if later else bool(around) and offset < max(around)[1]

    def visible(self, offset: int) -> dict[str, Symbol]:
        """What the name that starts at `offset` could be. A nearer declaration hides the others."""
        if receiver := re.search(r"(\w*)\s*\.\s*\Z", self._source.text[max(0, offset - 80) : offset]):
            own = registry.MEMBERS.get(receiver[1])
            names = [each.name for each in (own or registry.METHODS | registry.MEMBERS["String"]).values()]
            return {s.name: s for s in (*filter(None, map(_builtins().get, names)), *(() if own else self._members()))}
        words = [Symbol(word, "keyword", "") for word in (*RESERVED, *TYPE_NAMES, "import", "trainable", "role")]
        return {s.name: s for s in (*words, *_builtins().values(), *self._globals(), *self._locals(offset))}

    def word_start(self, offset: int) -> int:
        line = self._source.text[self._source.text.rfind("\n", 0, offset) + 1 : offset]
        return offset - len(re.split(r"\W", line)[-1])

    def symbol_at(self, offset: int) -> Symbol | None:
        touching = (
            n for n, t in enumerate(self._tokens) if t.kind in ("NAME", "STRING") and t.start <= offset <= t.end
        )
        if (index := next(touching, None)) is None:
            return None
        token = self._tokens[index]
        if token.kind == "NAME":
            found = self.visible(token.start).get(token.value)
            return found if found and found.kind != "keyword" else None
        name = self._source.name_of(token.value)
        is_import = index > 0 and self._tokens[index - 1].value == "import" and name in self._source.others
        return Symbol(token.value, "class", f'import "{token.value}"', Location(name, 1, 1)) if is_import else None
