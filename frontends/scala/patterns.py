"""Literals and patterns."""

from __future__ import annotations

import re

from sutra.frontends.scala import numbers, values
from sutra.frontends.scala.declarations import Declarations
from sutra.frontends.scala.language import undecided
from sutra.frontends.scala.model import Template
from sutra.frontends.scala.values import INT, LONG
from sutra.plugin import Context, Value, lists, patterns, tree, utf16
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import ANYTHING, Bind, Pattern, Satisfies, View
from sutra.plugin.types import CHAR
from sutra.plugin.values import tuple_of

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f"}
_SEQUENCES = ("List", "Seq", "Vector", "Array")


def unescape(text: str) -> str:
    def one(match: re.Match[str]) -> str:
        if match[3]:
            return _ESCAPES.get(match[3], match[3])
        return chr(int(match[1], 16) if match[1] else int(match[2], 8))

    return re.sub(r"\\(?:u+([0-9a-fA-F]{4})|([0-3]?[0-7]{1,2})|(.))", one, text)


class _Instance(Pattern):
    """A value of a class, seen as that class."""

    def __init__(self, template: Template, fields: list[Pattern] | None = None) -> None:
        self.template, self.fields = template, fields

    def check(self, subject: tree.Node) -> tree.Node:
        return tree.with_key(values.is_instance, subject, self.template)

    def parts(self, subject: tree.Node) -> list[tuple[Pattern, tree.Node]]:
        return [(patterns.TupleOf(self.fields), tree.with_key(_fields, subject, self.template))] if self.fields else []


class _Tuple(patterns.TupleOf):
    def check(self, subject: tree.Node) -> tree.Node:
        def fits(context: Context, value: Value) -> Value:
            return context.literal(values.is_tuple(value.type) and len(value.parts) == len(self.items))

        return tree.Prim(fits, [subject])


class _Narrowed(Bind):
    pattern: _Instance

    def bindings(self, subject: tree.Node) -> dict[str, tree.Node]:
        return {**super().bindings(subject), self.name: tree.with_key(values.narrow, subject, self.pattern.template)}


class _Sequence(Pattern):
    """`first..., rest, last...` of any sequence. The rest is of the subject's own kind."""

    def __init__(self, first: list[Pattern], rest: Pattern | None = None, last: list[Pattern] | None = None) -> None:
        self.first, self.rest, self.last = first, rest, last or []

    def parts(self, subject: tree.Node) -> list[tuple[Pattern, tree.Node]]:
        rest = self.rest and View(lambda part: tree.Prim(values.like, [subject, part]), self.rest)
        return [(patterns.ListOf(self.first, rest, self.last), tree.Prim(_items, [subject]))]


class Undecided(Pattern):
    """A pattern whose test is not a constant, so that every arm of a `match` has its say in the result's type."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern

    def test(self, subject: tree.Node) -> tree.Node | None:
        def hide(context: Context, matches: Value) -> Value:
            has_nothing_to_bind = matches.constant is False and self.bindings(subject)
            return matches if has_nothing_to_bind or is_certain else undecided(context, matches)

        is_certain = isinstance(self.pattern, _Tuple) and all(each.test(subject) is None for each in self.pattern.items)
        test = self.pattern.test(subject)
        return test and tree.Prim(hide, [test])

    def bindings(self, subject: tree.Node) -> dict[str, tree.Node]:
        return self.pattern.bindings(subject)


def _items(context: Context, value: Value) -> Value:
    return lists.as_list(context, values.items(context, value))


def _fields(context: Context, value: Value, template: Template) -> Value:
    return tuple_of(values.fields_of(context, value, template))


class Patterns(Declarations):
    def on_integer_literal(self, node: Syntax) -> tree.Node:
        written = self.text(node).lower().replace("_", "")
        integer, is_hex = LONG if written.endswith("l") else INT, "x" in written
        value = int(written.removesuffix("l"), 16 if is_hex else 10)
        if is_hex and abs(value) < 2**integer.bits:
            value = (value - integer.low) % 2**integer.bits + integer.low
        if not integer.low <= value <= integer.high:
            raise self.unsupported(node, f"the number {written}, which is too large for {integer.name},")
        return tree.Literal(value, integer.type)

    def on_floating_point_literal(self, node: Syntax) -> tree.Node:
        if (written := self.text(node).lower()).endswith("f"):
            raise self.unsupported(node, "the type Float", "use Double")
        return tree.Literal(float(written.removesuffix("d")))

    def on_boolean_literal(self, node: Syntax) -> tree.Node:
        return tree.Literal(self.text(node) == "true")

    def on_character_literal(self, node: Syntax) -> tree.Node:
        return tree.Literal(ord(utf16.literal(unescape(self.text(node)[1:-1]), self.location(node))), CHAR)

    def on_string(self, node: Syntax) -> tree.Node:
        written = self.text(node)
        content = written[3:-3] if written.startswith('"""') else unescape(written[1:-1])
        return tree.Literal(utf16.literal(content, self.location(node)))

    def on_unit(self, node: Syntax) -> tree.Node:
        return tree.Literal(None)

    def on_null_literal(self, node: Syntax) -> tree.Node:
        raise self.unsupported(node, "null", "use Option")

    def static_object(self, node: Syntax) -> Template | None:
        """The object that a path names."""
        raise NotImplementedError

    def pattern(self, node: Syntax) -> Pattern:
        inner, written = self.children(node), self.text(node)
        match node.type:
            case "wildcard":
                return ANYTHING
            case "identifier" if written[0].islower() or written[0] == "_":
                return Bind(written)
            case "identifier" if written == "Nil" and not self.static_object(node):
                return _Sequence([])
            case "identifier" | "stable_identifier" if template := self.static_object(node):
                return _Instance(template)
            case "tuple_pattern":
                return _Tuple([self.pattern(each) for each in inner]) if len(inner) > 1 else self.pattern(inner[0])
            case "alternative_pattern":
                return patterns.Either(self.pattern(inner[0]), self.pattern(inner[1]))
            case "capture_pattern":
                return self._named(self.text(inner[0]), self.pattern(inner[1]))
            case "typed_pattern":
                if (template := self.declared(inner[1]).template) is None:
                    raise self.unsupported(inner[1], f"a test for the type {self.text(inner[1])}")
                if inner[0].type == "alternative_pattern":  # the grammar reads `_: A | _: B` as `(_: A | _): B`
                    return patterns.Either(self.pattern(self.children(inner[0])[0]), _Instance(template))
                return self._named(self.text(inner[0]), _Instance(template))
            case "infix_pattern":
                return self._infix_pattern(node)
            case "case_class_pattern":
                return self._constructor_pattern(node, inner[0], inner[1:])
        value = self.translate(node)
        return Satisfies(lambda subject: tree.Prim(numbers.equal, [subject, value]))

    def _named(self, name: str, pattern: Pattern) -> Pattern:
        return pattern if name == "_" else (_Narrowed if isinstance(pattern, _Instance) else Bind)(name, pattern)

    def _infix_pattern(self, node: Syntax) -> Pattern:
        """The grammar groups these from the left, even where the operator ends in a colon."""
        operator, parts, rest = self.text(self.field(node, "operator")), [], node
        while rest.type == "infix_pattern":
            if self.text(self.field(rest, "operator")) != operator or operator not in ("::", "+:", ":+"):
                raise self.unsupported(rest, f"the pattern '{operator}' here")
            parts.append(self.pattern(self.field(rest, "right")))
            rest = self.field(rest, "left")
        parts = [self.pattern(rest), *reversed(parts)]
        return _Sequence([], parts[0], parts[1:]) if operator == ":+" else _Sequence(parts[:-1], parts[-1])

    def _constructor_pattern(self, node: Syntax, name: Syntax, parts: list[Syntax]) -> Pattern:
        declared = self.declared(name)
        if self.text(name) == "NonFatal":
            return self.pattern(parts[0])
        if declared.builtin in _SEQUENCES:
            repeats = bool(parts) and parts[-1].type == "repeat_pattern"
            rest = self.pattern(self.children(parts.pop())[0]) if repeats else None
            return _Sequence([self.pattern(each) for each in parts], rest)
        template = declared.template
        if not template or not template.is_case or len(parts) != len(template.parameters):
            raise self.unsupported(node, f"the extractor '{self.text(name)}'")
        if any(each.repeated for each in template.parameters):
            raise self.unsupported(node, "a pattern for a repeated parameter")
        return _Instance(template, [self.pattern(each) for each in parts])

    def caught(self, pattern: Pattern) -> frozenset[str] | None:
        """The exceptions that a pattern may match. None means all."""
        if isinstance(pattern, Bind):
            return self.caught(pattern.pattern)
        return frozenset(each.key for each in pattern.template.concrete) if isinstance(pattern, _Instance) else None
