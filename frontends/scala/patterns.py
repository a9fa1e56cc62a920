"""Scala's patterns."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.scala import dispatch, numbers, values
from sutra.frontends.scala.annotations import read_type
from sutra.frontends.scala.language import undecided
from sutra.frontends.scala.model import Template
from sutra.frontends.scala.names import static_object
from sutra.frontends.scala.state import State
from sutra.plugin import Context, Value, lists, patterns, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import ANYTHING, Bind, Pattern, Satisfies, View
from sutra.plugin.values import tuple_of

_SEQUENCES = ("List", "Seq", "Vector", "Array")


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


def translate_pattern(state: State, node: Syntax) -> Pattern:
    inner, written = state.children(node), state.text(node)
    match node.type:
        case "wildcard":
            return ANYTHING
        case "identifier" if written[0].islower() or written[0] == "_":
            return Bind(written)
        case "identifier" if written == "Nil" and not static_object(state, node):
            return _Sequence([])
        case "identifier" | "stable_identifier" if template := static_object(state, node):
            return _Instance(template)
        case "tuple_pattern" if len(inner) > 1:
            return _Tuple([translate_pattern(state, each) for each in inner])
        case "tuple_pattern":
            return translate_pattern(state, inner[0])
        case "alternative_pattern":
            return patterns.Either(translate_pattern(state, inner[0]), translate_pattern(state, inner[1]))
        case "capture_pattern":
            return _named(state.text(inner[0]), translate_pattern(state, inner[1]))
        case "typed_pattern":
            if (template := read_type(state, inner[1]).template) is None:
                raise state.unsupported(inner[1], f"a test for the type {state.text(inner[1])}")
            if inner[0].type == "alternative_pattern":  # the grammar reads `_: A | _: B` as `(_: A | _): B`
                return patterns.Either(translate_pattern(state, state.children(inner[0])[0]), _Instance(template))
            return _named(state.text(inner[0]), _Instance(template))
        case "infix_pattern":
            return _infix_pattern(state, node)
        case "case_class_pattern":
            return _constructor_pattern(state, node, inner[0], inner[1:])
    value = state.translate(node)
    return Satisfies(lambda subject: tree.Prim(numbers.equal, [subject, value]))


def _named(name: str, pattern: Pattern) -> Pattern:
    if name == "_":
        return pattern
    return _Narrowed(name, pattern) if isinstance(pattern, _Instance) else Bind(name, pattern)


def _infix_pattern(state: State, node: Syntax) -> Pattern:
    """The grammar groups these from the left, even where the operator ends in a colon."""
    operator, parts, rest = state.text(state.field(node, "operator")), [], node
    while rest.type == "infix_pattern":
        if state.text(state.field(rest, "operator")) != operator or operator not in ("::", "+:", ":+"):
            raise state.unsupported(rest, f"the pattern '{operator}' here")
        parts.append(translate_pattern(state, state.field(rest, "right")))
        rest = state.field(rest, "left")
    parts = [translate_pattern(state, rest), *reversed(parts)]
    return _Sequence([], parts[0], parts[1:]) if operator == ":+" else _Sequence(parts[:-1], parts[-1])


def _constructor_pattern(state: State, node: Syntax, name: Syntax, parts: list[Syntax]) -> Pattern:
    declared = read_type(state, name)
    if state.text(name) == "NonFatal":
        return translate_pattern(state, parts[0])
    if declared.builtin in _SEQUENCES:
        repeats = bool(parts) and parts[-1].type == "repeat_pattern"
        rest = translate_pattern(state, state.children(parts.pop())[0]) if repeats else None
        return _Sequence([translate_pattern(state, each) for each in parts], rest)
    template = declared.template
    if not template and not static_object(state, name):
        return _regex_pattern(state, name, [translate_pattern(state, each) for each in parts])
    if not template or not template.is_case or len(parts) != len(template.parameters):
        raise state.unsupported(node, f"the extractor '{state.text(name)}'")
    if any(each.repeated for each in template.parameters):
        raise state.unsupported(node, "a pattern for a repeated parameter")
    return _Instance(template, [translate_pattern(state, each) for each in parts])


def _regex_pattern(state: State, name: Syntax, groups: list[Pattern]) -> Pattern:
    def send(method: str, argument: tree.Node, receiver: tree.Node) -> tree.Node:
        return tree.Prim(
            lambda context, it, value: dispatch.invoke(context, it, dispatch.Call(method, [[(None, value)]])),
            [receiver, argument],
        )

    def called(method: str, number: int) -> Callable[[tree.Node], tree.Node]:
        return partial(send, method, tree.Literal(number, values.INT.type))

    regex = state.rules["identifier"](state, name)
    parts = [View(called("group", number), each) for number, each in enumerate(groups, 1) if each is not ANYTHING]
    whole = patterns.AllOf([Satisfies(called("hasGroups", len(groups))), *parts])
    return View(lambda text: send("extracted", text, regex), whole)


def caught_by(pattern: Pattern) -> list[str | None]:
    """The exceptions that a pattern may match. None among them stands for all."""
    if isinstance(pattern, Bind):
        return caught_by(pattern.pattern)
    return [each.key for each in pattern.template.concrete] if isinstance(pattern, _Instance) else [None]


def no_match() -> tree.Node:
    def fail(context: Context) -> Value:
        fields = [context.literal("no pattern matches the value")]
        error = values.builtin(context, "MatchError")
        values.throw(context, values.instance(context, error, fields * len(error.slots)))

    return tree.Prim(fail)


def bound_names(state: State, pattern: Syntax) -> list[str]:
    """The names that the left side of a `val` declares."""
    if pattern.type == "identifier":
        return [state.text(pattern)] if state.text(pattern) != "Nil" else []
    return [name for child in state.children(pattern) for name in bound_names(state, child)]
