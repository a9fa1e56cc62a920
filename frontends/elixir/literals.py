"""Numbers, atoms, strings, sigils and binaries."""

from __future__ import annotations

import re

from sutra.frontends.elixir.names import call_prelude
from sutra.frontends.elixir.state import Rule, State
from sutra.plugin import CompileError, escapes
from sutra.plugin.dynamic import maps, matching, texts
from sutra.plugin.escapes import Escapes
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Literal, Node, Prim


class _NotAscii(ValueError):
    """An escape that gives one byte of a longer character."""


def _unknown_escape(character: str) -> str:
    if character in "xu":
        raise _NotAscii
    return character


_ESCAPES = Escapes(
    escapes.c_letters("abefnrtv0") | {"s": " ", "d": "\x7f", "\n": ""},
    dict.fromkeys([r"u\{(\w+)\}", r"u(\w{4})", r"x([0-7]\w)"], escapes.hexadecimal),
    _unknown_escape,
)


def _integer(state: State, node: Syntax) -> Node:
    text = state.text(node)
    return Literal(int(text, 0 if text[1:2].isalpha() else 10))


def _float(state: State, node: Syntax) -> Node:
    return Literal(float(state.text(node)))


def _char(state: State, node: Syntax) -> Node:
    return Literal(ord(_unescape(state, node, state.text(node)[1:])))


def _boolean(state: State, node: Syntax) -> Node:
    return Literal(state.text(node) == "true")


def _nil(state: State, node: Syntax) -> Node:
    return matching.nil()


def _atom(state: State, node: Syntax) -> Node:
    return matching.atom_or_bool(state.text(node)[1:])


def _quoted_atom(state: State, node: Syntax) -> Node:
    return matching.atom_or_bool(constant_text(state, node))


def module_atom(state: State, node: Syntax) -> Node:
    return matching.atom(f"{maps.MODULE}{state.module_name(node, state.module)}")


def _unescape(state: State, node: Syntax, text: str) -> str:
    try:
        return _ESCAPES.unescape(text)
    except _NotAscii:
        raise state.unsupported(node, "a byte that is not ASCII") from None
    except ValueError:
        raise CompileError("this escape is not a code point", state.location(node)) from None


def _pieces(state: State, node: Syntax, is_raw: bool = False) -> list[str | Syntax]:
    """The text and the interpolations between two quotes."""
    holes = [child for child in node.named_children if child.type == "interpolation"]
    start, end = state.field(node, "quoted_start"), state.field(node, "quoted_end")
    body = "\0".join(state.texts_around(holes, start.end_byte, end.start_byte))
    if state.text(start) in ('"""', "'''"):
        body = _dedent_heredoc(body + state.text(end)[:-3])
    first, *others = (part if is_raw else _unescape(state, node, part) for part in body.split("\0"))
    pieces: list[str | Syntax] = [first]
    for hole, text in zip(holes, others, strict=True):
        pieces += [hole, text]
    return pieces


def _dedent_heredoc(body: str) -> str:
    """Every line loses as much indentation as the closing quotes have. The opening line is dropped."""
    margin = len(body.rpartition("\n")[2])
    return re.sub(rf"\n[ \t]{{0,{margin}}}", "\n", body).partition("\n")[2]


def constant_text(state: State, node: Syntax) -> str:
    text, *others = _pieces(state, node)
    if others or not isinstance(text, str):
        raise state.unsupported(node, "interpolation here")
    return text


def _string(state: State, node: Syntax, is_raw: bool = False) -> Node:
    def piece(part: str | Syntax) -> Node:
        if isinstance(part, str):
            return Literal(part)
        if len(state.children(part)) != 1:
            raise state.unsupported(part, "an interpolation that is not one expression")
        return call_prelude(state, "Kernel.to_string", state.translate(state.children(part)[0]))

    return Prim(texts.concat, [piece(part) for part in _pieces(state, node, is_raw) if part] or [Literal("")])


def _charlist(state: State, node: Syntax) -> Node:
    return matching.make_list([Literal(ord(char)) for char in constant_text(state, node)])


def _sigil(state: State, node: Syntax) -> Node:
    name, modifiers = state.text(node)[1], state.child(node, "sigil_modifiers")
    if name in "rR":
        flags = Literal(state.text(modifiers) if modifiers else "")
        return call_prelude(state, "Regex.compile!", _string(state, node, is_raw=True), flags)
    if name in "sc":
        return _string(state, node) if name == "s" else _charlist(state, node)
    if name != "w" or (modifiers and state.text(modifiers) not in "as"):
        raise state.unsupported(node, f"the sigil ~{name}")
    word = matching.atom_or_bool if modifiers and state.text(modifiers) == "a" else Literal
    return matching.make_list([word(text) for text in constant_text(state, node).split()])


def bitstring_segments(state: State, node: Syntax, in_pattern: bool = False) -> list[tuple[Syntax, str]]:
    """The parts of `<<...>>`, each with "binary", "utf8", "byte" or the digits of a binary's size."""
    found = []
    for part in state.children(node):
        value, kind = part, "byte"
        if state.operator(part) == "::":
            value, written = state.sides(part)
            kind = state.text(written)
            if (
                sized := re.fullmatch(r"(?:binary|bytes)-size\((\d+)\)", re.sub(r"#.*|\s", "", kind))
                if in_pattern
                else None
            ):
                kind = sized[1]
            elif kind not in ("binary", "utf8"):
                raise state.unsupported(part, "a segment other than a byte, utf8 or binary")
        found.append((value, "binary" if value.type == "string" else kind))
    return found


def _bitstring(state: State, node: Syntax) -> Node:
    return matching.make_binary([(state.translate(value), kind) for value, kind in bitstring_segments(state, node)])


RULES: dict[str, Rule] = {
    "integer": _integer,
    "float": _float,
    "char": _char,
    "boolean": _boolean,
    "nil": _nil,
    "atom": _atom,
    "quoted_atom": _quoted_atom,
    "alias": module_atom,
    "string": _string,
    "charlist": _charlist,
    "sigil": _sigil,
    "bitstring": _bitstring,
}
