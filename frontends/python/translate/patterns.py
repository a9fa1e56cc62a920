"""`match`. A pattern is a test that assigns its names as it goes, and the types prune those that cannot hold."""

from __future__ import annotations

import ast
from collections.abc import Callable, Sequence

from sutra.frontends.python.model import Class
from sutra.frontends.python.semantics import calls, comparing, iteration, sequences
from sutra.frontends.python.translate.expressions import literal
from sutra.frontends.python.translate.loops import condition
from sutra.frontends.python.translate.state import State, class_node, prim
from sutra.frontends.python.translate.targets import held
from sutra.plugin import aggregates, lists, tree

_MATCH_THEMSELVES = ("bool", "dict", "float", "frozenset", "int", "list", "set", "str", "tuple")


def _all(tests: Sequence[tree.Node]) -> tree.Node:
    result: tree.Node = tree.Literal(True)
    for test in reversed(tests):
        result = tree.If(test, result, tree.Literal(False))
    return result


def _prelude(name: str, *arguments: tree.Node) -> tree.Node:
    return prim(calls.call, tree.Name(name, library=True), prim(lists.make_items, *arguments))


def _with(value: tree.Node, test: Callable[[tree.Node], tree.Node]) -> tree.Node:
    made: list[tree.Node] = []
    name = held(value, made)
    return tree.Block([*made, test(name)])


def _captured(state: State, node: ast.pattern, name: str | None, value: tree.Node) -> tree.Node:
    return tree.Block([*([state.assign(node, name, value)] if name else []), tree.Literal(True)])


def _matches(state: State, node: ast.pattern, value: tree.Node) -> tree.Node:
    return _with(value, lambda subject: _test(state, node, subject))


def _test(state: State, node: ast.pattern, subject: tree.Node) -> tree.Node:
    match node:
        case ast.MatchValue():
            return prim(comparing.equal, subject, state.expression(node.value))
        case ast.MatchSingleton():
            return prim(comparing.identical, subject, literal(state, node, node.value))
        case ast.MatchAs():
            inner = [_test(state, node.pattern, subject)] if node.pattern else []
            return _all([*inner, _captured(state, node, node.name, subject)])
        case ast.MatchStar():
            return _captured(state, node, node.name, subject)
        case ast.MatchOr():
            result: tree.Node = tree.Literal(False)
            for option in reversed(node.patterns):
                result = tree.If(_test(state, option, subject), tree.Literal(True), result)
            return result
        case ast.MatchSequence():
            return _sequence(state, node, subject)
        case ast.MatchMapping():
            return _mapping(state, node, subject)
    assert isinstance(node, ast.MatchClass)
    return _instance(state, node, subject)


def _sequence(state: State, node: ast.MatchSequence, subject: tree.Node) -> tree.Node:
    count = len(node.patterns)
    star = next((n for n, each in enumerate(node.patterns) if isinstance(each, ast.MatchStar)), None)
    fits = _prelude("_fits", subject, tree.Literal(count - (star is not None)), tree.Literal(star is not None))

    def items(parts: tree.Node) -> tree.Node:
        return _all([_matches(state, p, prim(aggregates.item, parts, position=n)) for n, p in enumerate(node.patterns)])

    return _all([fits, _with(prim(iteration.unpacked, subject, count=count, star=star), items)])


def _mapping(state: State, node: ast.MatchMapping, subject: tree.Node) -> tree.Node:
    tests = [prim(calls.is_instance, subject, class_node(state.world.rules.classes["dict"]))]
    for key, pattern in zip(node.keys, node.patterns, strict=True):
        tests.append(prim(sequences.contains, state.expression(key), subject))
        tests.append(_matches(state, pattern, prim(sequences.get, subject, state.expression(key))))
    rest = _prelude("_without_keys", subject, *map(state.expression, node.keys))
    return _all([*tests, _captured(state, node, node.rest, rest)])


def _instance(state: State, node: ast.MatchClass, subject: tree.Node) -> tree.Node:
    if not isinstance(class_ := state.resolved(node.cls), Class):
        raise state.unsupported(node, "a pattern whose class is chosen at run time")
    tests = [prim(calls.is_instance, subject, class_node(class_))]
    pairs = list(zip(node.kwd_attrs, node.kwd_patterns, strict=True))
    if class_.key in _MATCH_THEMSELVES and len(node.patterns) == 1:
        tests.append(_test(state, node.patterns[0], subject))
    else:
        fields = next((each.match_args for each in class_.ancestry() if each.match_args is not None), ())
        if len(node.patterns) > len(fields):
            raise state.error(
                node, f"{class_.name}() takes {len(fields)} patterns by position, not {len(node.patterns)}"
            )
        pairs = [*zip(fields, node.patterns, strict=False), *pairs]
    return _all([*tests, *(_matches(state, each, prim(calls.get, subject, name=name)) for name, each in pairs)])


def match(state: State, node: ast.Match) -> list[tree.Node]:
    made: list[tree.Node] = []
    subject = held(state.expression(node.subject), made)
    result: tree.Node = tree.Literal(None)
    for case in reversed(node.cases):
        tests = [_test(state, case.pattern, subject), *([condition(state, case.guard)] if case.guard else [])]
        result = tree.If(_all(tests), state.block(case.body), result)
    return [tree.Block([*made, result])]
