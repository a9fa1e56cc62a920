"""Equations, guards, and groups of definitions that may name each other in any order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal, TypeAlias

from sutra.frontends.haskell import types
from sutra.frontends.haskell.annotations import translate_type
from sutra.frontends.haskell.demand import Deferred
from sutra.frontends.haskell.distributions import delay_choice
from sutra.frontends.haskell.model import Binding, Site, Term, invalid, term
from sutra.frontends.haskell.monomorphise import Group
from sutra.frontends.haskell.names import declare, use
from sutra.frontends.haskell.patterns import Matcher, anything, translate_pattern
from sutra.frontends.haskell.state import State
from sutra.plugin import CompileError, patterns, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.operators import and_then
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


def translate_function(state: State, node: Syntax, rows: Sequence[Row], name: str = "") -> Term:
    """A function of as many parameters as each row has patterns, or a value if that is none."""
    if len({len(row) for row, _ in rows}) != 1:
        raise CompileError(f"the equations of '{name}' have different numbers of arguments", state.location(node))
    names = [state.unique(each) for each in _parameter_names(state, rows)]
    kinds = [state.fresh() for _ in names]
    result = translate_cases(state, names, kinds, rows, name)
    if not names:
        return result
    params = list(map(tree.Param, names))
    return term(types.function_type(kinds, result.type), lambda site: tree.Function("", params, result(site)))


def _parameter_names(state: State, rows: Sequence[Row]) -> list[str]:
    columns = zip(*(row for row, _ in rows), strict=False)
    return [next((state.text(p) for p in column if p.type == "variable"), "arg") for column in columns]


def translate_cases(state: State, names: Sequence[str], kinds: Sequence[Type], rows: Sequence[Row], name: str) -> Term:
    result, clauses = state.fresh(), []
    for row, node in rows:
        with state.nested():
            matchers = [_parameter_pattern(state, *column) for column in zip(row, kinds, names, strict=False)]
            guards = {guard.type for match in state.children(node) for guard in state.parts(match, "guards")}
            shares_rest = bool(guards and (state.parts(node, "binds") or guards != {"boolean"}))
            clauses.append(_Clause(matchers, _right_side(state, node, result), shares_rest))
    message = f"no equation of {name!r} matches the value" if name else "no pattern matches the value"

    def make(site: Site) -> tree.Node:
        rest: tree.Node = tree.Fail(message)
        for clause in reversed(clauses):
            rest = clause.code(site, names, rest)
        return delay_choice(rest, site.ground(result))

    return term(result, make)


def _parameter_pattern(state: State, node: Syntax, type_: Type, name: str) -> Matcher:
    """A plain variable is the parameter itself, so that naming it does not demand it."""
    if node.type != "variable":
        return translate_pattern(state, node, type_)
    declare(state, state.text(node), type_, name)
    return anything


def _right_side(state: State, node: Syntax, result: Type) -> Attempt:
    local = open_let(state, state.parts(node, "binds"))
    attempts = []
    for match in (part for part in state.children(node) if part.type == "match"):
        with state.nested():
            body = partial(state.typed, state.field(match, "expression"), result)
            attempts.append(translate_guards(state, state.parts(match, "guards"), body))
    if not attempts:  # a lambda
        attempts.append(translate_guards(state, [], partial(state.typed, state.field(node, "expression"), result)))

    def make(site: Site, rest: tree.Node) -> tree.Node:
        for attempt in reversed(attempts):
            rest = attempt(site, rest)
        return rest

    return _within(local, make)


def translate_guards(state: State, guards: Sequence[Syntax], body: Callable[[], Term]) -> Attempt:
    """Conditions, pattern guards and `let`s, and the body that they lead to."""
    if not guards:
        found = body()
        return lambda site, _: found(site)
    first, others = guards[0], guards[1:]
    if first.type == "let":
        return _within(open_let(state, state.parts(first, "binds")), translate_guards(state, others, body))
    if first.type == "boolean":
        test = state.typed(state.children(first)[0], types.BOOL())
        inner = translate_guards(state, others, body)
        return lambda site, rest: _if(test(site), inner(site, rest), rest)
    subject, name = state.expression(state.field(first, "expression")), tree.temporary()
    state.scope = state.scope.new_child()
    matcher = _parameter_pattern(state, state.field(first, "pattern"), subject.type, name)
    inner = translate_guards(state, others, body)
    return lambda site, rest: site.output.demand.bind(
        name, subject(site), _matching([(matcher(site), tree.Name(name))], partial(inner, site), rest)
    )


def open_let(state: State, declarations: Sequence[Syntax]) -> list[Binding]:
    """Opens a scope with the definitions of a `let` or a `where`."""
    state.scope = state.scope.new_child()
    bindings = collect_definitions(state, declarations, is_local=True)
    state.scope.update({("value", name): binding for name, binding in bindings.items()})
    apply_fixities(state, declarations)
    infer_all(list(bindings.values()))
    state.scope = state.scope.new_child()
    return list(bindings.values())


def infer_all(bindings: Sequence[Binding]) -> None:
    """Infer definitions that are never used too, since they may decide the types of those that are."""
    for binding in bindings:
        if binding.define:
            binding.define()


def apply_fixities(state: State, declarations: Sequence[Syntax]) -> None:
    for node in (node for node in declarations if node.type == "fixity"):
        level, side = node.child_by_field_name("precedence"), _SIDES[state.text(node.children[0])]
        for operator in node.children_by_field_name("operator"):
            if binding := state.scope.get(("value", state.name(operator))):
                binding.fixity = (int(state.text(level)) if level else 9, side)


def signatures_in(state: State, declarations: Sequence[Syntax]) -> dict[str, Syntax]:
    return {
        state.name(name): state.field(node, "type")
        for node in declarations
        if node.type == "signature"
        for name in state.parts(node, "names") or [state.field(node, "name")]
    }


def collect_definitions(
    state: State,
    declarations: Sequence[Syntax],
    is_local: bool = False,
    given: Callable[[str, Variables], Type] | None = None,
) -> dict[str, Binding]:
    """The values that `declarations` define, not yet inferred.

    `given` has the types of a class's methods, and adds the type variables that they may name.
    """
    signatures, bindings = signatures_in(state, declarations), {}
    equations: dict[str, list[Row]] = {}
    strict: set[str] = set()
    bodies: dict[str, tuple[Syntax, Callable[[], Term]]] = {}
    for node in declarations:
        if node.type == "function" or (node.type == "bind" and node.child_by_field_name("name")):
            name, row = _equation_head(state, node)
            if name in equations and not row:
                raise CompileError(f"'{name}' is defined twice", state.location(node))
            equations.setdefault(name, []).append((row, node))
        elif node.type == "bind":
            whole, pattern = f"pattern {node.start_byte}", state.field(node, "pattern")
            if pattern.type == "strict" and state.children(pattern)[0].type == "variable":
                name = state.text(state.children(pattern)[0])
                strict.add(name)
                equations[name] = [([], node)]
                continue
            bodies[whole] = node, partial(translate_function, state, node, [([], node)])
            for name in _pattern_variables(state, pattern):
                bodies[name] = node, partial(_projection, state, pattern, whole, name)
            if pattern.type == "strict":
                strict.update([whole, *_pattern_variables(state, pattern)])
    for name, rows in equations.items():
        bodies[name] = rows[0][1], partial(translate_function, state, rows[0][1], rows, name)
    for name, (node, body) in bodies.items():
        binding = bindings[name] = Binding(state.unique(name) if is_local else name, location=state.place(node))
        binding.params, binding.is_strict = _parameter_names(state, equations.get(name, ())), name in strict
        signature = None if given else signatures.get(name)
        _infer_on_demand(state, binding, node, body, signature, is_local, partial(given, name) if given else None)
    return bindings


def _equation_head(state: State, node: Syntax) -> tuple[str, list[Syntax]]:
    row = state.parts(node, "patterns")
    if (name := node.child_by_field_name("name")) is not None:
        return state.name(name), row
    first = state.children(node)[0]
    if first.type != "infix":
        name_, inner = _equation_head(state, first)
        return name_, inner + row
    return state.name(state.field(first, "operator")), [state.field(first, f"{s}_operand") for s in ("left", "right")]


def _pattern_variables(state: State, node: Syntax) -> list[str]:
    if node.type == "field_pattern":
        return _pattern_variables(state, state.children(node)[-1]) if state.children(node) else []
    found = [name for part in state.children(node) for name in _pattern_variables(state, part)]
    return [state.text(node)] if node.type == "variable" else found


def _projection(state: State, pattern: Syntax, whole: str, name: str) -> Term:
    """One variable of a pattern binding. The match is made only when one of them is needed."""
    subject = use(state, state.scope["value", whole], pattern)
    state.scope = state.scope.new_child()
    matcher = translate_pattern(state, pattern, subject.type)
    part = use(state, state.scope["value", name], pattern)
    return term(part.type, lambda site: patterns.match(subject(site), [patterns.Clause(matcher(site), part(site))]))


def _infer_on_demand(
    state: State,
    binding: Binding,
    node: Syntax,
    body: Callable[[], Term],
    signature: Syntax | None,
    is_local: bool,
    given: Callable[[Variables], Type] | None,
) -> None:
    """Give `binding` the means to infer itself when it is first named, which follows their dependencies."""
    scope, home = state.scope, state.level
    variables: Variables = {}
    found: list[Term] = []

    def declared() -> Type:
        with state.nested(scope):
            if signature:
                return translate_type(state, signature, variables)
            assert given is not None
            return given(variables)

    def define() -> Term:
        if found:
            return found[0]
        outer = state.level
        with state.nested(scope.new_child()):
            state.level += 1
            if not is_local:
                state.taken = Counter()
            type_ = state.fresh()
            found.append(Term(type_, lambda *_: tree.Block([])))
            try:
                if binding.declared:
                    chosen: dict[Type, Type] = {}
                    unification.unify(type_, unification.instantiate(binding.declared(), state.level, chosen))
                    if state.scopes_variables and (signature is None or signature.type == "forall"):
                        state.scope.update({("variable", name): chosen.get(v) for name, v in variables.items()})
                found[0] = body()
                state.unify(node, found[0].type, type_)
            except CompileError as error:
                found[0] = invalid(type_, error)
        for part in unification.parts_of(type_):
            if isinstance(part, Variable) and part.level > outer:
                # The monomorphism restriction: a plain value has one numeric type, which its uses decide.
                is_restricted = part.classes and not binding.params and not binding.declared
                part.level = home if is_restricted else GENERIC
        return found[0]

    def alias() -> Binding:
        found: Binding = scope["value", state.name(state.children(state.children(node)[-1])[0])]
        return found

    binding.define = define
    if signature or given:
        binding.declared = cache(declared)
    if state.in_library and not is_local and not binding.params:
        last = state.children(state.children(node)[-1])
        binding.alias = alias if len(last) == 1 and last[0].type in ("variable", "prefix_id") else None


def _within(local: Sequence[Binding], attempt: Attempt) -> Attempt:
    return (lambda site, rest: Group(site, local).around(lambda inner: attempt(inner, rest))) if local else attempt


def _if(test: tree.Node, then: tree.Node, rest: tree.Node) -> tree.Node:
    """Tests that fall through to the same code are joined, so that it is not copied."""
    if isinstance(test, tree.Literal) and test.value is True:
        return then
    if isinstance(then, tree.If) and then.otherwise is rest:
        return tree.If(and_then(test, then.condition), then.then, rest)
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
        rest = tree.If(and_then(test, bound(arm.condition)), bound(arm.then), rest)
    return rest
