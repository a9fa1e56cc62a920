"""Blocks, declarations, and the statements other than loops and their jumps."""

from __future__ import annotations

import re
from collections.abc import Sequence

from sutra.frontends.typescript import primitives
from sutra.frontends.typescript.assignments import assign, declare, destructure
from sutra.frontends.typescript.chains import translate_tested
from sutra.frontends.typescript.expressions import translate_condition
from sutra.frontends.typescript.functions import translate_function, translate_result
from sutra.frontends.typescript.nodes import binary, undefined
from sutra.frontends.typescript.state import BREAK, Rule, State
from sutra.frontends.typescript.syntax import SCOPES, bound_names, descendants
from sutra.plugin import exceptions, patterns, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.operators import or_else
from sutra.plugin.patterns import Bind, CaseOf, Clause
from sutra.plugin.scopes import uses
from sutra.plugin.trees import evaluate_once

_JUMPS = ("break_statement", "continue_statement", "return_statement")
NO_VALUE = tree.Literal(None)


def _is_tested(state: State, name: str, declaration: Syntax) -> bool:
    """Whether the code after a variable's declaration seems to ask if it is undefined."""
    name = re.escape(name)
    test = rf"(!|typeof ){name}\b|if \({name}\)|\b{name} *([!=]==? *(undefined|null)|\?|&&|\|\|)"
    return bool(re.search(test, state.text_between(declaration.end_byte, declaration.end_byte + 400)))


def translate_declaration(state: State, node: Syntax) -> list[tree.Node]:
    """`const`, `let` or `var`."""
    keyword = node.children[0].type
    return [statement for each in state.children(node) for statement in _declarator(state, each, keyword)]


def _declarator(state: State, node: Syntax, keyword: str) -> list[tree.Node]:
    pattern, value = state.field(node, "name"), node.child_by_field_name("value")
    name = state.text(pattern)
    if keyword == "var":  # the function has declared it already
        return destructure(state, pattern, state.translate(value), assign) if value else []
    if value is None:
        return destructure(state, pattern, undefined(), declare)
    if keyword == "const" and value.type == "arrow_function":
        function = translate_function(state, value, name)
        return [tree.LetFunctions([function]) if name in uses(function).free else declare(state, pattern, function)]
    if not state.is_prelude and _is_tested(state, name, node):
        return destructure(state, pattern, translate_tested(state, value), declare)
    return destructure(state, pattern, state.translate(value), declare)


def _block(state: State, nodes: Sequence[Syntax]) -> tree.Node:
    declarations = [each for each in nodes if each.type in ("lexical_declaration", "function_declaration")]
    names = {name for each in declarations for name in bound_names(state, each)}
    with state.scope(names):
        written = [each for each in nodes if each.type == "function_declaration"]
        functions = [translate_function(state, each, state.text(state.field(each, "name"))) for each in written]
        statements: list[tree.Node] = []
        for node in nodes:
            if node.type in ("lexical_declaration", "variable_declaration"):
                statements += translate_declaration(state, node)
            elif node.type != "function_declaration":
                statements.append(state.translate(node))
    if functions:
        _hoist(functions, statements)
    return tree.Block([*_declare_early(statements, names), NO_VALUE])


def _hoist(functions: Sequence[tree.Function], statements: list[tree.Node]) -> None:
    """Declare a block's functions just before the first statement that uses one."""
    names = {function.name for function in functions}
    for position, statement in enumerate(statements):
        if not names.isdisjoint(uses(statement).free):
            statements.insert(position, tree.LetFunctions(functions))
            return


def _declare_early(statements: Sequence[tree.Node], pending: set[str]) -> list[tree.Node]:
    """A variable that is captured before its declaration gets its cell there, and the declaration assigns it."""
    found: list[tree.Node] = []
    early: set[str] = set()
    for each in statements:
        if pending:
            needed = pending & uses(each).free.keys()
            found += [tree.Let(name, None) for name in sorted(needed)]
            early |= needed
            pending = pending - needed
        found.append(each)
        if isinstance(each, tree.Let | tree.LetFunctions):
            names = [each.name] if isinstance(each, tree.Let) else [function.name for function in each.functions]
            pending = pending.difference(names)
            if names[0] in early:
                value = each.value if isinstance(each, tree.Let) else tree.Block([each, tree.Name(names[0])])
                found[-1] = tree.Assign(names[0], value or undefined(), location=each.location)
    return found


def _statement_block(state: State, node: Syntax) -> tree.Node:
    return _block(state, state.children(node))


def _variable_declaration(state: State, node: Syntax) -> tree.Node:
    return _block(state, [node])


def _expression_statement(state: State, node: Syntax) -> tree.Node:
    return tree.Block([state.translate(state.children(node)[0]), NO_VALUE])


def _empty_statement(state: State, node: Syntax) -> tree.Node:
    return tree.Literal(None)


def _class_declaration(state: State, node: Syntax) -> tree.Node:
    raise state.unsupported(node, "a class or an enum inside a function", "move it to the top level")


def _generator_function_declaration(state: State, node: Syntax) -> tree.Node:
    raise state.unsupported(node, "a generator")


def _if_statement(state: State, node: Syntax) -> tree.Node:
    condition = translate_condition(state, state.field(node, "condition"))
    then, otherwise = state.translate_field(node, "consequence"), node.child_by_field_name("alternative")
    return tree.If(condition, then, state.translate(state.children(otherwise)[0]) if otherwise else None)


def _return_statement(state: State, node: Syntax) -> tree.Node:
    return tree.Return(translate_result(state, inner[0]) if (inner := state.children(node)) else undefined())


def _throw_statement(state: State, node: Syntax) -> tree.Node:
    (value,) = state.children(node)
    thrown, written = state.translate(value), " ".join(state.text(value).split()).removeprefix("new ")
    # An error whose message cannot be built is still an error.
    return tree.Fail(written) if uses(thrown).invalid else tree.with_key(primitives.throw, thrown, written)


def _ends_in_jump(state: State, nodes: Sequence[Syntax]) -> bool:
    if nodes and nodes[-1].type == "statement_block":
        return _ends_in_jump(state, state.children(nodes[-1]))
    return bool(nodes) and nodes[-1].type in (*_JUMPS, "throw_statement")


def _switch_arms(state: State, cases: Sequence[Syntax]) -> list[tuple[list[Syntax | None], list[Syntax]]]:
    """The values of each arm, with None for `default`, and its code. That includes what it falls through into."""
    bodies = [[each for each in case.children_by_field_name("body") if not each.is_extra] for case in cases]
    arms, tests = [], []
    for position, case in enumerate(cases):
        tests.append(case.child_by_field_name("value"))
        if bodies[position] or position == len(cases) - 1:
            body: list[Syntax] = []
            for following in bodies[position:]:
                if not _ends_in_jump(state, body):
                    body += following
            arms.append((tests, body))
            tests = []
    return arms


def _switch_statement(state: State, node: Syntax) -> tree.Node:
    """A chain of ifs."""
    arms = _switch_arms(state, state.children(state.field(node, "body")))
    subject = tree.Name(tree.temporary())
    with state.scope():
        state.locals[BREAK] = label = tree.temporary()
        result = next((_block(state, body) for written, body in arms if None in written), NO_VALUE)
        for written, body in reversed(arms):
            if equals := [binary("===", subject, state.translate(each)) for each in written if each]:
                test = equals.pop()
                for each in reversed(equals):
                    test = or_else(each, test)
                result = tree.If(test, _block(state, body), result)
    value = translate_tested(state, state.field(node, "value"))
    return tree.Block([tree.Let(subject.name, value), tree.Labelled(label, result)])


def _try_statement(state: State, node: Syntax) -> tree.Node:
    result = state.translate_field(node, "body")
    if handler := node.child_by_field_name("handler"):
        pattern, caught = handler.child_by_field_name("parameter"), tree.temporary()
        with state.scope(bound_names(state, pattern) if pattern else []):
            bind = destructure(state, pattern, tree.Name(caught), declare) if pattern else []
            body = tree.Block([*bind, state.translate_field(handler, "body")])
        result = patterns.match(tree.Try(result), [Clause(_thrown(caught), body)], NO_VALUE)
    if (finalizer := node.child_by_field_name("finalizer")) is None:
        return result
    if any(each.type in _JUMPS for each in descendants(node, SCOPES)):
        raise state.unsupported(finalizer, "'finally' with a 'return', 'break' or 'continue'")
    caught = tree.temporary()
    again = Clause(_thrown(caught), tree.with_key(primitives.throw, tree.Name(caught), "an exception was not caught"))
    last = state.translate_field(finalizer, "body")
    return evaluate_once(
        [tree.Try(result)], lambda outcome: tree.Block([last, patterns.match(outcome, [again], NO_VALUE)])
    )


def _thrown(name: str) -> patterns.Pattern:
    return CaseOf(exceptions.THROWN.name, [CaseOf(primitives.THROWN.name, [Bind(name)])])


RULES: dict[str, Rule] = {
    "statement_block": _statement_block,
    "variable_declaration": _variable_declaration,
    "expression_statement": _expression_statement,
    "empty_statement": _empty_statement,
    "interface_declaration": _empty_statement,
    "type_alias_declaration": _empty_statement,
    "function_signature": _empty_statement,
    "class_declaration": _class_declaration,
    "enum_declaration": _class_declaration,
    "class": _class_declaration,
    "generator_function_declaration": _generator_function_declaration,
    "if_statement": _if_statement,
    "return_statement": _return_statement,
    "throw_statement": _throw_statement,
    "switch_statement": _switch_statement,
    "try_statement": _try_statement,
}
