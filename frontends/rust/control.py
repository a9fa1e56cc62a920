"""Blocks, `let`, branches, loops, early exits and closures."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import zip_longest

from sutra.frontends.rust import calls, types
from sutra.frontends.rust.body import Body, Frame, Rule, Target, Typed
from sutra.frontends.rust.items import attributed
from sutra.frontends.rust.patterns import Patterns, parameter, subject_of
from sutra.frontends.rust.syntax import has_child
from sutra.frontends.rust.types import BOOL, NEVER, UNIT, Con, Ty, args_of, head
from sutra.plugin import Context, Value, aggregates, patterns, tree
from sutra.plugin.elaboration import Leave
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import ANYTHING, Bind, CaseOf, Clause


def _diverges(typed: Typed) -> bool:
    return head(typed.type) == NEVER.name


def _is_item(node: Syntax) -> bool:
    return node.type.endswith("_item") or node.type in ("use_declaration", "macro_definition", "empty_statement")


def _label(body: Body, node: Syntax) -> str | None:
    return next((body.file.text(child) for child in node.named_children if child.type == "label"), None)


@contextmanager
def _target(body: Body, node: Syntax, type_: Ty, is_loop: bool = True) -> Iterator[Target]:
    target = Target(_label(body, node), type_, is_loop)
    body.frame.targets.append(target)
    yield target
    body.frame.targets.pop()


def _block(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    if (label := _label(body, node)) is None:
        return _statements(body, node, expected)
    result = expected or body.solver.fresh()
    with _target(body, node, result, is_loop=False):
        return Typed(result, tree.Labelled(label, body.coerce(_statements(body, node, result), result).node))


def _wrapped(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    return body.infer(body.file.operands(node)[0], expected)


def _statements(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    children = [child for child, _ in attributed(body.file, node) if child.type != "label"]
    nodes: list[tree.Node] = []
    result: Ty = UNIT
    with body.nested():
        if any(_is_item(child) and child.type != "empty_statement" for child in children):
            body.scope.module = body.crate.block(body.scope.module, body.function.name, node)
        for child in children:
            if _is_item(child):
                continue
            if child.type == "let_declaration":
                with body.at(child):
                    nodes += _let(body, child)
                continue
            inner = body.file.operands(child)[0] if child.type == "expression_statement" else child
            is_last = child == children[-1] and (inner == child or not has_child(child, ";"))
            typed = body.check(inner, expected) if is_last and expected else body.infer(inner)
            nodes.append(typed.node)
            if is_last:
                return Typed(result if result == NEVER and typed.type == UNIT else typed.type, tree.Block(nodes))
            result = NEVER if _diverges(typed) else result
    return Typed(result, tree.Block([*nodes, tree.Literal(None)]))


def _let(body: Body, node: Syntax) -> list[tree.Node]:
    written, given, alternative = (node.child_by_field_name(name) for name in ("type", "value", "alternative"))
    type_ = body.scope.lower(written) if written else body.solver.fresh()
    where = body.file.field(node, "pattern")
    reader, location = Patterns(body), body.solver.location
    if given is None:
        reader.read(where, type_)
        return [tree.Let(local.name, None) for local in reader.bound.values()]
    value = body.infer(given, type_ if written else None)
    with body.at(given):
        made = body.coerce(value, type_).node
        value = Typed(type_, made, value.place if made is value.node else None)
    otherwise = body.infer(alternative).node if alternative else None
    subject, is_held = subject_of(body, value, [where])
    statements = patterns.destructure(reader.read(where, type_, is_held), subject, otherwise)
    if id(types.shallow(type_)) in body.stateful:
        statements += [_copied_once(body, name) for name in reader.bound]
    for statement in statements:
        statement.location = statement.location or location
    return statements


def _copied_once(body: Body, name: str) -> tree.Node:
    """Copies of a closure share its state here, so one that has state may only be called, or handed on once."""
    local = body.locals[name]

    def check() -> tree.Node:
        copies_allowed = 0 if local.calls else 1
        if local.uses - local.calls > copies_allowed:
            raise body.unsupported("copying a 'move' closure that changes what it captured")
        return tree.Literal(None)

    return body.later(check)


def _conditional(body: Body, node: Syntax, then: Callable[[], tree.Node]) -> Callable[[tree.Node], tree.Node]:
    """Checks a condition, and `then` with its variables in view. Gives the branch, once told the other arm."""
    steps: list[tuple[tree.Node, patterns.Pattern | None]] = []
    with body.nested():
        conditions = body.file.operands(node) if node.type == "let_chain" else [node]
        for part in conditions:
            if part.type == "let_condition":
                value, where = body.part(part, "value"), body.file.field(part, "pattern")
                subject, is_held = subject_of(body, value, [where])
                steps.append((subject, Patterns(body).read(where, value.type, is_held)))
            else:
                steps.append((body.check(part, BOOL).node, None))
        taken = then()

    def finish(otherwise: tree.Node) -> tree.Node:
        result = taken
        for value, pattern in reversed(steps):
            if pattern is None:
                result = tree.If(value, result, otherwise)
            else:
                name = tree.temporary()
                test, names = pattern.test(tree.Name(name)), pattern.bindings(tree.Name(name))
                inner = tree.Block([*(tree.Let(*pair) for pair in names.items()), result])
                result = tree.Block([tree.Let(name, value), tree.If(test, inner, otherwise) if test else inner])
        return result

    return finish


def _if(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    alternative = node.child_by_field_name("alternative")
    result = (expected or body.solver.fresh()) if alternative else UNIT
    arms = []

    def arm(syntax: Syntax) -> tree.Node:
        arms.append(body.check(syntax, result))
        return arms[-1].node

    finish = _conditional(body, body.file.field(node, "condition"), lambda: arm(body.file.field(node, "consequence")))
    branch = finish(arm(alternative) if alternative else tree.Literal(None))
    return Typed(NEVER if alternative and all(map(_diverges, arms)) else result, branch)


def clauses(body: Body, arm: Syntax, type_: Ty, is_held: bool, then: Callable[[], tree.Node]) -> list[Clause]:
    """One arm of a match. A guard is tried for each alternative in turn, so each is then a clause of its own."""
    reader = Patterns(body)
    written = body.file.items(arm)[0]
    condition = arm.child_by_field_name("condition")
    alternatives = [written]
    while condition and alternatives[0].type == "or_pattern":
        alternatives[:1] = body.file.items(alternatives[0])
    with body.nested():
        read = [reader.read(alternative, type_, is_held) for alternative in alternatives]
        if condition and reader.binds_in_alternatives:
            raise body.file.unsupported(written, "a guard on a nested '|' pattern that binds names")
        guard = body.check(condition, BOOL).node if condition else None
        result = then()
    return [Clause(pattern, result, guard, body.file.location(arm)) for pattern in read]


def _match(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    file, value, result = body.file, body.part(node, "value"), expected or body.solver.fresh()
    arms = [arm for arm in file.children(file.field(node, "body")) if arm.type == "match_arm"]
    subject, is_held = subject_of(body, value, [file.field(arm, "pattern") for arm in arms])
    outcomes: list[Typed] = []
    every: list[Clause] = []
    for arm in arms:

        def then(arm: Syntax = arm) -> tree.Node:
            outcomes.append(body.part(arm, "value", result))
            return outcomes[-1].node

        every += clauses(body, file.field(arm, "pattern"), value.type, is_held, then)
    if body.in_library and every and isinstance(last := every[-1].pattern, CaseOf):
        every[-1].pattern = _LastCase(last.name, last.payload)
    otherwise = tree.Prim(_unreachable) if body.in_library else None
    return Typed(NEVER if all(map(_diverges, outcomes)) else result, patterns.match(subject, every, otherwise))


def _unreachable(context: Context) -> Value:
    raise Leave({})


class _LastCase(CaseOf):
    """The last arm of a match that is known to be exhaustive, which needs no test at run time."""

    def check(self, subject: tree.Node) -> tree.Node:
        def is_possible(context: Context, value: Value) -> Value:
            return context.literal(aggregates.is_case(context, value, self.name).constant is not False)

        return tree.Prim(is_possible, [subject])


def _loop(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    with _target(body, node, expected or body.solver.fresh()) as target:
        loop = tree.Loop(None, body.part(node, "body", UNIT).node, label=target.label)
    return Typed(target.type if target.is_left else NEVER, loop)


def _while(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    condition = body.file.field(node, "condition")
    with _target(body, node, UNIT) as target:
        if condition.type in ("let_condition", "let_chain"):
            tick = _conditional(body, condition, lambda: body.part(node, "body", UNIT).node)(tree.Break())
            return Typed(UNIT, tree.Loop(None, tick, label=target.label))
        test = body.check(condition, BOOL).node
        return Typed(UNIT, tree.Loop(test, body.part(node, "body", UNIT).node, label=target.label))


def _for(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    """Over the prelude's protocol for iterators: see `Iterator::__step`."""
    source, name = body.part(node, "value"), tree.temporary()
    body.known(source)
    start = calls.call_trait(body, "IntoIterator", "into_iter", source)
    iterator = Typed(body.solver.known(start.type), tree.Name(name), lambda: tree.Borrow(name))
    more = calls.call_trait(body, "Iterator", "__more", iterator)
    step = calls.call_trait(body, "Iterator", "__step", iterator.borrowed())
    with body.nested(), _target(body, node, UNIT) as target:
        item = Patterns(body).read(body.file.field(node, "pattern"), body.solver.known(args_of(step.type)[0]))
        cases = [Clause(CaseOf("Yield", [item]), body.part(node, "body", UNIT).node)]
    cases += [Clause(CaseOf("Done"), tree.Break()), Clause(ANYTHING, tree.Literal(None))]
    loop = tree.Loop(more.node, patterns.match(step.node, cases), label=target.label)
    return Typed(UNIT, tree.Block([tree.Let(name, start.node), loop]))


def _break(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    word, *given = body.file.split_break(node) or (node, *body.file.operands(node))
    label = _label(body, word)
    target = next((t for t in reversed(body.frame.targets) if (t.label == label if label else t.is_loop)), None)
    if target is None:
        raise body.error(f"there is no label {label} around this" if label else "there is no loop around this")
    if node.type == "continue_expression":
        return Typed(NEVER, tree.Continue(label))
    target.is_left = True
    value = body.check(given[0], target.type) if given else body.coerce(Typed(UNIT, tree.Literal(None)), target.type)
    return Typed(NEVER, tree.Break(label, value.node))


def _return(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    given = body.file.operands(node)
    return Typed(NEVER, tree.Return(body.check(given[0], body.frame.result).node if given else None))


def _try(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    value = body.known(body.infer(body.file.operands(node)[0]))
    name = tree.temporary()
    solver = body.solver
    if head(value.type) not in ("std::Option", "std::Result"):
        raise body.unsupported(f"'?' on {value.type}")
    adt, (item, *error) = body.crate.adts[head(value.type)], args_of(value.type)
    outer = Con(adt.key, tuple(solver.fresh() for _ in args_of(value.type)))
    solver.unify(body.frame.result, outer)
    good, bad = ("Ok", "Err") if error else ("Some", "None")
    payload = []
    if error:
        converted = calls.call_trait(body, "From", "from", Typed(error[0], tree.Name(name)))
        payload.append(body.coerce(converted, outer.args[1]).node)
        solver.guesses.append((error[0], outer.args[1]))
    leave = tree.Return(calls.constructor(body, adt.variants[bad], outer).apply(payload))
    cases = [
        Clause(CaseOf(good, [Bind(name)]), tree.Name(name)),
        Clause(_LastCase(bad, [Bind(name)] if error else []), leave),
    ]
    return Typed(item, patterns.match(value.node, cases))


def _closure(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    file, solver, outer = body.file, body.solver, body.frame
    written = file.items(file.field(node, "parameters"))
    *hints, result = args_of(expected) if expected and head(expected) == "fn" else [solver.fresh()]
    if annotation := node.child_by_field_name("return_type"):
        solver.unify(result, body.scope.lower(annotation))
    names, params, prologue = [], [], []
    visible = {local.name: local for local in body.locals.values()}
    with body.nested():
        for param, hint in zip_longest(written, hints[: len(written)]):
            type_ = hint or solver.fresh()
            params.append(type_)
            if param.type == "parameter":
                solver.unify(type_, body.scope.lower(file.field(param, "type")))
                param = file.field(param, "pattern")
            name, statements = parameter(body, param, type_)
            names.append(tree.Param(name))
            prologue += statements
        body.frame = Frame(result)
        before = {local: (local.uses, local.mutations) for local in visible.values()}
        value = body.part(node, "body", result).node
        body.frame = outer
    function = tree.Function("", names, tree.Block([*prologue, value]))
    type_ = Con("fn", (*params, result))
    if not has_child(node, "move"):
        return Typed(type_, function)
    if any(local.mutations > mutations for local, (_, mutations) in before.items()):
        body.stateful[id(type_)] = type_
    copies = [tree.Let(local.name, tree.Name(local.name)) for local, (uses, _) in before.items() if local.uses > uses]
    return Typed(type_, tree.Block([*copies, function]))


RULES: dict[str, Rule] = {
    "block": _block,
    "unsafe_block": _wrapped,
    "const_block": _wrapped,
    "parenthesized_expression": _wrapped,
    "else_clause": _wrapped,
    "if_expression": _if,
    "match_expression": _match,
    "loop_expression": _loop,
    "while_expression": _while,
    "for_expression": _for,
    "break_expression": _break,
    "continue_expression": _break,
    "return_expression": _return,
    "try_expression": _try,
    "closure_expression": _closure,
}
