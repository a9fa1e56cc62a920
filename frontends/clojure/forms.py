"""Clojure's conditionals, threading macros and `try`, and the choice between a special form and a call."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce

from sutra.frontends.clojure.bindings import Bindings, Form
from sutra.plugin import patterns
from sutra.plugin.dynamic import formats, functions, kinds, matching, ordering
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, If, Let, Literal, Name, Node, Prim, temporary

_Special = Callable[[Syntax, Sequence[Form]], Node]
_NOT_NIL = {(): True, ("some?",): True, ("seq",): True, ("map?",): True, ("nil?",): False, ("empty?",): False}
"""For the function that a test applies, if any, the outcome that rules nil out."""


class Forms(Bindings):
    def on_list_lit(self, node: Syntax) -> Node:
        return self.form(node, self.items(node))

    def form(self, node: Syntax, forms: Sequence[Form]) -> Node:
        if not forms:
            return self.quoted(node)
        head = self.syntax(node, forms, 0)
        name = self.symbol(head)
        special: dict[str, _Special] = {
            "do": lambda _, rest: self.body(rest),
            "comment": lambda *_: matching.nil(),
            "quote": lambda _, rest: self.quoted(self.syntax(node, rest, 0)),
            "assert": lambda _, rest: self.assertion(self.syntax(node, rest, 0)),
            "and": lambda _, rest: self._chain(matching.both, rest, Literal(True)),
            "or": lambda _, rest: self._chain(matching.either, rest, matching.nil()),
            "let": self.let,
            "letfn": self.letfn,
            "loop": self.loop,
            "recur": self.recur,
            "fn": self.fn,
            "for": self.for_,
            "cond": self._cond,
            "condp": self._condp,
            "case": self._case,
            "try": self._try,
            "as->": self._as,
        }
        if name not in self.locals and name not in self.definitions.arities:
            if name in special:
                return special[name](node, forms[1:])
            if name.partition("-")[0] in ("if", "when") and name.partition("-")[2] in ("", "not", "let", "some"):
                return self._conditional(node, name, forms[1:])
            if name in ("->", "->>", "some->", "some->>", "cond->", "cond->>"):
                return self._thread(node, name, forms[1:])
            if name == "format":
                return self._format(node, forms[1:])
            if name in ("double", "int", "long") and len(forms) == 2 and (operands := self._quotient(forms[1])):
                # A ratio that is converted at once need never exist.
                return self.call(head, [self.library("rounded-ratio" if name == "double" else "quot", *operands)])
        return self.call(head, [*map(self.expression, forms[1:])])

    def _quotient(self, form: Form) -> list[Node]:
        """The operands of `(/ a b)`."""
        items = self.items(form) if not isinstance(form, Node) and form.type == "list_lit" else []
        is_quotient = len(items) == 3 and self.symbol(items[0]) == "/" and "/" not in self.locals
        return [*map(self.translate, items[1:])] if is_quotient else []

    def _format(self, node: Syntax, forms: Sequence[Form]) -> Node:
        def write(found: re.Match[str], value: Node) -> Node | None:
            if places := re.fullmatch(r"%\.([1-9])f", found[0]):
                return self.library("format-float", value, Literal(int(places[1])))
            if not (spec := re.fullmatch(r"%([-0]?)(\d{0,3})([sd])", found[0])):
                return None
            text = self.library(f"format-{spec[3]}", value)
            return self.library("format-width", text, Literal(spec[1]), Literal(int(spec[2]))) if spec[2] else text

        if isinstance(template := self.translate(self.syntax(node, forms, 0)), Literal) and isinstance(
            template.value, str
        ):
            values, escapes = [*map(self.expression, forms[1:])], {"%n": "\n", "%%": "%"}
            if text := formats.expand(template.value, r"%[-\d.,+]*.?", escapes, values, write):
                return text
        raise self.unsupported(node, "this format", "use a literal with %s, %d or %.Nf")

    def _chain(self, combine: Callable[[Node, Node], Node], forms: Sequence[Form], empty: Node) -> Node:
        return reduce(lambda rest, first: combine(first, rest), [*map(self.expression, forms)][::-1] or [empty])

    def _branch(self, test: Form, then: Node, otherwise: Node) -> Node:
        """In an arm where the test shows that a local is not nil, its type says so."""
        arms = {True: then, False: otherwise}
        if not isinstance(test, Node):
            *head, name = [*map(self.symbol, self.items(test) if test.type == "list_lit" else [test])] or [""]
            arm = _NOT_NIL.get(tuple(head))
            if arm is not None and name in self.locals and not {*head} & {*self.locals, *self.definitions.arities}:
                arms[arm] = Block([Let(self.local(name), Prim(kinds.without_nil, [Name(self.local(name))])), arms[arm]])
        return If(matching.truthy(self.expression(test)), arms[True], arms[False])

    def _conditional(self, node: Syntax, name: str, forms: Sequence[Form]) -> Node:
        if not forms:
            raise self.syntax_error(node)
        then, otherwise = (forms[1:2], self.body(forms[2:])) if name.startswith("if") else (forms[1:], matching.nil())
        if not name.endswith(("-let", "-some")):
            arms = [self.body(then), otherwise]
            return self._branch(forms[0], *arms[:: -1 if name.endswith("-not") else 1])
        if len(pairs := self.pairs(self.syntax(node, forms, 0))) != 1:
            raise self.syntax_error(node)
        value = Name(temporary())
        first = Let(value.name, self.translate(pairs[0][1]))
        test = matching.truthy(value) if name.endswith("-let") else self.library("some?", value)
        with self.scope():
            lets = self.bind(pairs[0][0], Prim(kinds.without_nil, [value]))
            return Block([first, If(test, Block([*lets, self.body(then)]), otherwise)])

    def _first(self, forms: Sequence[Form], test: Callable[[Form], Node], otherwise: Node) -> Node:
        """The result that follows the first form to pass `test`. A last form on its own is the default."""
        result = self.expression(forms[-1]) if len(forms) % 2 else otherwise
        for key, value in reversed(list(zip(forms[::2], forms[1::2], strict=False))):
            result = If(test(key), self.expression(value), result)
        return result

    def _cond(self, node: Syntax, forms: Sequence[Form]) -> Node:
        if len(forms) % 2:
            raise self.syntax_error(node)
        result = matching.nil()
        for test, value in reversed(list(zip(forms[::2], forms[1::2], strict=True))):
            result = self._branch(test, self.expression(value), result)
        return result

    def _condp(self, node: Syntax, forms: Sequence[Form]) -> Node:
        if len(forms) < 2 or any(not isinstance(form, Node) and self.symbol(form) == ":>>" for form in forms):
            raise self.unsupported(node, "this kind of 'condp'")
        names = [temporary(), temporary()]

        def test(form: Form) -> Node:
            return matching.truthy(Prim(functions.call, [Name(names[0]), self.expression(form), Name(names[1])]))

        lets = map(Let, names, map(self.expression, forms[:2]))
        return Block([*lets, self._first(forms[2:], test, matching.fail("no clause of 'condp' matches"))])

    def _case(self, node: Syntax, forms: Sequence[Form]) -> Node:
        name = temporary()

        def test(form: Form) -> Node:
            key = self.syntax(node, [form], 0)
            options = self.items(key) if key.type == "list_lit" else [key]
            tests = [Prim(ordering.equal, [Name(name), self.quoted(option)]) for option in options]
            return self._chain(matching.either, tests, Literal(False))

        return Block(
            [
                Let(name, self.body(forms[:1])),
                self._first(forms[1:], test, matching.fail("no clause of 'case' matches")),
            ]
        )

    def _thread(self, node: Syntax, name: str, forms: Sequence[Form]) -> Node:
        def step(form: Form, value: Node) -> Node:
            call = self.syntax(node, [form], 0)
            head, *rest = (self.items(call) if call.type == "list_lit" else []) or [call]
            result = self.form(call, [head, *rest, value] if name.endswith(">>") else [head, value, *rest])
            result.location = result.location or self.location(call)
            return result

        value = self.body(forms[:1])
        if name.startswith("-"):
            return reduce(lambda done, form: step(form, done), forms[1:], value)
        now = Name(temporary())
        lets = [Let(now.name, value)]
        if name.startswith("some"):
            for form in forms[1:]:
                then = step(form, Prim(kinds.without_nil, [now]))
                lets.append(Let(now.name, If(self.library("some?", now), then, matching.nil())))
        else:
            for test, form in zip(forms[1::2], forms[2::2], strict=False):
                lets.append(Let(now.name, If(matching.truthy(self.expression(test)), step(form, now), now)))
        return Block([*lets, now])

    def _as(self, node: Syntax, forms: Sequence[Form]) -> Node:
        target = self.syntax(node, forms, 1)
        *steps, last = forms[0], *forms[2:]
        with self.scope():
            return Block(
                [*(let for form in steps for let in self.bind(target, self.expression(form))), self.expression(last)]
            )

    def _try(self, node: Syntax, forms: Sequence[Form]) -> Node:
        body, handlers = [], []
        for form in forms:
            parts = self.items(form) if not isinstance(form, Node) and form.type == "list_lit" else []
            if parts and self.symbol(parts[0]) == "finally":
                raise self.unsupported(parts[0], "'finally'")
            if len(parts) < 3 or self.symbol(parts[0]) != "catch":
                body.append(form)
                continue
            with self.scope(name := self.symbol(parts[2])):
                caught = patterns.View(lambda thrown: self.library("caught", thrown), patterns.Bind(name))
                test = self.library("extends?", Name(name), Literal(self.symbol(parts[1]).rpartition(".")[2]))
                handlers.append(
                    patterns.Clause(patterns.TupleOf([patterns.ANYTHING, caught]), self.body(parts[3:]), test)
                )
        return matching.attempt(self.body(body), handlers)
