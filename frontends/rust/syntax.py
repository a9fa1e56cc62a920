"""A parsed file, its literals, and the arguments of macros, which the grammar leaves as tokens."""

from __future__ import annotations

import re

import tree_sitter
import tree_sitter_rust

from sutra.frontends.rust import expansion
from sutra.plugin import Location, SourceFile, escapes, limits
from sutra.plugin.grammar import Syntax, Translator

_GRAMMAR = tree_sitter.Language(tree_sitter_rust.language())
_EXPANSIONS = 256
"""Stops a macro that invokes itself for ever."""
_ESCAPES = escapes.Escapes(
    escapes.c_letters("nrt0"),
    {r"x(\w\w)": escapes.hexadecimal, r"u\{(\w+)\}": escapes.hexadecimal, r"(\r?\n\s*)": escapes.nothing},
)
_NUMBER = re.compile(r"(0x[\da-fA-F]+|.+?)([iu](?:8|16|32|64|128|size)|f32|f64)?")


def _self_contained(node: Syntax) -> Syntax | None:
    if node.type == "function_item":
        return node.child_by_field_name("body")
    return node if node.type in ("macro_definition", "macro_invocation") else None


class File(Translator):
    def __init__(self, source: SourceFile) -> None:
        super().__init__(source, tree_sitter_rust.language())
        self._origins: list[tuple[int, Location]] = []
        """Where each expansion starts, after the end of the source, and where its macro was invoked."""
        self.refuse_stray_errors(_self_contained)
        done = 0
        while done < len(self._bytes) < limits.SOURCE_BYTES and len(self._origins) < _EXPANSIONS:
            done, start = len(self._bytes), done
            self._expand(start)

    def _expand(self, start: int) -> None:
        """Append the items that the top-level macros from `start` on write."""
        definitions, size, attribute = {}, len(self._bytes), ""
        for node in self.children(self.root):
            call = node.named_children[0] if node.type == "expression_statement" and node.named_children else node
            if node.type == "macro_definition":
                definitions[self.name(node)] = self.text(node)
            elif call.type == "macro_invocation" and call.start_byte >= start and "cfg" not in attribute:
                text = expansion.expand(definitions.get(self.name(call, "macro"), ""), self.text(call))
                if text and not tree_sitter.Parser(_GRAMMAR).parse(text.encode()).root_node.has_error:
                    self._origins.append((len(self._bytes), self.location(call)))
                    self._bytes += f"\n{text}".encode()
            attribute = self.text(node) if node.type == "attribute_item" else ""
        if len(self._bytes) > size:
            self.root = tree_sitter.Parser(_GRAMMAR).parse(self._bytes).root_node

    def location(self, node: Syntax) -> Location:
        origin = next((place for start, place in reversed(self._origins) if node.start_byte > start), None)
        return origin or super().location(node)

    def name(self, node: Syntax, field: str = "name") -> str:
        return self.text(self.field(node, field)).removeprefix("r#")

    def operands(self, node: Syntax) -> list[Syntax]:
        """The named children that are expressions, patterns or types."""
        skipped = ("attribute_item", "mutable_specifier", "label", "lifetime", "visibility_modifier")
        return [child for child in self.children(node) if child.type not in skipped]

    def items(self, node: Syntax) -> list[Syntax]:
        """The `operands` of a list of patterns, among which `_` is not a named node."""
        named = self.operands(node)
        return [child for child in node.children if child in named or child.type == "_"]

    def number(self, node: Syntax) -> tuple[int | float, str]:
        """The value of a literal, and its suffix."""
        found = _NUMBER.fullmatch(self.text(node).replace("_", ""))
        assert found
        digits, suffix = found[1], found[2] or ""
        try:
            if node.type == "float_literal" or suffix.startswith("f"):
                return float(digits), suffix
            return int(digits, 10 if digits.isdigit() else 0), suffix
        except ValueError:
            raise self.syntax_error(node) from None

    def string(self, node: Syntax) -> str:
        """The characters of a string or char literal."""
        text = self.text(node).replace("\r\n", "\n").lstrip("bc")
        if node.type == "raw_string_literal":
            return text[1:].strip("#")[1:-1]

        try:
            unescaped = _ESCAPES.unescape(text[1:-1])
            unescaped.encode()
        except ValueError:
            raise self.syntax_error(node) from None
        return unescaped

    def as_array(self, tokens: Syntax, end: Syntax | None = None) -> Syntax:
        """A macro's arguments, up to the token `end`, parsed where they stand as `[a, b]` or `[a; n]`."""
        return self._reparse((tokens.start_byte, b"[", (end or tokens.children[-1]).start_byte, b"];"))

    def as_arm(self, macro: Syntax, comma: Syntax, end: Syntax) -> Syntax:
        """The pattern and guard between two tokens of a `matches!`. The macro's name makes room for `match x{`."""
        opening = macro.start_byte, b"", macro.start_byte, b"match x{"
        match = self._reparse(opening, (comma.start_byte, b" ", end.start_byte, b"=>0};"))
        return self.field(self.children(self.field(match, "body"))[0], "pattern")

    def split_break(self, node: Syntax) -> tuple[Syntax, Syntax] | None:
        """The `break` and its value, where the grammar has read `break 'a (x, y)` as a call or `break -x` as a sum."""
        first = node
        while self._bytes.startswith(b"break", node.start_byte) and first.type != "break_expression" and first.children:
            first = first.children[0]
        if first.type != "break_expression" or first.end_byte == node.end_byte:
            return None
        start = (first.children[1] if has_child(first, "label") else first.children[0]).end_byte
        return first, self.operands(self._reparse((start - 1, b"[", node.end_byte, b"];")))[0]

    def _point(self, offset: int) -> tuple[int, int]:
        return self._bytes.count(b"\n", 0, offset), offset - self._bytes.rfind(b"\n", 0, offset) - 1

    def _reparse(self, *pieces: tuple[int, bytes, int, bytes]) -> Syntax:
        """Each piece runs from one offset to another, and has new text written at both."""
        data, ranges = bytearray(self._bytes), []
        for start, opening, last, closing in pieces:
            data[start : start + len(opening)] = opening
            data[last : last + len(closing)] = closing
            row, column = self._point(last)
            ranges.append(
                tree_sitter.Range(self._point(start), (row, column + len(closing)), start, last + len(closing))
            )
        root = tree_sitter.Parser(_GRAMMAR, included_ranges=ranges).parse(bytes(data)).root_node
        if root.has_error:
            raise self.syntax_error(root)
        return root.named_children[0].named_children[0]


def has_child(node: Syntax, kind: str) -> bool:
    return any(child.type == kind for child in node.children)


def to_bytes(text: str) -> str:
    """A string as it is held: one item for each byte of its UTF-8."""
    return text.encode().decode("latin-1")
