"""Erlang's data, as expressions and as patterns. A record is the tuple that it stands for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce

from sutra.frontends.erlang.module import Module
from sutra.plugin import CompileError, aggregates, patterns
from sutra.plugin.dynamic import kinds, maps, matching, sequences, texts
from sutra.plugin.dynamic.matching import Variables
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Pattern
from sutra.plugin.tree import Literal, Name, Node, Prim, temporary, with_key
from sutra.plugin.types import CHAR, List

_ESCAPES = dict(zip("btnvfresd", "\b\t\n\v\f\r\x1b \x7f", strict=True))
_ESCAPE = re.compile(r"\\(?:x\{([0-9a-fA-F]{1,5})\}|x([0-9a-fA-F]{2})|([0-7]{1,3})|\^(.)|(.))", re.DOTALL)
_CONSTANTS = ("integer", "float", "char", "atom", "string", "concatables", "unary_op_expr", "record_index_expr")
_DEEPEST_MACRO = 50


def _unescape(match: re.Match[str]) -> str:
    if match[5]:
        return _ESCAPES.get(match[5], match[5])
    return chr(ord(match[4]) % 32 if match[4] else int(match[3], 8) if match[3] else int(match[1] or match[2], 16))


class Terms(Module):
    bound: set[str]
    unsafe: set[str]
    """Variables bound in a part of an expression, which Erlang may let later code see and we do not."""
    _macro_arguments: Sequence[dict[str, Syntax]] = ()

    def unquote(self, node: Syntax) -> str:
        if node.type == "concatables":
            return "".join(map(self.unquote, self.children(node)))
        if node.type not in ("string", "atom", "char"):
            raise self.unsupported(node, "a macro next to a string")
        text = self.text(node)
        return _ESCAPE.sub(_unescape, text[1:] if text[0] == "$" else text[1:-1] if text[0] in "'\"" else text)

    def on_integer(self, node: Syntax) -> Node:
        base, _, digits = self.text(node).rpartition("#")
        try:
            return Literal(int(digits, int(base or 10)))
        except ValueError:
            raise self.syntax_error(node) from None

    def on_float(self, node: Syntax) -> Node:
        if "#" in self.text(node):  # the grammar knows floats with a base, which OTP 25 does not
            raise self.syntax_error(node)
        return Literal(float(self.text(node)))

    def on_char(self, node: Syntax) -> Node:
        return Literal(ord(self.unquote(node)), CHAR)

    def on_atom(self, node: Syntax) -> Node:
        name = self.unquote(node)
        return Literal(name == "true") if name in ("true", "false") else matching.atom(name)

    def on_string(self, node: Syntax) -> Node:
        return Literal(tuple(map(ord, text)), List(CHAR)) if (text := self.unquote(node)) else matching.make_list([])

    on_concatables = on_string

    def on_paren_expr(self, node: Syntax) -> Node:
        return self.translate(self.field(node, "expr"))

    def on_var(self, node: Syntax) -> Node:
        if self._is_macro_argument(node):
            with self._expanded(node) as argument:
                return self.translate(argument)
        self._check_safe(node)
        if self.text(node) not in self.bound:
            raise CompileError(f"the variable '{self.text(node)}' is unbound", self.location(node))
        return Name(self.text(node))

    def _check_safe(self, node: Syntax) -> None:
        if self.text(node) in self.unsafe - self.bound:
            raise self.unsupported(node, f"using '{self.text(node)}' outside the part of an expression that binds it")

    def _is_macro_argument(self, node: Syntax) -> bool:
        return node.type == "var" and bool(self._macro_arguments) and self.text(node) in self._macro_arguments[-1]

    @contextmanager
    def _expanded(self, node: Syntax) -> Iterator[Syntax]:
        """What a macro, or one of its parameters, stands for."""
        outer = self._macro_arguments
        if node.type == "var":
            body, self._macro_arguments = outer[-1][self.text(node)], outer[:-1]
        else:
            given = node.child_by_field_name("args")
            values = [self.field(argument, "expr") for argument in self.fields(given, "args")]
            form = self.macros.get((self.word(node, "name"), given and len(values)))
            if form is None or len(outer) > _DEEPEST_MACRO:
                raise self.unsupported(node, f"the macro ?{self.word(node, 'name')}", "it is not defined in this file")
            names = map(self.text, self.fields(self.field(form, "lhs").child_by_field_name("args"), "args"))
            body, self._macro_arguments = (
                self.field(form, "replacement"),
                [*outer, dict(zip(names, values, strict=True))],
            )
        try:
            # Erlang pastes tokens, so an operator at the top of one could regroup with those around it.
            if body.type == "binary_op_expr" and node.parent and node.parent.type.endswith("_op_expr"):
                raise self.unsupported(node, "pasting a bare operation next to an operator", "put it in parentheses")
            if body.type == "binary_op_expr" and node.parent and node.parent.type in ("pp_define", "macro_expr"):
                raise self.unsupported(node, "passing a bare operation on to a macro", "put it in parentheses")
            yield body
        finally:
            self._macro_arguments = outer

    def on_macro_call_expr(self, node: Syntax) -> Node:
        if self.text(node) == "?MODULE":
            return matching.atom(self.name)
        with self._expanded(node) as body:
            return self.translate(body)

    def on_tuple(self, node: Syntax) -> Node:
        made = matching.make_tuple([*map(self.translate, self.children(node))])
        return made if self.prelude is self else matching.data(made)

    def _items(self, node: Syntax) -> tuple[list[Syntax], Syntax | None]:
        items = self.children(node)
        if items and items[-1].type == "pipe":
            return [*items[:-1], self.field(items[-1], "lhs")], self.field(items[-1], "rhs")
        return items, None

    def on_list(self, node: Syntax) -> Node:
        items, tail = self._items(node)
        return matching.make_list([*map(self.translate, items)], tail and self.translate(tail))

    def _segments(self, node: Syntax) -> Iterator[tuple[Syntax | str, str]]:
        """Each part of `<<...>>`, with "binary", "utf8" or "byte"."""
        for part in self.children(node):
            value, types = self.field(part, "element"), part.child_by_field_name("types")
            kind = self.text(types).strip("/ ") if types else "byte"
            if part.child_by_field_name("size") or kind not in ("binary", "utf8", "byte"):
                raise self.unsupported(part, "a segment other than a byte, utf8 or binary")
            if value.type == "string" and kind != "utf8" and not self.unquote(value).isascii():
                raise self.unsupported(part, "a binary that is not UTF-8")
            yield (self.unquote(value), "binary") if value.type == "string" else (value, kind)

    def on_binary(self, node: Syntax) -> Node:
        parts: list[Node] = [Literal("")]
        for value, kind in self._segments(node):
            part = Literal(value) if isinstance(value, str) else self.translate(value)
            parts.append(part if kind == "binary" else matching.text_of(part, kind == "byte"))
        return Prim(texts.concat, parts)

    def _entry(self, node: Syntax) -> list[Node]:
        return [self.translate(self.field(node, part)) for part in ("key", "value")]

    def on_map_expr(self, node: Syntax) -> Node:
        return Prim(maps.make, [part for entry in self.fields(node, "fields") for part in self._entry(entry)])

    def on_map_expr_update(self, node: Syntax) -> Node:
        def update(map_: Node, entry: Syntax) -> Node:
            exact = any(child.type == ":=" for child in entry.children)
            return Prim(maps.replace if exact else maps.put, [map_, *self._entry(entry)])

        return reduce(update, self.fields(node, "fields"), self.translate(self.field(node, "expr")))

    def _record(self, node: Syntax) -> tuple[str, dict[str, Syntax | None], dict[str, Syntax | None]]:
        """A record's name, its fields with their defaults, and the fields that `node` mentions."""
        if (name := self.word(node, "name")) not in self.records:
            raise self.unsupported(node, f"the record #{name}", "it is not defined in this file")
        given = {self.word(field, "name"): self.value(field) for field in self.fields(node, "fields")}
        given |= {self.text(field).strip(".' "): None for field in self.fields(node, "field")}
        if unknown := sorted(given.keys() - self.records[name].keys() - {"_"}):
            raise CompileError(f"the record #{name} has no field '{unknown[0]}'", self.location(node))
        return name, self.records[name], given

    def on_record_expr(self, node: Syntax) -> Node:
        name, fields, given = self._record(node)
        values = [given.get(field) or given.get("_") or default for field, default in fields.items()]
        parts = [self.translate(value) if value else matching.atom("undefined") for value in values]
        return matching.data(matching.make_tuple([matching.atom(name), *parts]))

    def on_record_index_expr(self, node: Syntax) -> Node:
        _, fields, (field,) = self._record(node)
        return Literal(list(fields).index(field) + 2)

    def record_pattern(self, name: str, items: Sequence[Pattern] = ()) -> Pattern:
        items = items or [patterns.ANYTHING] * len(self.records[name])
        return matching.tuple_of([matching.equal_to(matching.atom(name)), *items])

    def _checked_record(self, node: Syntax) -> Node:
        name, fields, _ = self._record(node)
        whole = with_key(kinds.narrow, Name(value := temporary()), f"tuple/{len(fields) + 1}")
        clause = patterns.Clause(patterns.Bind(value, self.record_pattern(name)), whole)
        return patterns.match(
            self.translate(self.field(node, "expr")), [clause], matching.fail(f"expected a #{name} record")
        )

    def on_record_field_expr(self, node: Syntax) -> Node:
        _, fields, (field,) = self._record(node)
        return with_key(aggregates.item, self._checked_record(node), list(fields).index(field) + 1)

    def on_record_update_expr(self, node: Syntax) -> Node:
        (_, fields, given), result = self._record(node), self._checked_record(node)
        for index, field in enumerate(fields, 1):
            if value := given.get(field):
                result = Prim(sequences.replace_in_tuple, [result, Literal(index), self.translate(value)])
        return result

    def pattern(self, node: Syntax, variables: Variables, shadows: bool) -> Pattern:
        """Unless the pattern `shadows`, as a fun's head does, a bound variable must match its value."""

        def inner(part: Syntax) -> Pattern:
            return self.pattern(part, variables, shadows)

        if node.type in _CONSTANTS or self.text(node) == "?MODULE":
            return matching.equal_to(self.translate(node))
        if node.type == "macro_call_expr" or self._is_macro_argument(node):
            with self._expanded(node) as body:
                return inner(body)
        match node.type:
            case "var" if (name := self.text(node)) != "_":
                if not shadows:
                    self._check_safe(node)
                return matching.equal_to(Name(name)) if name in self.bound and not shadows else variables.bind(name)
            case "var":
                return patterns.ANYTHING
            case "paren_expr":
                return inner(self.field(node, "expr"))
            case "match_expr":
                return matching.AllOf([*map(inner, self.children(node))])
            case "tuple":
                return matching.tuple_of([*map(inner, self.children(node))])
            case "list":
                items, tail = self._items(node)
                return matching.list_of([*map(inner, items)], tail and inner(tail))
            case "binary_op_expr" if (prefix := self.field(node, "lhs")).type == "string":
                codes = [matching.equal_to(Literal(ord(char))) for char in self.unquote(prefix)]
                return matching.list_of(codes, inner(self.field(node, "rhs")))
            case "binary_op_expr":
                return matching.equal_to(self.translate(node))
            case "map_expr":
                entries = [
                    (self.field(entry, "key"), self.field(entry, "value")) for entry in self.fields(node, "fields")
                ]
                return matching.MapOf([(self.translate(key), inner(value)) for key, value in entries])
            case "record_expr":
                name, fields, given = self._record(node)
                values = [given.get(field) or given.get("_") for field in fields]
                return self.record_pattern(name, [inner(value) if value else patterns.ANYTHING for value in values])
            case "binary":
                segments = [(v if isinstance(v, str) else inner(v), kind) for v, kind in self._segments(node)]
                if any(kind == "binary" and not isinstance(value, str) for value, kind in segments[:-1]):
                    raise self.unsupported(node, "a binary segment that is not the last")
                return matching.binary(segments)
        raise self.unsupported(node, "this pattern")
