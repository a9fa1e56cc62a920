"""The backslash escapes of string and character literals."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

_C_LETTERS = {"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "0": "\0"}


def c_letters(letters: str) -> dict[str, str]:
    """Those of the escapes `abefnrtv0` that a language has, with their meanings in C."""
    return {letter: _C_LETTERS[letter] for letter in letters}


def hexadecimal(digits: str) -> str:
    """The character that has this code. Raises `ValueError` if none has."""
    code = int(digits, 16)
    if code > 0x10FFFF:
        raise ValueError(f"{digits} is not a code point")
    return chr(code)


def octal(digits: str) -> str:
    """The character that has this code."""
    return chr(int(digits, 8))


def nothing(written: str) -> str:
    """For an escape that stands for no character, such as a line's continuation."""
    return ""


def drop_backslash(character: str) -> str:
    """An unknown escape is the character after the backslash."""
    return character


def keep_backslash(character: str) -> str:
    """An unknown escape is the two characters that are written."""
    return "\\" + character


def refuse(character: str) -> str:
    """An unknown escape is a `ValueError`."""
    raise ValueError(f"'\\{character}' is not an escape")


@dataclass(frozen=True)
class Escapes:
    """What may follow a backslash in one language: `Escapes(c_letters("nt"), {"x([0-9a-f]{2})": hexadecimal})`."""

    letters: Mapping[str, str]
    """The escapes of one character."""
    codes: Mapping[str, Callable[[str], str]] = field(default_factory=dict)
    """The longer ones, which are tried first and in order. Each pattern has one group, which its function is given."""
    unknown: Callable[[str], str] = drop_backslash
    """What any other character after a backslash gives."""

    def unescape(self, text: str) -> str:
        """The characters that `text`, from between two quotes, stands for."""
        meanings = [*self.codes.values(), self._letter]

        def replace(match: re.Match[str]) -> str:
            assert match.lastindex is not None
            return meanings[match.lastindex - 1](match[match.lastindex])

        if "\\" not in text:  # most literals, which need not pay for compiling the pattern
            return text
        alternatives = "|".join([*self.codes, "(.)"])
        return re.sub(rf"\\(?:{alternatives})", replace, text, flags=re.DOTALL)

    def _letter(self, character: str) -> str:
        return self.letters[character] if character in self.letters else self.unknown(character)
