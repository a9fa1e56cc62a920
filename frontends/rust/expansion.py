"""`macro_rules!` macros that are invoked at the top of a file, where they write items and hygiene cannot matter."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

_TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?\*/|b?r(#*)".*?"\1|b?"(?:\\.|[^"\\])*"|b?'(?:\\.[^']*|[^'\\])'|'\w+"""
    r"|\d\w*(?:\.\d\w*|\.(?![.\w]))?(?:(?<=[\d.][eE])[+-]\w+)?|\w+|<<=|>>=|\.\.=|\.\.|::|->|=>|&&|\|\||<<|>>|[-+*/%^&|<>=!]=|\S",
    re.DOTALL,
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ANGLES = {"<": 1, "<<": 2, ">": -1, ">>": -2}


@dataclass
class _Group:
    opening: str
    tokens: list[_Token]

    def __str__(self) -> str:
        return f"{self.opening}{' '.join(map(str, self.tokens))}{_CLOSING[self.opening]}"


_Token: TypeAlias = str | _Group
_Bound: TypeAlias = dict[str, "str | list[_Bound]"]
"""The text of each fragment. One inside a repetition has the list of that repetition's matches."""


def _read(words: Iterator[str]) -> list[_Token]:
    tokens: list[_Token] = []
    for word in words:
        if word in _CLOSING.values():
            break
        tokens.append(_Group(word, _read(words)) if word in _CLOSING else word)
    return tokens


def _arguments(text: str) -> list[_Token]:
    """What is inside the first brackets of a definition or an invocation."""
    words = (found[0] for found in _TOKEN.finditer(text) if not found[0].startswith(("//", "/*")))
    return next((token.tokens for token in _read(words) if isinstance(token, _Group)), [])


def _repetition(tokens: Sequence[_Token], at: int) -> tuple[list[_Token], str, int] | None:
    """The body and the separator of a `$(...),*` at `at`, and where it ends."""
    if tokens[at] != "$" or at + 2 >= len(tokens) or not isinstance(group := tokens[at + 1], _Group):
        return None
    if tokens[at + 2] not in ("*", "+", "?") or tokens[at + 3 : at + 4] in (["*"], ["+"]):
        return group.tokens, str(tokens[at + 2]), at + 4
    return group.tokens, "", at + 3


def _fragment_end(kind: str, tokens: Sequence[_Token], start: int) -> int:
    if start >= len(tokens):
        return start
    if kind in ("ident", "literal"):
        if kind == "literal" and tokens[start] == "-":
            start += 1
        word = str(tokens[min(start, len(tokens) - 1)])
        is_name = bool(re.fullmatch(r"(?!true$|false$)[^\W\d]\w*", word))
        is_literal = not is_name and bool(re.match(r"[\w\"']", word))
        fits = is_name if kind == "ident" else is_literal
        return start + 1 if fits else start
    if kind in ("tt", "lifetime", "block"):
        return start + 1
    end, depth = start, 0
    stops = (",", ";", "=>") if kind == "expr" else (",", ";", "=>", "=", "as", "where")
    while end < len(tokens) and (depth > 0 or tokens[end] not in stops):
        if kind != "expr" or depth or tokens[end - 1] == "::":
            depth += _ANGLES.get(str(tokens[end]), 0)
        end += 1
    return end


def _match(pattern: Sequence[_Token], tokens: Sequence[_Token], position: int, bound: _Bound) -> int | None:
    """Where the match of `pattern` from `position` ends, if there is one."""
    at = 0
    while at < len(pattern):
        wanted = pattern[at]
        found = tokens[position] if position < len(tokens) else None
        if repetition := _repetition(pattern, at):
            body, separator, at = repetition
            rounds, position = _match_repeatedly(body, separator, tokens, position)
            if not rounds and pattern[at - 1] == "+":
                return None
            bound |= dict.fromkeys(_names(body), rounds)
        elif wanted == "$" and at + 3 < len(pattern):
            kind = str(pattern[at + 3])
            if (end := _fragment_end(kind, tokens, position)) == position:
                return None
            text = " ".join(map(str, tokens[position:end]))
            bound[str(pattern[at + 1])] = f"({text})" if kind == "expr" and end - position > 1 else text
            at, position = at + 4, end
        else:
            if isinstance(wanted, _Group) and isinstance(found, _Group) and wanted.opening == found.opening:
                if _match(wanted.tokens, found.tokens, 0, bound) != len(found.tokens):
                    return None
            elif wanted != found:
                return None
            at, position = at + 1, position + 1
    return position


def _match_repeatedly(
    body: Sequence[_Token], separator: str, tokens: Sequence[_Token], position: int
) -> tuple[list[_Bound], int]:
    """What each round of a repetition binds, and where the last one ends."""
    rounds: list[_Bound] = []
    while True:
        start = position
        if rounds and separator:
            if tokens[position : position + 1] != [separator]:
                return rounds, position
            start += 1
        bound: _Bound = {}
        end = _match(body, tokens, start, bound)
        if end is None or end == position:
            return rounds, position
        rounds.append(bound)
        position = end


def _names(tokens: Sequence[_Token]) -> list[str]:
    return re.findall(r"\$ (\w+)", " ".join(map(str, tokens)))


def _write(template: Sequence[_Token], bound: _Bound) -> str:
    words, at = [], 0
    while at < len(template):
        token = template[at]
        if repetition := _repetition(template, at):
            body, separator, at = repetition
            lists = [rounds for name in _names(body) if isinstance(rounds := bound.get(name), list)]
            copies = ({**bound, **{k: v for one in each for k, v in one.items()}} for each in zip(*lists, strict=False))
            words.append(f" {separator} ".join(_write(body, copy) for copy in copies))
        elif token == "$" and at + 1 < len(template):
            name = str(template[at + 1])
            words.append(str(bound.get(name, name)))
            at += 2
        else:
            words.append(
                str(_Group(token.opening, [_write(token.tokens, bound)])) if isinstance(token, _Group) else token
            )
            at += 1
    return " ".join(words)


def expand(definition: str, invocation: str) -> str | None:
    """The source that the first matching rule writes."""
    groups = [token for token in _arguments(definition) if isinstance(token, _Group)]
    given = _arguments(invocation)
    for pattern, template in zip(groups[::2], groups[1::2], strict=False):
        bound: _Bound = {}
        if _match(pattern.tokens, given, 0, bound) == len(given):
            return _write(template.tokens, bound)
    return None
