"""Elixir's functions and special forms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from sutra.frontends.elixir.modules import Head, Module
from sutra.frontends.elixir.patterns import Patterns
from sutra.plugin import patterns
from sutra.plugin.dynamic import functions, maps, matching, sequences
from sutra.plugin.dynamic.primitives import PRIMITIVES
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause
from sutra.plugin.tree import Block, Function, If, Let, Literal, Name, Node, Param, Prim, temporary

_REFUSED = {"receive": "a compiled program has no processes", "quote": "", "unquote": ""}


class Forms(Patterns):
    def function(self, module: Module, heads: Sequence[Head], key: str) -> Function:
        self.module, clauses = module, []
        if key.partition("/")[0].rpartition(".")[2] in module.computed:
            raise self.unsupported(heads[0].node, "a function with clauses that code in the module's body generates")
        for head in heads:
            if head.node.has_error:
                raise self.syntax_error(head.node)
            self.bound = self.leaked = frozenset()
            if (self.callee(head.node) or "").startswith("defguard") and head.guard:
                clauses.append(self.clause(head.params, None, partial(self.translate, head.guard)))
            elif "do" in self.options(head.node):
                clauses.append(self.clause(head.params, head.guard, partial(self._try, head.node, [])))
        return matching.function(key, len(heads[0].params), clauses, self.location(heads[0].node))

    def with_defaults(self, module: Module, name: str, head: Head, count: int, key: str) -> Function:
        """The arity that takes `count` arguments. They go to the leftmost of the parameters with defaults."""
        self.module, self.bound, self.leaked = module, frozenset(), frozenset()
        spare = count - sum(self.operator(param) != "\\\\" for param in head.params)
        names: list[str] = []
        arguments: list[Node] = []
        for param in head.params:
            if self.operator(param) == "\\\\" and (spare := spare - 1) < 0:
                arguments.append(self.translate(self.field(param, "right")))
            else:
                names.append(f"argument {len(names) + 1}")
                arguments.append(Name(names[-1]))
        body = self.call(head.node, module.name, name.removeprefix(f"{module.name}."), arguments)
        return Function(key, [*map(Param, names)], body, location=self.location(head.node))

    def on_anonymous_function(self, node: Syntax) -> Node:
        count = len(self.arrow(self.children(node)[0])[0])
        return matching.function("", count, self.clauses(self.children(node), count), self.location(node))

    def on_call(self, node: Syntax) -> Node:
        return self.apply(node, [])

    def apply(self, node: Syntax, first: Sequence[Node]) -> Node:
        target = self.field(node, "target") if node.type == "call" else node
        forms: dict[str, Callable[[Syntax, Sequence[Node]], Node]] = {
            "if": self._if,
            "unless": self._if,
            "case": self._case,
            "cond": self._cond,
            "with": self._with,
            "for": self._for,
            "try": self._try,
            "raise": self._raise,
        }
        name, given = self.text(target), self.arguments(node)
        if name in forms and node.type == "call":
            return forms[name](node, first)
        if name in _REFUSED:
            raise self.unsupported(node, f"'{name}'", _REFUSED[name])
        if name == "match?" and len(given) == 2:
            subject, clause = self.translate(given[1]), self._generator(given[0], lambda: Literal(True))
            return self.case(subject, [clause], Literal(False))
        if name in ("put_in", "update_in") and len(given) == 2 and not first:
            return self.library(node, f"Kernel.{name}", [*self._path(given[0]), self.translate(given[1])])
        arguments = [*first, *map(self.translate, given)]
        if target.type != "dot":
            return self.call(node, None, name, arguments)
        left, right = self.field(target, "left"), target.child_by_field_name("right")
        if right is None:
            return Prim(functions.call, [self.translate(left), *arguments])
        if name == "Exception.message" and any(map(self._has_own_message, self.modules.values())):
            raise self.unsupported(node, "Exception.message, where an exception defines message/1,")
        if module := self.module_name(left, self.module):
            return self.call(node, module, self.text(right), arguments)
        if arguments or self.child(node, "arguments"):
            raise self.unsupported(node, "calling a module that is chosen at run time")
        return Prim(maps.fetch, [self.translate(left), self.atom(self.text(right))])

    def _has_own_message(self, module: Module) -> bool:
        return module.is_exception and bool(self.definitions.find(f"{module.name}.message", 1))

    def _path(self, node: Syntax) -> tuple[Node, Node]:
        """The value and the keys of `value.a[b]`. A key after a dot must be there."""
        keys: list[Node] = []
        while node.type == "access_call" or (node.type == "call" and not self.child(node, "arguments")):
            target = self.field(node, "target")
            if node.type == "access_call":
                keys, node = [self.translate(self.field(node, "key")), *keys], target
            else:
                key = self.library(node, "Access.key!", [self.atom(self.text(self.field(target, "right")))])
                keys, node = [key, *keys], self.field(target, "left")
        return self.translate(node), matching.make_list(keys)

    def _subject(self, node: Syntax, first: Sequence[Node]) -> list[Node]:
        if not first and not self.arguments(node):
            raise self.syntax_error(node)
        return list(first) or self.statements(self.arguments(node)[0])

    def _if(self, node: Syntax, first: Sequence[Node]) -> Node:
        *before, condition = self._subject(node, first)
        arms = [self.body(self.options(node).get(arm, [])) for arm in ("do", "else")]
        return self.leaking([*before, If(matching.truthy(condition), *arms[:: 1 if self.callee(node) == "if" else -1])])

    def _case(self, node: Syntax, first: Sequence[Node]) -> Node:
        *before, subject = self._subject(node, first)
        return self.leaking([*before, self.case(subject, self.clauses(self.options(node).get("do", [])))])

    def _cond(self, node: Syntax, first: Sequence[Node]) -> Node:
        arms = []
        for clause in self.options(node).get("do", []):
            tests, _, body = self.arrow(clause)
            if len(tests) != 1:
                raise self.syntax_error(clause)
            arms.append((self.statements(tests[0]), body()))
        result = matching.fail("no condition of 'cond' holds")
        for (*before, test), then in reversed(arms):
            result = Block([*before, If(matching.truthy(test), then, result)])
        return result

    def _generator(self, left: Syntax, body: Callable[[], Node]) -> Clause:
        pattern, guard = self.sides(left) if self.operator(left) == "when" else (left, None)
        return self.clause([pattern], guard, body)

    def _steps(self, node: Syntax) -> list[Syntax]:
        return [step for step in self.arguments(node) if step.type != "keywords"]

    def _with(self, node: Syntax, first: Sequence[Node]) -> Node:
        options, handler, value = self.options(node), temporary(), temporary()
        otherwise = self.case(Name(value), self.clauses(options["else"])) if "else" in options else None

        def rest(steps: Sequence[Syntax]) -> Node:
            if not steps:
                return self.body(options.get("do", []))
            if self.operator(steps[0]) != "<-":
                return Block([*self.statements(steps[0]), rest(steps[1:])])
            left, right = self.sides(steps[0])
            subject, clause = Let(value, self.translate(right)), self._generator(left, lambda: rest(steps[1:]))
            failed = Prim(functions.call, [Name(handler), Name(value)]) if otherwise else Name(value)
            return Block([subject, self.case(Name(value), [clause], failed)])

        before = [Let(handler, Function("", [Param(value)], otherwise))] if otherwise else []
        return Block([*before, rest(self._steps(node))])

    def _for(self, node: Syntax, first: Sequence[Node]) -> Node:
        options, state, steps = self.options(node), temporary(), self._steps(node)
        reduces = "reduce" in options

        def rest(index: int) -> Node:
            """The list of the results from this step on, or the state after them."""
            skipped = Name(state) if reduces else matching.make_list([])
            if index == len(steps):
                body = options.get("do", [])
                return self.case(Name(state), self.clauses(body)) if reduces else matching.make_list([self.body(body)])
            if steps[index].type == "bitstring":
                raise self.unsupported(steps[index], "a generator over a binary")
            if self.operator(steps[index]) != "<-":
                *before, test = self.statements(steps[index])
                return Block([*before, If(matching.truthy(test), rest(index + 1), skipped)])
            (left, right), item = self.sides(steps[index]), temporary()
            items = self.library(node, "Enum.to_list", [self.translate(right)])
            body_ = self.case(Name(item), [self._generator(left, lambda: rest(index + 1))], skipped)
            if reduces:
                return Prim(sequences.fold, [items, Name(state), Function("", [Param(item), Param(state)], body_)])
            return Prim(sequences.flat_map, [items, Function("", [Param(item)], body_)])

        if reduces:
            return Block([Let(state, self.body(options["reduce"])), rest(0)])
        result = rest(0)
        if "uniq" in options and self.text(options["uniq"][0]) == "true":
            result = self.library(node, "Enum.uniq", [result])
        return self.library(node, "Enum.into", [result, self.body(options["into"])]) if "into" in options else result

    def _raise(self, node: Syntax, first: Sequence[Node]) -> Node:
        given = self.arguments(node)
        if first or not given or not self.module_name(given[0], self.module):
            return self.call(node, "Kernel", "raise_value", [*first, *map(self.translate, given)])
        module = self.struct_of(given[0])
        details = self.translate(given[1]) if given[1:] else matching.make_list([])
        if self.definitions.find(f"{module.name}.exception", 1):
            exception = self.call(node, module.name, "exception", [details])
        else:
            exception = self.library(node, "Kernel.fill_exception", [self.struct(node, module, []), details])
        return Prim(PRIMITIVES["throw"], [matching.atom("error"), exception, Literal("")])

    def _try(self, node: Syntax, first: Sequence[Node]) -> Node:
        """Also the body of a function, which may have the same sections. `after` could only do I/O."""
        options = self.options(node)
        if "after" in options:
            raise self.unsupported(node, "'after'")
        body = self.body(options.get("do", []))
        handlers = [*map(self._rescue, options.get("rescue", [])), *map(self._catch, options.get("catch", []))]
        if "else" in options:
            return matching.attempt(body, handlers, lambda value: self.case(value, self.clauses(options["else"])))
        return matching.attempt(body, handlers) if handlers else body

    def _catch(self, node: Syntax) -> Clause:
        clause = self.clause(*self.arrow(node))
        if isinstance(clause.pattern, patterns.TupleOf) and len(clause.pattern.items) == 1:
            thrown = matching.equal_to(matching.atom("throw"))
            return replace(clause, pattern=patterns.TupleOf([thrown, *clause.pattern.items]))
        return clause

    def _rescue(self, node: Syntax) -> Clause:
        (left, *_), _, body = self.arrow(node)
        name, classes = self.sides(left) if self.operator(left) == "in" else (left, None)
        if name.type != "identifier":
            name, classes = left, left
        self.declare([self.text(name)])
        wanted = patterns.ANYTHING
        if classes:
            listed = matching.make_list(
                [*map(self.translate, self.children(classes) if classes.type == "list" else [classes])]
            )
            wanted = matching.MapOf(
                [
                    (
                        matching.atom(maps.STRUCT),
                        patterns.Satisfies(lambda found: Prim(sequences.contains, [listed, found])),
                    )
                ]
            )
        exception = patterns.View(
            lambda value: self.library(node, "Kernel.rescued", [value]), patterns.Bind(self.text(name), wanted)
        )
        return Clause(patterns.TupleOf([matching.equal_to(matching.atom("error")), exception]), body())
