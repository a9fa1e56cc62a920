"""The Clojure forms that bind names: destructuring, `let`, functions, `loop` and `for`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from sutra.frontends.clojure import language
from sutra.frontends.clojure.namespace import Arity, Namespace
from sutra.plugin import CompileError, tree
from sutra.plugin.dynamic import functions, matching, ordering, sequences
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, Function, If, Let, LetFunctions, Literal, Name, Node, Param, Prim, temporary

Form = Syntax | Node
"""A threading macro puts what it has already translated among the forms."""


@dataclass
class _Target:
    """Where `recur` goes. It assigns temporaries, so that closures still capture the program's names by value."""

    slots: list[str]
    label: str
    used: bool = False


class Bindings(Namespace):
    _target: _Target | None = None

    def expression(self, form: Form) -> Node:
        return form if isinstance(form, Node) else self.translate(form)

    def body(self, forms: Sequence[Form]) -> Node:
        return Block([*map(self.expression, forms)] or [matching.nil()])

    def syntax(self, node: Syntax, forms: Sequence[Form], index: int) -> Syntax:
        if index >= len(forms) or isinstance(form := forms[index], Node):
            raise CompileError("this form lacks a part", self.location(node))
        return form

    def pairs(self, node: Syntax) -> list[tuple[Syntax, Syntax]]:
        if node.type not in ("vec_lit", "map_lit") or len(items := self.items(node)) % 2:
            raise CompileError("expected a vector of pairs", self.location(node))
        return list(zip(items[::2], items[1::2], strict=True))

    @contextmanager
    def scope(self, *names: str) -> Iterator[None]:
        saved = self.locals, self._target
        self.locals |= {*names}
        try:
            yield
        finally:
            self.locals, self._target = saved

    def bind(self, target: Syntax, value: Node) -> list[Node]:
        """Statements that declare the names of a binding form, which are then in scope."""
        if target.type == "sym_lit":
            self.locals |= {self.symbol(target)}
            return [Let(self.symbol(target), self._hinted(target, value))]
        if target.type not in ("vec_lit", "map_lit"):
            raise self.unsupported(target, "this binding form")
        whole, forms = Name(temporary()), self.items(target)
        if target.type == "map_lit":
            return [Let(whole.name, self.library("as-map", value)), *self._bind_keys(target, whole)]
        lets: list[Node] = [Let(whole.name, value)]
        walked = self.library("as-seq", Prim(language.items, [whole])) if self.is_variadic(target) else whole
        for index, form in enumerate(forms):
            marker = self.symbol(forms[index - 1]) if index else ""
            if marker in ("&", ":as"):
                lets += self.bind(
                    form, whole if marker == ":as" else self.library("nthnext", whole, Literal(index - 1))
                )
            elif self.symbol(form) not in ("&", ":as"):
                lets += self.bind(form, self.library("finite-nth", walked, Literal(index), matching.nil()))
        return lets

    def _hinted(self, node: Syntax, value: Node) -> Node:
        """The hints `^long` and `^double` convert."""
        for hint in node.children_by_field_name("meta"):
            if self.text(hint) in ("^long", "^double"):
                return self.library(self.text(hint)[1:], value)
        return value

    def _bind_keys(self, target: Syntax, whole: Node) -> list[Node]:
        entries, lets = self.pairs(target), []
        defaults = {
            self.symbol(k): v for key, given in entries if self.symbol(key) == ":or" for k, v in self.pairs(given)
        }

        def take(form: Syntax, key: Node) -> list[Node]:
            default = [self.translate(defaults[name])] if (name := self.symbol(form)) in defaults else []
            return self.bind(form, self.library("get", whole, key, *default))

        for left, right in entries:
            if (marker := self.symbol(left)) in (":keys", ":strs"):
                for form in self.items(right):
                    lets += take(
                        form,
                        matching.atom(f":{self.symbol(form)}") if marker == ":keys" else Literal(self.symbol(form)),
                    )
            elif marker != ":or":
                lets += self.bind(right, whole) if marker == ":as" else take(left, self.translate(right))
        return lets

    def lets(self, vector: Syntax) -> list[Node]:
        return [let for target, value in self.pairs(vector) for let in self.bind(target, self.translate(value))]

    def let(self, node: Syntax, forms: Sequence[Form]) -> Node:
        with self.scope():
            return Block([*self.lets(self.syntax(node, forms, 0)), self.body(forms[1:])])

    def _repeatable(self, targets: Sequence[Syntax], values: Sequence[Node], body: Callable[[], Node]) -> Node:
        """`body` with `targets` bound to `values`, and again at each `recur`."""
        self._target = target = _Target([temporary() for _ in targets], temporary())
        lets = [let for form, slot in zip(targets, target.slots, strict=True) for let in self.bind(form, Name(slot))]
        result = Block([*lets, body()])
        whole = tree.Loop(None, tree.Break(target.label, result), label=target.label) if target.used else result
        return Block([*map(Let, target.slots, values), whole])

    def loop(self, node: Syntax, forms: Sequence[Form]) -> Node:
        with self.scope():
            pairs, lets = self.pairs(self.syntax(node, forms, 0)), []
            starts = [temporary() for _ in pairs]
            for start, (target, value) in zip(starts, pairs, strict=True):
                lets += [Let(start, self.translate(value)), *self.bind(target, Name(start))]
            targets = [target for target, _ in pairs]
            return Block([*lets, self._repeatable(targets, [*map(Name, starts)], lambda: self.body(forms[1:]))])

    def recur(self, node: Syntax, forms: Sequence[Form]) -> Node:
        if (target := self._target) is None or len(forms) != len(target.slots):
            raise CompileError("'recur' does not match a loop or a function around it", self.location(node))
        target.used, names = True, [temporary() for _ in forms]
        values = map(Let, names, map(self.expression, forms))
        return Block([*values, *map(tree.Assign, target.slots, map(Name, names)), tree.Continue(target.label)])

    def function(self, name: str, arity: Arity) -> Function:
        params, forms = arity
        targets = [param for param in self.items(params) if self.symbol(param) != "&"]
        names = [self.symbol(target) for target in targets]
        names = [n if names.count(n) == 1 and n else f"argument {i + 1}" for i, n in enumerate(names)]
        values: list[Node] = [*map(Name, names)]
        if self.is_variadic(params):
            values[-1] = Prim(language.sequence, [values[-1]])
        with self.scope():
            body = self._repeatable(targets, values, lambda: self._checked(forms))
        return Function(name, [*map(Param, names)], self._hinted(params, body), location=self.location(params))

    def _checked(self, forms: Sequence[Syntax]) -> Node:
        """A function's body, which may start with a map of conditions."""
        if len(forms) < 2 or forms[0].type != "map_lit":
            return self.body(forms)
        conditions = {self.symbol(key): self.items(value) for key, value in self.pairs(forms[0])}
        before, result = [*map(self.assertion, conditions.get(":pre", []))], self.body(forms[1:])
        if ":post" not in conditions:
            return Block([*before, result])
        self.locals |= {"%"}
        return Block(
            [*before, Let(self.local("%"), result), *map(self.assertion, conditions[":post"]), Name(self.local("%"))]
        )

    def assertion(self, test: Syntax) -> Node:
        failure = matching.fail(f"assertion failed: {' '.join(self.text(test).split())[:60]}")
        return If(matching.truthy(self.translate(test)), matching.nil(), failure, location=self.location(test))

    def _closures(self, node: Syntax, name: str, forms: Sequence[Form]) -> tuple[list[Function], bool]:
        arities = self.arities([self.syntax(node, forms, index) for index in range(len(forms))])
        if not arities:
            raise CompileError("the function has no parameter vector", self.location(node))
        return [self.function(name, arity) for arity in arities], self.is_variadic(arities[-1][0])

    def fn(self, node: Syntax, forms: Sequence[Form]) -> Node:
        if (first := self.syntax(node, forms, 0)).type != "sym_lit":
            return self.overloaded(*self._closures(node, "", forms))
        return self._recursive(node, [forms], lambda: self.translate(first))

    def letfn(self, node: Syntax, forms: Sequence[Form]) -> Node:
        return self._recursive(
            node, [*map(self.items, self.items(self.syntax(node, forms, 0)))], lambda: self.body(forms[1:])
        )

    def _recursive(self, node: Syntax, definitions: Sequence[Sequence[Form]], body: Callable[[], Node]) -> Node:
        """Functions that see each other. Each arity is a function of its own, and each name is made of them."""
        names, group, lets = [self.symbol(self.syntax(node, forms, 0)) for forms in definitions], [], []
        with self.scope(*names):
            for name, forms in zip(names, definitions, strict=True):
                closures, variadic = self._closures(node, name, forms[1:])
                for index, closure in enumerate(closures):
                    closure.name = f"{name} {index}"
                group += closures
                lets.append(Let(name, self.overloaded([Name(closure.name) for closure in closures], variadic)))
            for closure in group:
                own = {param.name for param in closure.params}
                closure.body = Block([*(let for let in lets if let.name not in own), closure.body])
            return Block([LetFunctions(group), *lets, body()])

    def on_anon_fn_lit(self, node: Syntax) -> Node:
        found = re.findall(
            r"(?<![^\s(\[{,])%(\d{0,2}|&)(?![^\s)\]},])", re.sub(r'"(?:\\.|[^"\\])*"', "", self.text(node))
        )
        names = [f"%{index + 1}" for index in range(max((int(n or 1) for n in found if n != "&"), default=0))]
        names += ["%&"] * ("&" in found)
        with self.scope("%", *names):
            self._target = None
            body = self.form(node, self.items(node))
        if "&" in found:
            body = Block([Let(self.local("%&"), Prim(language.sequence, [Name(self.local("%&"))])), body])
        return self.overloaded([Function("", [Param(self.local(name)) for name in names], body)], "&" in found)

    def form(self, node: Syntax, forms: Sequence[Form]) -> Node:
        raise NotImplementedError

    def multimethod(self, name: str, dispatch: Syntax, count: int, key: str) -> Function:
        self.locals, names, chosen = frozenset(), [f"argument {index + 1}" for index in range(count)], temporary()
        result = matching.fail(f"no method of {name} matches the arguments")
        for value, *forms in sorted(self.methods[name][1:], key=lambda forms: self.symbol(forms[0]) != ":default"):
            method = Prim(functions.call, [self.fn(value, forms), *map(Name, names)])
            matches = Prim(ordering.equal, [Name(chosen), self.translate(value)])
            result = method if self.symbol(value) == ":default" else If(matches, method, result)
        body = Block([Let(chosen, self.call(dispatch, [*map(Name, names)])), result])
        return Function(key, [*map(Param, names)], body, location=self.location(dispatch))

    def for_(self, node: Syntax, forms: Sequence[Form]) -> Node:
        nothing = matching.make_list([])

        def modified(pairs: Sequence[tuple[Syntax, Syntax]], then: Callable[[], Node], exits: dict[str, Node]) -> Node:
            if not pairs:
                return then()
            if (marker := self.symbol(pairs[0][0])) == ":let":
                return Block([*self.lets(pairs[0][1]), modified(pairs[1:], then, exits)])
            if marker not in exits:
                raise self.unsupported(pairs[0][0], f"'{marker}' in a 'for'")
            return If(matching.truthy(self.translate(pairs[0][1])), modified(pairs[1:], then, exits), exits[marker])

        def level(pairs: Sequence[tuple[Syntax, Syntax]]) -> Node:
            if not pairs:
                return matching.make_list([self.body(forms[1:])])
            end = next((i for i, (left, _) in enumerate(pairs) if i and left.type != "kwd_lit"), len(pairs))

            def each(then: Callable[[], Node], skipped: Node, stopped: Node) -> Node:
                with self.scope():
                    lets = self.bind(pairs[0][0], Name(item := temporary()))
                    body = modified(pairs[1:end], then, {":when": skipped, ":while": stopped})
                    return Function("", [Param(item)], Block([*lets, body]))

            source = self.translate(pairs[0][1])
            if any(self.symbol(left) == ":while" for left, _ in pairs[1:end]):
                source = self.library("take-while", each(lambda: Literal(True), Literal(True), Literal(False)), source)
            results = each(lambda: level(pairs[end:]), nothing, nothing)
            return Prim(sequences.flat_map, [Prim(language.items, [source]), results])

        return Prim(language.lazy, [Function("", [], level(self.pairs(self.syntax(node, forms, 0))))])
