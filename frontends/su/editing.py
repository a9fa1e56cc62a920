"""Writing values into a `.su` file."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Collection, Sequence

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins.files import load_calls
from sutra.frontends.su.lexer import Token, tokenize
from sutra.frontends.su.parser import parse
from sutra.frontends.su.vocabulary import TYPE_NAMES
from sutra.plugin import CompileError, Diagnostics, Location, SourceFile
from sutra.plugin.editing import SourceEditor, Span, string_literal
from sutra.plugin.limits import with_deep_stack

_BRACKET_STEPS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


class Editor(SourceEditor):
    comment = "//"

    def __init__(self, source: SourceFile, data: bytes, others: Sequence[SourceFile] = ()) -> None:
        super().__init__(source, data, others)
        self._tokens = tokenize(source, Diagnostics())
        pairs = (pair for other in others for pair in itertools.pairwise(tokenize(other, Diagnostics())))
        classes = [name.value for word, name in pairs if word.kind == "class"]
        self._items = with_deep_stack(lambda: parse(source, classes=classes))
        self._nodes = [node for item in self._items for node in syntax.walk(item)]

    def declarations(self) -> list[syntax.Declaration]:
        """Those of the top level, which bare blocks are part of."""
        found, pending = [], list(reversed(self._items))
        while pending:
            if isinstance(item := pending.pop(), syntax.Block):
                pending += reversed(item.statements)
            elif isinstance(item, syntax.Declaration):
                found.append(item)
        return found

    def names(self) -> Collection[str]:
        return [node.name for node in self.declarations()]

    def _last(self, name: str) -> syntax.Declaration | None:
        return next((node for node in reversed(self.declarations()) if node.name == name), None)

    def set_constant(self, name: str, literal: str) -> None:
        if node := self._last(name):
            self.set_value(node, literal)

    def set_trainable(self, name: str, literal: str, is_file: bool) -> None:
        for node in self.declarations():
            if (node.form, node.name) == ("trainable", name):
                self.set_value(node, f"load_matrix({literal})" if is_file else literal)

    def make_trainable(self, constant: str) -> str | None:
        if (node := self._last(constant)) is None:
            return None
        if node.type is not None:
            fits = TYPE_NAMES.get(node.type.name) in ("number", "fuzzy")
        else:
            plain = (syntax.Unary, syntax.Chain, syntax.Link)
            leaves = [part for part in syntax.walk(node.value or node) if not isinstance(part, plain)]
            fits = all(isinstance(part, syntax.Constant) and part.kind in ("int", "number") for part in leaves)
        if not fits:
            raise CompileError(f"only a number can be calibrated, as in 'const number {constant} = 0.5;'", node.at)
        self.set_value(node, knob := self.unused_name("calibrated"))
        self.replace(Span(0, 0), f"trainable number {knob} = 1; ")
        return knob

    def loads(self) -> Collection[Location]:
        return [call.at for _, call in load_calls(self._nodes) if not self.is_replaced(call.span)]

    def set_load(self, at: Location, file: str, in_order: bool) -> None:
        (call,) = (call for _, call in load_calls(self._nodes) if call.at == at)
        self.set_first_argument(call, string_literal(file))
        named = (node for node in self._nodes if isinstance(node, syntax.Function | syntax.Declaration))
        if in_order and all(node.name != "load_column" for node in named):
            tokens = self._tokens_in(call.span)
            callee = tokens[[token.kind for token in tokens].index("(") - 1]
            self.replace(Span(callee.start, callee.end), "load_column")

    def imports(self) -> Sequence[tuple[str, Span]]:
        return [(item.path, item.span) for item in self._items if isinstance(item, syntax.Import)]

    def keep_texts(self, name: str, texts: Sequence[str] | str) -> None:
        self.append(f"const {name} = embed({self.listed(texts)});  // so that nearest_string still knows them")

    def replace(self, span: Span, text: str) -> None:
        """Write `text` in place of `span`, followed by the comments between the tokens that it held."""
        pairs = itertools.pairwise(self._tokens_in(span))
        gaps = (self.source.text[before.end : after.start] for before, after in pairs)
        super().replace(span, text + "".join(gap for gap in gaps if gap.strip()))

    def set_value(self, declaration: syntax.Declaration, text: str) -> None:
        if declaration.value_span is not None:
            self.replace(declaration.value_span, text)
            return
        end = self.line(declaration.at.line).start + declaration.at.column - 1 + len(declaration.name)
        self.replace(Span(end, end), f" = {text}")

    def set_first_argument(self, call: syntax.Call, text: str) -> None:
        tokens = self._tokens_in(call.span)
        inside = tokens[[token.kind for token in tokens].index("(") + 1 : -1]
        depths = itertools.accumulate(_BRACKET_STEPS.get(token.kind, 0) for token in inside)
        commas = (n for n, depth in enumerate(depths) if inside[n].kind == "," and not depth)
        self.replace(Span(inside[0].start, inside[next(commas, 0) - 1].end), text)

    def _tokens_in(self, span: Span) -> list[Token]:
        first, last = (bisect.bisect_left(self._tokens, offset, key=lambda token: token.start) for offset in span)
        return self._tokens[first:last]
