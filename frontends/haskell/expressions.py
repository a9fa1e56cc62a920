"""The rules for expressions."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Sequence
from functools import partial

from sutra.frontends.haskell import primitives, types
from sutra.frontends.haskell.annotations import translate_type
from sutra.frontends.haskell.bindings import open_let, translate_cases, translate_function, translate_guards
from sutra.frontends.haskell.constants import translate_literal
from sutra.frontends.haskell.distributions import delay_choice
from sutra.frontends.haskell.model import Binding, Site, Term, saturated, term
from sutra.frontends.haskell.monomorphise import let
from sutra.frontends.haskell.names import apply, call_prelude, look_up, use, variable
from sutra.frontends.haskell.operators import flatten_chain, infix_operator
from sutra.frontends.haskell.patterns import translate_pattern
from sutra.frontends.haskell.state import Rule, State
from sutra.plugin import CompileError, aggregates, limits, lists, patterns, precedence, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.primitives import Primitive
from sutra.plugin.unification import arrow

_NEGATION = 6


def _name(state: State, node: Syntax) -> Term:
    return use(state, look_up(state, "value", node), node)


def _parens(state: State, node: Syntax) -> Term:
    return state.expression(state.children(node)[0])


def _annotated(state: State, node: Syntax) -> Term:
    declared = unification.instantiate(translate_type(state, state.field(node, "type"), {}), state.level, {})
    return state.typed(state.field(node, "expression"), declared)


def _apply(state: State, node: Syntax) -> Term:
    function, argument = state.children(node)
    if argument.type == "type_application":
        raise state.unsupported(argument)
    return apply(state, argument, state.expression(function), state.expression(argument))


def _infix(state: State, node: Syntax) -> Term:
    def item(kind: str, part: Syntax) -> Term | precedence.Operator[Term]:
        if kind == "minus":
            return precedence.Operator("-", _NEGATION, "prefix", partial(call_prelude, state, "negate", part))
        return (
            state.expression(part) if kind == "operand" else infix_operator(state, part, partial(_binary, state, part))
        )

    chain = list(flatten_chain(state, node))
    if len(chain) > limits.EXPRESSION_DEPTH * 2:
        raise state.unsupported(node, f"a chain of over {limits.EXPRESSION_DEPTH:,} operators")
    if (last := chain[-1][1]).type != "signature":
        return precedence.regroup([item(*each) for each in chain])
    whole = precedence.regroup(
        [item(*each) for each in (*chain[:-1], *flatten_chain(state, state.field(last, "expression")))]
    )
    declared = unification.instantiate(translate_type(state, state.field(last, "type"), {}), state.level, {})
    state.unify(node, whole.type, declared)
    return whole


def _negation(state: State, node: Syntax) -> Term:
    number = node.child_by_field_name("number")
    return call_prelude(state, "negate", node, translate_literal(state, number)) if number else _infix(state, node)


def _binary(state: State, node: Syntax, left: Term, right: Term) -> Term:
    """`$` and `.` are spelt out, so that the functions they join are called directly."""
    binding = look_up(state, "value", node)
    if binding is state.output.prelude["value", "$"]:
        return apply(state, node, left, right)
    if binding is state.output.prelude["value", "."]:
        type_ = apply(state, node, use(state, binding, node), left, right).type
        return Term(type_, lambda site, more: saturated(1, lambda x: left.code(site, [right.code(site, [x])]), more))
    return apply(state, node, use(state, binding, node), left, right)


def _left_section(state: State, node: Syntax) -> Term:
    operand = state.expression(state.field(node, "left_operand"))
    return _section(state, node, operand, partial(_binary, state, state.field(node, "operator")))


def _right_section(state: State, node: Syntax) -> Term:
    operator, operand = state.children(node)
    return _section(state, node, state.expression(operand), lambda given, other: _binary(state, operator, other, given))


def _section(state: State, node: Syntax, operand: Term, combine: Callable[[Term, Term], Term]) -> Term:
    given = Binding(tree.temporary(), define=lambda: operand, location=state.place(node))
    return let([given], _abstract(state, node, partial(combine, use(state, given, node))))


def _abstract(state: State, node: Syntax, body: Callable[[Term], Term]) -> Term:
    parameter = variable(tree.temporary(), state.fresh())
    result = body(use(state, parameter, node))
    params = [tree.Param(parameter.name)]
    return term(arrow(parameter.type, result.type), lambda site: tree.Function("", params, result(site)))


def _lambda(state: State, node: Syntax) -> Term:
    return translate_function(state, node, [(state.parts(node, "patterns"), node)])


def _alternatives(state: State, node: Syntax) -> list[tuple[Sequence[Syntax], Syntax]]:
    return [([state.field(each, "pattern")], each) for each in state.parts(node, "alternatives")]


def _lambda_case(state: State, node: Syntax) -> Term:
    return translate_function(state, node, _alternatives(state, node))


def _case(state: State, node: Syntax) -> Term:
    subject, name = state.expression(state.children(node)[0]), tree.temporary()
    result = translate_cases(state, [name], [subject.type], _alternatives(state, node), "")

    def make(site: Site) -> tree.Node:
        return tree.Block([site.output.demand.bind(name, subject(site), result(site))], location=state.place(node))

    return term(result.type, make)


def _multi_way_if(state: State, node: Syntax) -> Term:
    return translate_cases(state, [], [], [([], node)], "")


def _conditional(state: State, node: Syntax) -> Term:
    test = state.typed(state.field(node, "if"), types.BOOL())
    then = state.expression(state.field(node, "then"))
    otherwise = state.typed(state.field(node, "else"), then.type)

    def make(site: Site) -> tree.Node:
        return delay_choice(tree.If(test(site), then(site), otherwise(site)), site.ground(then.type))

    return term(then.type, make)


def _let_in(state: State, node: Syntax) -> Term:
    return let(open_let(state, state.parts(node, "binds")), state.expression(state.field(node, "expression")))


def _tuple(state: State, node: Syntax) -> Term:
    commas = [child.start_byte for child in node.children if child.type == ","]
    written = state.children(node)
    items = {bisect(commas, item.start_byte): state.expression(item) for item in written}
    return _tuple_section(state, node, [items.get(position) for position in range(len(commas) + 1 if commas else 0)])


def _tuple_section(state: State, node: Syntax, slots: Sequence[Term | None]) -> Term:
    """A function of the items that are left out, if any are."""
    items = list(filter(None, slots))
    if len(items) < len(slots):
        gap = slots.index(None)
        return _abstract(state, node, lambda item: _tuple_section(state, node, [*slots[:gap], item, *slots[gap + 1 :]]))
    return term(types.tuple_type([item.type for item in items]), partial(_gather, aggregates.make_tuple, items))


def _list(state: State, node: Syntax) -> Term:
    element = state.fresh()
    items = [state.typed(item, element) for item in state.children(node)]
    return term(types.applied(types.LIST, element), partial(_gather, lists.make, items))


def _arithmetic_sequence(state: State, node: Syntax) -> Term:
    fields = {"From": "from", "Then": "step", "To": "to"}
    given = {word: part for word, field in fields.items() if (part := node.child_by_field_name(field))}
    return call_prelude(state, "enum" + "".join(given), node, *map(state.expression, given.values()))


def _list_comprehension(state: State, node: Syntax) -> Term:
    qualifiers = node.children_by_field_name("qualifiers")
    if len(qualifiers) > 1:
        raise state.unsupported(node, "a parallel list comprehension")
    return _comprehension(state, state.field(node, "expression"), state.children(qualifiers[0]))


def _comprehension(state: State, item: Syntax, qualifiers: Sequence[Syntax]) -> Term:
    if qualifiers[0].type != "generator":
        return _qualifiers_then(state, item, qualifiers, _empty_list(state), as_list=True)
    first, others = qualifiers[0], qualifiers[1:]
    pattern = state.field(first, "pattern")
    items = state.expression(state.field(first, "expression"))
    if any(each.type == "generator" for each in others):
        name, skip = "concatMap_", _empty_list(state)
    elif others or not _always_matches(state, pattern):
        name, skip = "mapMaybe_", call_prelude(state, "Nothing", item)
    else:
        return call_prelude(
            state, "map", first, _pattern_lambda(state, pattern, partial(state.expression, item), None), items
        )
    body = partial(_qualifiers_then, state, item, others, skip, as_list=name == "concatMap_")
    return call_prelude(state, name, first, _pattern_lambda(state, pattern, body, skip), items)


def _empty_list(state: State) -> Term:
    return term(types.applied(types.LIST, state.fresh()), partial(_gather, lists.make, []))


def _qualifiers_then(state: State, item: Syntax, qualifiers: Sequence[Syntax], skip: Term, as_list: bool) -> Term:
    """The conditions and `let`s up to the next generator, and what follows them."""
    count = next((i for i, each in enumerate(qualifiers) if each.type == "generator"), len(qualifiers))

    def body() -> Term:
        if qualifiers[count:]:
            found = _comprehension(state, item, qualifiers[count:])
        else:
            found = call_prelude(state, "single_" if as_list else "Just", item, state.expression(item))
        state.unify(item, found.type, skip.type)
        return found

    attempt = translate_guards(state, qualifiers[:count], body)
    return term(skip.type, lambda site: attempt(site, skip(site)))


def _always_matches(state: State, node: Syntax) -> bool:
    if node.type == "constructor":
        known = look_up(state, "value", node).constructor
        return known is not None and len(known.owner.constructors) == 1
    simple = node.type in ("variable", "wildcard", "tuple", "unit", "parens", "strict", "as", "apply")
    return simple and all(_always_matches(state, part) for part in state.children(node))


def _pattern_lambda(state: State, pattern: Syntax, body: Callable[[], Term], otherwise: Term | None) -> Term:
    """`\\pattern -> body`, or `otherwise` where it does not match."""

    def matching(subject: Term) -> Term:
        with state.nested():
            matcher, result = translate_pattern(state, pattern, subject.type), body()
        if otherwise:
            state.unify(pattern, otherwise.type, result.type)

        def make(site: Site) -> tree.Node:
            clause = patterns.Clause(matcher(site), result(site))
            return patterns.match(subject(site), [clause], otherwise(site) if otherwise else None)

        return term(result.type, make)

    return _abstract(state, pattern, matching)


def _do(state: State, node: Syntax) -> Term:
    return _do_statements(state, state.children(node))


def _do_statements(state: State, statements: Sequence[Syntax]) -> Term:
    first, rest = statements[0], partial(_do_statements, state, statements[1:])
    if len(statements) == 1 or first.type not in ("let", "bind", "exp"):
        return state.expression(first)
    if first.type == "let":
        return let(open_let(state, state.parts(first, "binds")), rest())
    if first.type == "exp":
        return call_prelude(state, ">>=", first, state.expression(first), _abstract(state, first, lambda _: rest()))
    action = state.expression(state.field(first, "expression"))
    pattern = state.field(first, "pattern")
    failure = None if _always_matches(state, pattern) else call_prelude(state, "mismatch_", pattern)
    return call_prelude(state, ">>=", first, action, _pattern_lambda(state, pattern, rest, failure))


def _record(state: State, node: Syntax) -> Term:
    subject, *written = state.children(node)
    named = [field for field in written if state.text(field) != ".."]
    fields = {state.name(state.children(field)[0]): state.children(field)[-1] for field in named}
    values = {
        name: _name(state, part) if part.type == "field_name" else state.expression(part)
        for name, part in fields.items()
    }
    if subject.type != "constructor":
        return _record_update(state, node, state.expression(subject), values)
    binding: Binding = look_up(state, "value", subject)
    if named != written:
        values = {name: use(state, state.scope["value", name], node) for name in binding.fields} | values
    if set(binding.fields) != set(values):
        raise state.unsupported(node, f"building {binding.name} without exactly its fields")
    return apply(state, node, use(state, binding, subject), *(values[name] for name in binding.fields))


def _record_update(state: State, node: Syntax, record: Term, values: dict[str, Term]) -> Term:
    """A match on each constructor that has the fields, which builds it again."""
    known = [found for (space, _), found in state.scope.items() if space == "value" and found.constructor]
    owners = [binding for binding in known if values.keys() <= set(binding.fields)]
    if not owners or not values:
        raise CompileError(f"no constructor has the fields {', '.join(values)}", state.location(node))
    result, rows = state.fresh(), []
    for owner in owners:
        parameters, whole = unification.parameters_of(use(state, owner, node).type)
        state.unify(node, record.type, whole)
        old = [variable(tree.temporary(), type_) for _, type_ in parameters]
        parts = [values.get(name) or use(state, kept, node) for name, kept in zip(owner.fields, old, strict=True)]
        new = apply(state, node, use(state, owner, node), *parts)
        state.unify(node, new.type, result)
        rows.append((primitives.constructor_pattern(owner.constructor, [patterns.Bind(v.name) for v in old]), new))
    return term(result, lambda site: patterns.match(record(site), [patterns.Clause(p, new(site)) for p, new in rows]))


def _gather(make: Primitive, items: Sequence[Term], site: Site) -> tree.Node:
    return primitives.holding(make, *(item(site) for item in items))


RULES: dict[str, Rule] = {
    "variable": _name,
    "constructor": _name,
    "qualified": _name,
    "prefix_id": _name,
    "literal": translate_literal,
    "parens": _parens,
    "exp": _parens,
    "signature": _annotated,
    "apply": _apply,
    "infix": _infix,
    "negation": _negation,
    "left_section": _left_section,
    "right_section": _right_section,
    "lambda": _lambda,
    "lambda_case": _lambda_case,
    "case": _case,
    "multi_way_if": _multi_way_if,
    "conditional": _conditional,
    "let_in": _let_in,
    "tuple": _tuple,
    "unit": _tuple,
    "prefix_tuple": _tuple,
    "list": _list,
    "arithmetic_sequence": _arithmetic_sequence,
    "list_comprehension": _list_comprehension,
    "do": _do,
    "record": _record,
}
