"""The third layer: equations, guards, and groups of definitions that may name each other in any order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal, TypeAlias

from sutra.frontends.haskell import types
from sutra.frontends.haskell.demand import Deferred
from sutra.frontends.haskell.instances import Group
from sutra.frontends.haskell.model import Binding, Site, Term, term
from sutra.frontends.haskell.patterns import Matcher, Patterns, anything
from sutra.plugin import CompileError, patterns, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import GENERIC, Type, Variable

Attempt: TypeAlias = Callable[[Site, tree.Node], tree.Node]
"""Code that may fall through, given what it falls through to."""
Variables: TypeAlias = dict[str, Type]
Row: TypeAlias = tuple[Sequence[Syntax], Syntax]
"""Patterns, and the node that has the guards, the bodies and the `where`."""

_SIDES: Mapping[str, Literal["left", "right", "none"]] = {"infixl": "left", "infixr": "right", "infix": "none"}


@dataclass(frozen=True)
class _Clause:
    matchers: Sequence[Matcher]
    attempt: Attempt
    shares_rest: bool
    """It can fall through from inside a scope, so the later clauses must be a thunk, or they would be copied."""

    def code(self, site: Site, names: Sequence[str], rest: tree.Node) -> tree.Node:
        pairs = [(matcher(site), tree.Name(name)) for matcher, name in zip(self.matchers, names, strict=True)]
        if not self.shares_rest or isinstance(rest, tree.Fail):
            return _matching(pairs, partial(self.attempt, site), rest)
        later = Deferred(tree.temporary())
        return site.output.demand.bind(later.name, rest, _matching(pairs, partial(self.attempt, site), later))


class Bindings(Patterns):
    def function(self, node: Syntax, rows: Sequence[Row], name: str = "", otherwise: Term | None = None) -> Term:
        """A function of as many parameters as each row has patterns, or a value if that is none."""
        if len({len(row) for row, _ in rows}) != 1:
            raise CompileError(f"the equations of '{name}' have different numbers of arguments", self.location(node))
        names = [self.unique(each) for each in self.parameter_names(rows)]
        kinds = [self.fresh() for _ in names]
        result = self.cases(names, kinds, rows, name, otherwise)
        if not names:
            return result
        params = list(map(tree.Param, names))
        return term(types.function_type(kinds, result.type), lambda site: tree.Function("", params, result(site)))

    def parameter_names(self, rows: Sequence[Row]) -> list[str]:
        columns = zip(*(row for row, _ in rows), strict=False)
        return [next((self.text(p) for p in column if p.type == "variable"), "arg") for column in columns]

    def cases(
        self, names: Sequence[str], kinds: Sequence[Type], rows: Sequence[Row], name: str, otherwise: Term | None = None
    ) -> Term:
        result, clauses = otherwise.type if otherwise else self.fresh(), []
        for row, node in rows:
            with self.changed(scope=self.scope.new_child()):
                matchers = list(map(self._parameter, row, kinds, names))
                guards = {guard.type for match in self.children(node) for guard in self.parts(match, "guards")}
                shares_rest = bool(guards and (self.parts(node, "binds") or guards != {"boolean"}))
                clauses.append(_Clause(matchers, self._right_side(node, result), shares_rest))
        message = f"no {f'equation of {name!r}' if name else 'pattern'} matches the value"

        def make(site: Site) -> tree.Node:
            rest = otherwise(site) if otherwise else tree.Fail(message)
            for clause in reversed(clauses):
                rest = clause.code(site, names, rest)
            return rest

        return term(result, make)

    def _parameter(self, node: Syntax, type_: Type, name: str) -> Matcher:
        """A plain variable is the parameter itself, so that naming it does not demand it."""
        if node.type != "variable":
            return self.pattern(node, type_)
        self.declare(self.text(node), type_, name)
        return anything

    def _right_side(self, node: Syntax, result: Type) -> Attempt:
        local = self.local(self.parts(node, "binds"))
        attempts = []
        for match in (part for part in self.children(node) if part.type == "match"):
            with self.changed(scope=self.scope.new_child()):
                body = partial(self.typed, self.field(match, "expression"), result)
                attempts.append(self.guarded(self.parts(match, "guards"), body))
        if not attempts:  # a lambda
            attempts.append(self.guarded([], partial(self.typed, self.field(node, "expression"), result)))

        def make(site: Site, rest: tree.Node) -> tree.Node:
            for attempt in reversed(attempts):
                rest = attempt(site, rest)
            return rest

        return _within(local, make)

    def guarded(self, guards: Sequence[Syntax], body: Callable[[], Term]) -> Attempt:
        """Conditions, pattern guards and `let`s, and the body that they lead to."""
        if not guards:
            found = body()
            return lambda site, _: found(site)
        first, others = guards[0], guards[1:]
        if first.type == "let":
            return _within(self.local(self.parts(first, "binds")), self.guarded(others, body))
        if first.type == "boolean":
            test, inner = self.typed(self.children(first)[0], types.BOOL()), self.guarded(others, body)
            return lambda site, rest: _if(test(site), inner(site, rest), rest)
        subject, name = self.expression(self.field(first, "expression")), tree.temporary()
        self.scope = self.scope.new_child()
        matcher, inner = self._parameter(self.field(first, "pattern"), subject.type, name), self.guarded(others, body)
        return lambda site, rest: site.output.demand.bind(
            name, subject(site), _matching([(matcher(site), tree.Name(name))], partial(inner, site), rest)
        )

    def local(self, declarations: Sequence[Syntax]) -> list[Binding]:
        """Opens a scope with the definitions of a `let` or a `where`."""
        self.scope = self.scope.new_child()
        bindings = self.definitions(declarations, is_local=True)
        self.scope.update({("value", name): binding for name, binding in bindings.items()})
        self.fixities(declarations)
        self.settle(list(bindings.values()))
        self.scope = self.scope.new_child()
        return list(bindings.values())

    def settle(self, bindings: Sequence[Binding]) -> None:
        """Infer definitions that are never used too, since they may decide the types of those that are."""
        for binding in bindings:
            if binding.define:
                binding.define()

    def fixities(self, declarations: Sequence[Syntax]) -> None:
        for node in (node for node in declarations if node.type == "fixity"):
            level, side = node.child_by_field_name("precedence"), _SIDES[self.text(node.children[0])]
            for operator in node.children_by_field_name("operator"):
                if binding := self.scope.get(("value", self.name(operator))):
                    binding.fixity = int(self.text(level)) if level else 9, side

    def signatures(self, declarations: Sequence[Syntax]) -> dict[str, Syntax]:
        return {
            self.name(name): self.field(node, "type")
            for node in declarations
            if node.type == "signature"
            for name in self.parts(node, "names") or [self.field(node, "name")]
        }

    def definitions(
        self,
        declarations: Sequence[Syntax],
        is_local: bool = False,
        given: Callable[[str, Variables], Type] | None = None,
    ) -> dict[str, Binding]:
        """The values that `declarations` define, not yet inferred.

        `given` has the types of a class's methods, and adds the type variables that they may name.
        """
        signatures, bindings = self.signatures(declarations), {}
        equations: dict[str, list[Row]] = {}
        strict: set[str] = set()
        bodies: dict[str, tuple[Syntax, Callable[[], Term]]] = {}
        for node in declarations:
            if node.type == "function" or (node.type == "bind" and node.child_by_field_name("name")):
                name, row = self._head(node)
                if name in equations and not row:
                    raise CompileError(f"'{name}' is defined twice", self.location(node))
                equations.setdefault(name, []).append((row, node))
            elif node.type == "bind":
                whole, pattern = f"pattern {node.start_byte}", self.field(node, "pattern")
                if pattern.type == "strict" and self.children(pattern)[0].type == "variable":
                    strict.add(name := self.text(self.children(pattern)[0]))
                    equations[name] = [([], node)]
                    continue
                bodies[whole] = node, partial(self.function, node, [([], node)])
                for name in self._variables(pattern):
                    bodies[name] = node, partial(self._projection, pattern, whole, name)
                if pattern.type == "strict":
                    strict.update([whole, *self._variables(pattern)])
        for name, rows in equations.items():
            bodies[name] = rows[0][1], partial(self.function, rows[0][1], rows, name)
        for name, (node, body) in bodies.items():
            binding = bindings[name] = Binding(self.unique(name) if is_local else name, location=self.place(node))
            binding.params, binding.is_strict = self.parameter_names(equations.get(name, ())), name in strict
            signature = None if given else signatures.get(name)
            self._defer(binding, node, body, signature, is_local, partial(given, name) if given else None)
        return bindings

    def _head(self, node: Syntax) -> tuple[str, list[Syntax]]:
        row = self.parts(node, "patterns")
        if (name := node.child_by_field_name("name")) is not None:
            return self.name(name), row
        first = self.children(node)[0]
        if first.type != "infix":
            name_, inner = self._head(first)
            return name_, inner + row
        return self.name(self.field(first, "operator")), [self.field(first, f"{s}_operand") for s in ("left", "right")]

    def _variables(self, node: Syntax) -> list[str]:
        if node.type == "field_pattern":
            return self._variables(self.children(node)[-1]) if self.children(node) else []
        found = [name for part in self.children(node) for name in self._variables(part)]
        return [self.text(node)] if node.type == "variable" else found

    def _projection(self, pattern: Syntax, whole: str, name: str) -> Term:
        """One variable of a pattern binding. The match is made only when one of them is needed."""
        subject = self.use(self.scope["value", whole], pattern)
        self.scope = self.scope.new_child()
        matcher = self.pattern(pattern, subject.type)
        part = self.use(self.scope["value", name], pattern)
        return term(part.type, lambda site: patterns.match(subject(site), [patterns.Clause(matcher(site), part(site))]))

    def _defer(
        self,
        binding: Binding,
        node: Syntax,
        body: Callable[[], Term],
        signature: Syntax | None,
        is_local: bool,
        given: Callable[[Variables], Type] | None,
    ) -> None:
        """Give `binding` the means to infer itself when it is first named, which follows their dependencies."""
        scope, home = self.scope, self.level
        variables: Variables = {}
        found: list[Term] = []

        def declared() -> Type:
            with self.changed(scope=scope):
                return (
                    self.type_expression(signature, variables)
                    if signature
                    else given(variables)
                    if given
                    else Variable()
                )

        def define() -> Term:
            if found:
                return found[0]
            outer, taken = self.level, self.taken if is_local else Counter[str]()
            with self.changed(scope=scope.new_child(), level=outer + 1, taken=taken):
                found.append(Term(type_ := self.fresh(), lambda *_: tree.Block([])))
                try:
                    if binding.declared:
                        chosen: dict[Type, Type] = {}
                        unification.unify(type_, unification.instantiate(binding.declared(), self.level, chosen))
                        if self.scopes_variables and (signature is None or signature.type == "forall"):
                            self.scope.update({("variable", name): chosen.get(v) for name, v in variables.items()})
                    found[0] = body()
                    self.unify(node, found[0].type, type_)
                except CompileError as error:
                    found[0] = invalid(type_, error)
            for part in unification.parts_of(type_):
                if isinstance(part, Variable) and part.level > outer:
                    # The monomorphism restriction: a plain value has one numeric type, which its uses decide.
                    is_restricted = part.classes and not binding.params and not binding.declared
                    part.level = home if is_restricted else GENERIC
            return found[0]

        def alias() -> Binding:
            found: Binding = scope["value", self.name(self.children(self.children(node)[-1])[0])]
            return found

        binding.define, binding.declared = define, cache(declared) if signature or given else None
        if self.in_library and not is_local and not binding.params:
            last = self.children(self.children(node)[-1])
            binding.alias = alias if len(last) == 1 and last[0].type in ("variable", "prefix_id") else None


def invalid(type_: Type, error: CompileError) -> Term:
    return Term(type_, lambda *_: tree.Invalid(error))


def _within(local: Sequence[Binding], attempt: Attempt) -> Attempt:
    return (lambda site, rest: Group(site, local).around(lambda inner: attempt(inner, rest))) if local else attempt


def _if(test: tree.Node, then: tree.Node, rest: tree.Node) -> tree.Node:
    """Tests that fall through to the same code are joined, so that it is not copied."""
    if isinstance(test, tree.Literal) and test.value is True:
        return then
    if isinstance(then, tree.If) and then.otherwise is rest:
        return tree.If(tree.If(test, then.condition, tree.Literal(False)), then.then, rest)
    return tree.If(test, then, rest)


def _matching(
    pairs: Sequence[tuple[patterns.Pattern, tree.Node]], attempt: Callable[[tree.Node], tree.Node], rest: tree.Node
) -> tree.Node:
    test = patterns.all_of(pattern.test(subject) for pattern, subject in pairs)
    lets = [tree.Let(*item) for pattern, subject in pairs for item in pattern.bindings(subject).items()]

    def bound(node: tree.Node) -> tree.Node:
        return tree.Block([*lets, node]) if lets else node

    body = last = attempt(rest)
    if test is None:
        return bound(body)
    arms = []
    while isinstance(last, tree.If) and last.otherwise is not None and last is not rest:
        arms.append(last)
        last = last.otherwise
    if last is not rest:
        return tree.If(test, bound(body), rest)
    for arm in reversed(arms):  # testing the patterns again for each guard spares a copy of the later equations
        rest = tree.If(tree.If(test, bound(arm.condition), tree.Literal(False)), bound(arm.then), rest)
    return rest
