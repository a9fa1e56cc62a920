"""Control flow, functions, and the bodies of comprehensions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from sutra.frontends.fsharp import errors, formats, literals, numbers, primitives
from sutra.frontends.fsharp.annotations import annotated, literal_type
from sutra.frontends.fsharp.calls import Calls, Make, held
from sutra.frontends.fsharp.model import BUILT_IN, Binding, UnionCase, Written, is_kind, local_name
from sutra.frontends.fsharp.patterns import Bound
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, Value, aggregates, handlers, limits, lists, patterns, tree, unsupported

_CONTROL = ("let", "if", "match", "for", "while", "yield", "yield!", "range", "try", "do")


@dataclass(frozen=True)
class _Sink:
    """Where a comprehension's items go. Its statements give a bool: whether more items are wanted."""

    give: Callable[[tree.Node], tree.Node]
    give_all: Callable[[tree.Node], tree.Node]
    is_lazy: bool
    is_explicit: bool
    """It says `yield`, so that a bare value is not an item."""


def _statements(form: Form) -> Iterator[Form]:
    """The statements of a comprehension, through its branches and loops."""
    yield form
    inner = {"block": form.parts, "if": form.parts[1:], "match": form.parts[1:], "rule": form.parts[1:2]}
    for part in form.parts[-1:] if form.kind in ("for", "while", "brackets") else inner.get(form.kind, ()):
        yield from _statements(part)


def active_names(binding: Binding) -> Bound:
    """The patterns that a function named `(|A|B|)` defines."""
    assert binding.form is not None
    name = binding.form.text
    options = name.strip("|").split("|") if name[0] == "|" and name[1:2].isalpha() else []
    return {("pattern", option): binding for option in options if option != "_"}


class Expressions(Calls):
    _depth = 0

    def expression(self, form: Form, sink: _Sink | None = None) -> tree.Node:
        """An error becomes a `tree.Invalid`, so it is reported only if the entry reaches that code."""
        self._depth += 1
        try:
            if self._depth > limits.EXPRESSION_DEPTH:
                message = f"the code is nested deeper than the limit of {limits.EXPRESSION_DEPTH:,}"
                raise CompileError(message, form.location)
            if (method := getattr(self, f"on_{form.kind}", None)) is None and sink is None:
                raise unsupported(f"'{form.kind}' here" if form.kind != "lazy" else "'lazy'", form.location)
            with self.scope():
                result: tree.Node = method(form) if method and not sink else self._produce(form, sink)
        except CompileError as error:
            result = tree.Invalid(error)
        finally:
            self._depth -= 1
        result.location = None if self.in_prelude else result.location or form.location
        return result

    def _produce(self, form: Form, sink: _Sink | None) -> tree.Node:
        assert sink is not None
        is_bracketed = form.kind == "brackets" and any(part.kind.startswith("yield") for part in _statements(form))
        if form.kind in ("block", "if", "match", "for", "while") or is_bracketed:
            node: tree.Node = getattr(self, f"on_{form.kind}")(form, sink)
            return node
        if form.kind in ("yield", "yield!"):
            return (sink.give if form.kind == "yield" else sink.give_all)(self.expression(form.parts[0]))
        if form.kind == "range":
            return sink.give_all(self.helper("rangeSeq" if sink.is_lazy else "range", *self._bounds(form)))

        def give(value: tree.Node) -> tree.Node:
            dropped = tree.Invalid(unsupported("a value without 'yield' beside one with it", form.location))
            is_unit = tree.with_key(is_kind, value, f"{BUILT_IN}unit")
            return tree.If(is_unit, tree.Literal(True), dropped if sink.is_explicit else sink.give(value))

        return held([self.expression(form)], give)

    def on_number(self, form: Form) -> tree.Node:
        return literals.literal(form)

    on_string = on_char = on_number

    def on_interpolated(self, form: Form) -> tree.Node:
        return formats.interpolate(form, self.expression, self.helper)

    def on_brackets(self, form: Form, sink: _Sink | None = None) -> tree.Node:
        return self.expression(form.parts[0], sink)

    on_do = on_brackets

    def on_assert(self, form: Form) -> tree.Node:
        """It runs only in a build that defines DEBUG, which `dotnet fsi` does not."""
        return tree.Literal(None)

    def on_typed(self, form: Form) -> tree.Node:
        return annotated(self.expression(form.parts[0]), Written.of(form.parts[1], self.names))

    def on_tuple(self, form: Form) -> tree.Node:
        return tree.Prim(aggregates.make_tuple, list(map(self.expression, form.parts)))

    def on_block(self, form: Form, sink: _Sink | None = None) -> tree.Node:
        groups: list[list[tree.Node]] = [[]]
        for part in form.parts:
            groups[-1] += self._let(part) if part.kind == "let" else [self.expression(part, sink)]
            if sink and sink.is_lazy and part.kind != "let" and part is not form.parts[-1]:
                groups.append([])
        result = tree.Block(groups.pop())
        for *first, more in reversed(groups):
            result = tree.Block([*first, tree.If(more, result, tree.Literal(False))])
        return result

    def _let(self, form: Form) -> list[tree.Node]:
        bound: Bound = {}
        form = replace(form, parts=[replace(part, flags=part.flags | form.flags) for part in form.parts])
        functions = [part for part in form.parts if part.kind == "function"]
        for part in functions:
            bound["value", part.text] = binding = Binding("variable", local_name(part.text), form=part)
            bound |= active_names(binding)
        statements: list[tree.Node] = []
        if "rec" in form.flags:
            if len(functions) < len(form.parts):
                raise unsupported("'let rec' of something other than a function", form.location)
            self.add(bound)
            return [tree.LetFunctions([self.on_function(part) for part in functions])]
        for part in form.parts:
            if part.kind == "function":
                statements.append(tree.Let(local_name(part.text), self.on_function(part)))
                continue
            own: Bound = {}
            statements += self.destructure(part.parts[0], self.expression(part.parts[1]), own)
            if {"field", "mutable"} <= part.flags:
                statements += [tree.Let(each.name, self.helper("ref", tree.Name(each.name))) for each in own.values()]
            bound |= {key: replace(binding, flags=part.flags) for key, binding in own.items()}
        self.add(bound)
        return statements

    def function(self, parameters: Sequence[Form], body: Callable[[], tree.Node], name: str = "") -> tree.Function:
        params, statements = list[tree.Param](), list[tree.Node]()
        with self.scope():
            for parameter in parameters:
                bound: Bound = {}
                pattern = self.pattern(parameter, bound)
                if isinstance(pattern, patterns.Bind) and not statements:
                    params.append(tree.Param(pattern.name))
                else:
                    params.append(tree.Param(tree.temporary()))
                    statements += patterns.destructure(pattern, tree.Name(params[-1].name), tree.Prim(errors.no_match))
                self.add(bound)
            return tree.Function(name, params, tree.Block([*statements, body()]))

    def on_function(self, form: Form) -> tree.Function:
        def body() -> tree.Node:
            options = form.text.strip("|").split("|")
            for tag, name in enumerate(
                options if form.text[1:2].isalpha() and options[1:] and "_" not in options else ()
            ):
                applied = any(p.kind == "apply" and p.parts[0].text == name for p in form.walk())
                case = Form("case", form.location, [Form("field", form.location)] * applied)
                self.add({("value", name): Binding("case", name, form=case, case=UnionCase(name, tag, form.text))})
            return self.expression(form.parts[-1])

        outer, self.is_inline = self.is_inline, self.is_inline or "inline" in form.flags
        try:
            function = self.function(form.parts[:-1], body, form.text and local_name(form.text))
        finally:
            self.is_inline = outer
        function.location = None if self.in_prelude else form.location
        return function

    def on_if(self, form: Form, sink: _Sink | None = None) -> tree.Node:
        then, *rest = (self.expression(part, sink) for part in form.parts[1:])
        rest = rest if sink else [annotated(each, literal_type(form.parts[1])) for each in rest]
        return tree.If(self.condition(form.parts[0]), then, rest[0] if rest else tree.Literal(True) if sink else None)

    def _clause(self, rule: Form, sink: _Sink | None = None) -> patterns.Clause:
        bound: Bound = {}
        pattern = self.pattern(rule.parts[0], bound)
        with self.scope({**self.names, **bound}):
            guard = self.expression(rule.parts[2]) if rule.parts[2:] else None
            return patterns.Clause(pattern, self.expression(rule.parts[1], sink), guard, rule.location)

    def on_match(self, form: Form, sink: _Sink | None = None) -> tree.Node:
        clauses = [self._clause(rule, sink) for rule in form.parts[1:]]
        first = Written() if sink else literal_type(form.parts[1].parts[1])
        clauses = [replace(clause, body=annotated(clause.body, first)) for clause in clauses]
        return patterns.match(self.expression(form.parts[0]), clauses, tree.Prim(errors.no_match))

    def on_try(self, form: Form) -> tree.Node:
        body, rules, raised, again = self.expression(form.parts[0]), form.parts[1:], tree.temporary(), tree.temporary()
        self.add({("value", "reraise"): Binding("variable", again)})
        clauses = []
        for clause in map(self._clause, rules):
            rethrow = tree.Function("reraise", [tree.Param("_")], tree.Prim(errors.throw, [tree.Name(raised)]))
            inner = tree.Block([tree.Let(again, rethrow), clause.body])
            clauses.append(replace(clause, pattern=patterns.Bind(raised, clause.pattern), body=inner))
        return handlers.handle(body, clauses, [name for r in rules for name in self.classes(r.parts[0])], errors.throw)

    def _loop(self, test: tree.Node, body: tree.Node, step: tree.Node | None, sink: _Sink | None) -> tree.Node:
        if not (sink and sink.is_lazy):
            return tree.Block([tree.Loop(test, body, step), tree.Literal(True if sink else None)])
        more = tree.Name(tree.temporary())
        loop = tree.Loop(tree.If(more, test, tree.Literal(False)), tree.Assign(more.name, body), step)
        return tree.Block([tree.Let(more.name, tree.Literal(True)), loop, more])

    def on_while(self, form: Form, sink: _Sink | None = None) -> tree.Node:
        return self._loop(self.condition(form.parts[0]), self.expression(form.parts[1], sink), None, sink)

    def _bounds(self, form: Form) -> list[tree.Node]:
        """A range's first value, step and last value."""
        first, *step, last = map(self.expression, form.parts)
        if len(step) > 1:
            raise CompileError("a range has at most three parts", form.location)
        return [first, self.helper("checkStep", *step) if step else tree.Literal(1), last]

    def on_range(self, form: Form) -> tree.Node:
        return self.helper("rangeSeq", *self._bounds(form))

    def on_for(self, form: Form, sink: _Sink | None = None) -> tree.Node:
        pattern, items, body = form.parts
        if items.kind != "range":
            each = self.function([pattern], lambda: self.expression(body, sink))
            return self.helper("each" if sink else "iterate", each, self.expression(items))

        def counted(counter: tree.Name, step: tree.Node, last: tree.Node) -> tree.Node:
            bound: Bound = {}
            start = self.destructure(pattern, counter, bound)
            self.add(bound)
            advance = tree.Assign(counter.name, tree.Prim(numbers.advance, [counter, step]))
            test = tree.Prim(numbers.in_range, [counter, step, last])
            return self._loop(test, tree.Block([*start, self.expression(body, sink)]), advance, sink)

        return held(self._bounds(items), counted)

    def _comprehension(
        self, form: Form, give: Callable[[tree.Node], tree.Node], every: Callable[[tree.Node], tree.Node]
    ) -> tree.Node:
        is_explicit = any(part.kind == "yield" for part in _statements(form.parts[0]))
        return self.expression(form.parts[0], _Sink(give, every, form.kind == "seq", is_explicit))

    def on_list(self, form: Form) -> tree.Node:
        parts = form.parts[0].parts if form.parts and form.parts[0].kind == "block" else form.parts
        if not any(part.kind in _CONTROL for part in parts):
            return tree.Prim(
                primitives.make_list, [annotated(self.expression(part), literal_type(parts[0])) for part in parts]
            )
        if len(parts) == 1 and parts[0].kind == "range":
            return self.helper("range", *self._bounds(parts[0]))
        found = tree.Name(tree.temporary())

        def give(value: tree.Node, add: Callable[..., Value] = lists.append) -> tree.Node:
            update = held([value], lambda item: tree.Assign(found.name, tree.Prim(add, [found, item])))
            return tree.Block([update, tree.Literal(True)])

        body = self._comprehension(form, give, lambda items: give(self.helper("items", items), lists.concat))
        return tree.Block([tree.Let(found.name, tree.Prim(lists.make)), body, found])

    def on_array(self, form: Form) -> tree.Node:
        return Make(primitives.make_array, [self.on_list(form)])

    def on_seq(self, form: Form) -> tree.Node:
        """A sequence is a function that feeds its items to another, until that says to stop."""
        if not form.parts:
            raise CompileError("a sequence needs a body; use Seq.empty", form.location)
        take = tree.Name(tree.temporary())
        body = self._comprehension(form, lambda item: tree.Call(take, [item]), partial(self.helper, "each", take))
        return self.helper("makeSeq", tree.Function("", [tree.Param(take.name)], body))
