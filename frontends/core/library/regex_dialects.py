"""Each language's regular expressions, rewritten as Python's.

Where a language's reading of some characters is not followed, they are *doubtful*: a text that holds one is refused.
"""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from sutra.frontends.core.library import regex_sets


class Refused(ValueError):
    """Names a part of a pattern that is not supported."""


_NOT_ASCII = r"\x80-\U0010ffff"
_FOLD_TO_ASCII = "\u0130\u0131\u017f\u212a"
_ANY = r"[\s\S]"
CONTROLS = {"t": "\t", "n": "\n", "r": "\r", "f": "\f"}
"""The escapes of one letter that every dialect has."""
_POSIX = {
    "alpha": "a-zA-Z",
    "alnum": "a-zA-Z0-9",
    "digit": "0-9",
    "lower": "a-z",
    "upper": "A-Z",
    "space": r"\t-\r ",
    "blank": r"\t ",
    "punct": r"!-/:-@\[-`{-~",
    "xdigit": "0-9a-fA-F",
    "ascii": r"\x00-\x7f",
}
_CATEGORY = re.compile(r"L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|Cc")


@dataclass(frozen=True, eq=False)
class Dialect:
    """How a language reads a pattern. A class is written as between Python's brackets, and may hold a `\\p{…}`."""

    template: str
    """A pattern for the special parts of a replacement: its groups are `number`, `name`, `text` and `refused`."""
    classes: Mapping[str, str] = field(default_factory=lambda: {"d": "0-9", "w": "a-zA-Z0-9_", "s": r"\t-\r "})
    """What `\\d`, `\\w` and `\\s` match."""
    named: Mapping[str, str] = field(default_factory=dict)
    """The classes such as `[:alpha:]` or `\\p{Alpha}`, by how they are written."""
    line_ends: str = r"\n"
    """What `.` does not match."""
    anchors: Mapping[str, str] = field(default_factory=dict)
    """What stands for a token, if not the token itself. A key that ends in `m` serves under that flag."""
    doubts: Mapping[str, str] = field(default_factory=dict)
    """The characters that a token makes doubtful. Those of "" always are."""
    flags: str = "imsx"
    """The letters of the flags that it has, as Python spells them."""
    retries_after_empty: bool = False
    """After an empty match, a longer one may start at the same place. Otherwise the search moves on by one."""
    clears_groups: bool = False
    """Each pass through a repetition forgets what the groups inside it held."""
    nests_classes: bool = False
    """`[` and `&&` inside a class are operators, which are refused."""
    numbers_names_last: bool = False
    """Groups with names are numbered after those without, so a pattern with both is refused."""


_JS_LINES = r"\n\r\u2028\u2029"
_PERL_ANCHORS = {r"\A": r"\A", r"\z": r"\Z", r"\Z": r"(?=\n?\Z)"}
_PCRE_TEMPLATE = r"\\g\{(?P<number>\d+)\}|\\(?P<number2>\d+)|\\(?P<text>\\)|(?P<refused>\\)"
_PCRE_ANCHORS = {**_PERL_ANCHORS, "^m": rf"(?:\A|(?<=\n)(?={_ANY}))"}
_UNICODE_WORD = r"\p{L}\p{N}_"

PYTHON = Dialect(
    r"\\g<(?P<number>\d+)>|\\g<(?P<name>\w+)>|(?P<refused>\\0|\\[0-7]{3})|\\(?P<number2>\d\d?)|\\(?P<text>\\)"
    r"|\\(?P<control>[tnrf])|(?P<refused2>\\[a-zA-Z]|\\\Z)",
    flags="imsxa",
    retries_after_empty=True,
)
"""`re`. Its patterns are not rewritten."""
JAVASCRIPT = Dialect(
    r"\$(?P<whole>&)|\$(?P<text>\$)|\$(?P<number>0[1-9]|[1-9]\d?)|\$<(?P<name>\w+)>|(?P<refused>\$[`'<])",
    {"d": "0-9", "w": "a-zA-Z0-9_", "s": r"\t-\r\p{Z}\ufeff"},
    line_ends=_JS_LINES,
    anchors={"$": r"\Z", "^m": rf"(?<![^{_JS_LINES}])", "$m": rf"(?![^{_JS_LINES}])", "[^]": _ANY, "[]": r"[^\s\S]"},
    flags="ims",
    clears_groups=True,
)
"""TypeScript's."""
JAVA = Dialect(
    r"\$(?P<number>\d+)|\$\{(?P<name>\w+)\}|\\(?P<text>.)|(?P<refused>[$\\])",
    named={rf"\p{{{name.title()}}}": body for name, body in _POSIX.items()}
    | {r"\p{IsAlphabetic}": r"\p{L}", r"\p{IsLetter}": r"\p{L}", r"\p{IsDigit}": r"\p{Nd}"},
    line_ends=r"\n\r\x85\u2028\u2029",
    anchors={**_PERL_ANCHORS, "^m": rf"(?<![^\n])(?={_ANY})"},
    doubts=dict.fromkeys(["$", "$m", "^m", r"\Z"], r"\r\x85\u2028\u2029")
    | dict.fromkeys([r"\b", r"\B", r"\p{IsAlphabetic}"], _NOT_ASCII),
    flags="ims",
    nests_classes=True,
)
"""Scala's and Clojure's."""
PCRE = Dialect(
    _PCRE_TEMPLATE,
    named={f"[:{name}:]": body for name, body in {**_POSIX, "word": "a-zA-Z0-9_"}.items()},
    anchors=_PCRE_ANCHORS,
    doubts={"": _NOT_ASCII},
    retries_after_empty=True,
)
"""Elixir's. It reads bytes, which are characters only in ASCII."""
ERLANG = dataclasses.replace(PCRE, template=rf"(?P<whole>&)|\\(?P<text2>&)|(?P<refused2>\\0)|{_PCRE_TEMPLATE}")
"""The same, with `&` in a replacement."""
PCRE_UNICODE = Dialect(
    _PCRE_TEMPLATE,
    {"d": r"\p{Nd}", "w": _UNICODE_WORD, "s": r"\t-\r\p{Z}\x85\u180e"},
    {
        "[:alpha:]": r"\p{L}",
        "[:alnum:]": r"\p{L}\p{N}",
        "[:digit:]": r"\p{Nd}",
        "[:lower:]": r"\p{Ll}",
        "[:upper:]": r"\p{Lu}",
        "[:space:]": r"\t-\r\p{Z}\x85\u180e",
        "[:punct:]": r"\p{P}" + _POSIX["punct"],
        "[:word:]": _UNICODE_WORD,
    },
    anchors=_PCRE_ANCHORS,
    retries_after_empty=True,
)
"""Elixir's, with the flag `u`."""
DOTNET = Dialect(
    r"\$(?P<whole>&)|\$(?P<text>\$)|\$(?P<number>\d+)|\$\{(?P<number2>\d+)\}|\$\{(?P<name>\w+)\}|(?P<refused>\$[`'+_])",
    {"d": r"\p{Nd}", "w": r"\p{L}\p{Mn}\p{Nd}\p{Pc}", "s": r"\t-\r\p{Z}\x85"},
    anchors=_PERL_ANCHORS,
    doubts=dict.fromkeys([r"\b", r"\B"], "\u200c\u200d"),
    nests_classes=True,
    numbers_names_last=True,
)
"""F#'s."""

_ESCAPE = r"\\[pP]\{[^}]*\}|\\[pP].|\\[ux]\{[0-9a-fA-F]+\}|\\u[0-9a-fA-F]{4}|\\x[0-9a-fA-F]{2}|\\."
_IN_CLASS = re.compile(rf"{_ESCAPE}|\[:\^?\w+:\]|&&|.", re.DOTALL)
_CLASS = rf"\[\^?\]?(?:{_ESCAPE}|\[:\^?\w+:\]|[^\]])*\]"
_TOKEN = rf"\\Q.*?(?:\\E|\Z)|{_ESCAPE}|{_CLASS}|\(\?P?<\w+>|\(\?<?.|\{{\d+(?:,\d*)?\}}|."


class Translation:
    """`source` is the pattern in Python's syntax, to be read with `re.ASCII` and `flags`."""

    def __init__(self, pattern: str, flags: str, dialect: Dialect) -> None:
        if leading := re.match(rf"\(\?([{dialect.flags}]+)\)", pattern if dialect is not JAVASCRIPT else ""):
            pattern, flags = pattern[leading.end() :], flags + leading[1]
        self._dialect, self.flags = dialect, flags.replace("x", "")
        self.doubtful = dialect.doubts.get("", "") + (_FOLD_TO_ASCII if "i" in flags else "")
        first = [*(re.escape(key) for key in dialect.anchors if key[0] == "["), *([r"#[^\n]*"] * ("x" in flags))]
        tokens = re.findall("|".join([*first, _TOKEN]), pattern, re.DOTALL)
        if dialect.numbers_names_last and "(" in tokens and any(re.match(r"\(\?<\w", token) for token in tokens):
            raise Refused("a pattern with both named and unnamed groups")
        self.source = "".join(self._token(t) for t in tokens if "x" not in flags or t[0] not in "# \t\n\r\f\v")

    def _token(self, token: str) -> str:
        dialect = self._dialect
        key = f"{token}m" if token in "^$" and "m" in self.flags else token
        self.doubtful += dialect.doubts.get(key, "")
        if key in dialect.anchors:
            return dialect.anchors[key]
        if token in (r"\b", r"\B"):
            word = f"[{self._members(dialect.classes['w'])}]"
            after_word, elsewhere = ("!", "=") if token == r"\b" else ("=", "!")
            return f"(?:(?<={word})(?{after_word}{word})|(?<!{word})(?{elsewhere}{word}))"
        if token == ".":
            return _ANY if "s" in self.flags else f"[^{dialect.line_ends}]"
        if token.startswith(r"\Q") and dialect not in (JAVASCRIPT, DOTNET):
            return "".join(map(self._character, token[2:].removesuffix(r"\E")))
        if token.startswith("(?"):
            return _group(token)
        if token[0] == "[" and len(token) > 1:
            return self._class(token[1:-1])
        if token == "{" and dialect is JAVA:
            raise Refused("a '{' that starts no count")
        return token if token[0] in "()[|*+?^$" or token[0] == "{" != token else f"[{self._member(token)}]"

    def _class(self, inside: str) -> str:
        members = _IN_CLASS.findall(inside.removeprefix("^"))
        if self._dialect.nests_classes and {"[", "&&"} & set(members):
            raise Refused("a class inside a class")
        parts = []
        while members:
            parts.append(self._member(members.pop(0)))
            if members[:1] == ["-"] and len(members) > 1:
                ends = [parts[-1], self._member(members[1])]
                if not any("-" in end for end in ends):  # Beside a class such as `\w`, a dash is itself.
                    parts[-1], members = "-".join(ends), members[2:]
                elif len(members) > 2 and members[2] == "-":
                    raise Refused("a range that has a class at one end")
        return f"[{'^' * inside.startswith('^')}{''.join(parts)}]"

    def _member(self, token: str) -> str:
        dialect, letter = self._dialect, token[1:2]
        self.doubtful += dialect.doubts.get(token, "")
        if token[0] != "\\" and not token.startswith("[:"):
            return "".join(map(self._character, token))
        if letter in "pP:" and letter and len(token) > 2:
            name = token.replace(r"\P", r"\p").replace("[:^", "[:")
            if "i" in self.flags and re.search(r"(?i)lower|upper|L[ult]\b", name):
                raise Refused(f"'{token}' where letter case is ignored")
            members = self._members(dialect.named.get(name, name))
            return members if name == token else regex_sets.complement(members)
        if letter.lower() in dialect.classes:
            members = self._members(dialect.classes[letter.lower()])
            return members if letter.islower() else regex_sets.complement(members)
        if letter in "ux" and len(token) > 2:
            return self._character(chr(min(int(token[2:].strip("{}"), 16), regex_sets.END - 1)))
        if letter in CONTROLS or (letter and not letter.isalnum()):
            return self._character(CONTROLS.get(letter, letter))
        raise Refused("a back-reference" if letter and letter in "123456789kg" else f"the escape '{token}'")

    def _members(self, inside: str) -> str:
        def category(found: re.Match[str]) -> str:
            if not _CATEGORY.fullmatch(name := found[0][2:].strip("{}")):
                raise Refused(f"the class '{found[0]}'")
            return regex_sets.written(regex_sets.in_category(name))

        return re.sub(r"\\p\{[^}]*\}|\\p.|\[:\w+:\]", category, inside)

    def _character(self, character: str) -> str:
        if "i" in self.flags and not character.isascii() and character.lower() != character.upper():
            raise Refused("ignoring the case of a letter outside ASCII")
        return rf"\U{ord(character):08x}"


def _group(opening: str) -> str:
    if opening[2:] in (":", "=", "!", "<=", "<!", ">") or opening.startswith("(?P<"):
        return opening
    if opening.endswith(">"):
        return f"(?P{opening[2:]}"
    raise Refused(f"a group that starts with '{opening}'")
