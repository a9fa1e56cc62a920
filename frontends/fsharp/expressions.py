"""Control flow, functions, and the bodies of comprehensions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from sutra.frontends.fsharp import errors, formats, literals, numbers, primitives
from sutra.frontends.fsharp.annotations import annotated, literal_type
from sutra.frontends.fsharp.calls import translate_condition
from sutra.frontends.fsharp.model import BUILT_IN, Annotation, Binding, Role, UnionCase, is_kind, local_name
from sutra.frontends.fsharp.patterns import Bound, destructure, exception_classes, translate_pattern
from sutra.frontends.fsharp.references import Make, call_prelude
from sutra.frontends.fsharp.state import Rule, State
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, Value, aggregates, handlers, lists, patterns, tree, trees, unsupported
from sutra.plugin.operators import and_then

_CONTROL = ("let", "if", "match", "for", "while", "yield", "yield!", "range", "try", "do")


@dataclass(frozen=True)
class _Sink:
    """Where a comprehension's items go. Its statements give a bool: whether more items are wanted."""

    give: Callable[[tree.Node], tree.Node]
    give_all: Callable[[tree.Node], tree.Node]
    is_lazy: bool
    is_explicit: bool
    """It says `yield`, so that a bare value is not an item."""


def _nested_statements(form: Form) -> Iterator[Form]:
    """The statements of a comprehension, through its branches and loops."""
    yield form
    match form.kind:
        case "block":
            inner = form.parts
        case "if" | "match":
            inner = form.parts[1:]
        case "rule":
            inner = form.parts[1:2]
        case "for" | "while" | "brackets":
            inner = form.parts[-1:]
        case _:
            return
    for part in inner:
        yield from _nested_statements(part)


def active_names(binding: Binding) -> Bound:
    """The patterns that a function named `(|A|B|)` defines."""
    assert binding.form is not None
    name = binding.form.text
    options = name.strip("|").split("|") if name[0] == "|" and name[1:2].isalpha() else []
    return {("pattern", option): binding for option in options if option != "_"}


def _statement(state: State, form: Form, sink: _Sink | None) -> tree.Node:
    """An expression, or a statement of a comprehension if there is a `sink`."""
    return state.translate_by(partial(_produce, sink=sink), form) if sink else state.expression(form)


def _produce(state: State, form: Form, sink: _Sink) -> tree.Node:
    if form.kind in _PASS_ON_SINK:
        return _PASS_ON_SINK[form.kind](state, form, sink)
    if form.kind == "brackets" and any(part.kind.startswith("yield") for part in _nested_statements(form)):
        return _brackets(state, form, sink)
    if form.kind in ("yield", "yield!"):
        return (sink.give if form.kind == "yield" else sink.give_all)(state.expression(form.parts[0]))
    if form.kind == "range":
        return sink.give_all(call_prelude(state, "rangeSeq" if sink.is_lazy else "range", *_range_bounds(state, form)))

    def give(value: tree.Node) -> tree.Node:
        dropped = tree.Invalid(unsupported("a value without 'yield' beside one with it", form.location))
        is_unit = tree.with_key(is_kind, value, f"{BUILT_IN}unit")
        return tree.If(is_unit, tree.Literal(True), dropped if sink.is_explicit else sink.give(value))

    return trees.evaluate_once([state.expression(form)], give)


def _literal(state: State, form: Form) -> tree.Node:
    return literals.literal(form)


def _brackets(state: State, form: Form, sink: _Sink | None = None) -> tree.Node:
    return _statement(state, form.parts[0], sink)


def _assert(state: State, form: Form) -> tree.Node:
    """It runs only in a build that defines DEBUG, which `dotnet fsi` does not."""
    return tree.Literal(None)


def _typed(state: State, form: Form) -> tree.Node:
    return annotated(state.expression(form.parts[0]), Annotation.of(form.parts[1], state.names))


def _tuple(state: State, form: Form) -> tree.Node:
    return tree.Prim(aggregates.make_tuple, list(map(state.expression, form.parts)))


def _block(state: State, form: Form, sink: _Sink | None = None) -> tree.Node:
    groups: list[list[tree.Node]] = [[]]
    for part in form.parts:
        groups[-1] += _let(state, part) if part.kind == "let" else [_statement(state, part, sink)]
        if sink and sink.is_lazy and part.kind != "let" and part is not form.parts[-1]:
            groups.append([])
    result = tree.Block(groups.pop())
    for *first, more in reversed(groups):
        result = tree.Block([*first, and_then(more, result)])
    return result


def _let(state: State, form: Form) -> list[tree.Node]:
    bound: Bound = {}
    form = replace(form, parts=[replace(part, flags=part.flags | form.flags) for part in form.parts])
    functions = [part for part in form.parts if part.kind == "function"]
    for part in functions:
        bound["value", part.text] = binding = Binding(Role.VARIABLE, local_name(part.text), form=part)
        bound |= active_names(binding)
    statements: list[tree.Node] = []
    if "rec" in form.flags:
        if len(functions) < len(form.parts):
            raise unsupported("'let rec' of something other than a function", form.location)
        state.add(bound)
        return [tree.LetFunctions([translate_function(state, part) for part in functions])]
    for part in form.parts:
        if part.kind == "function":
            statements.append(tree.Let(local_name(part.text), translate_function(state, part)))
            continue
        own: Bound = {}
        statements += destructure(state, part.parts[0], state.expression(part.parts[1]), own)
        if {"field", "mutable"} <= part.flags:
            statements += [
                tree.Let(each.name, call_prelude(state, "ref", tree.Name(each.name))) for each in own.values()
            ]
        bound |= {key: replace(binding, flags=part.flags) for key, binding in own.items()}
    state.add(bound)
    return statements


def _abstract(state: State, parameters: Sequence[Form], body: Callable[[], tree.Node], name: str = "") -> tree.Function:
    params, statements = list[tree.Param](), list[tree.Node]()
    with state.nested():
        for parameter in parameters:
            bound: Bound = {}
            pattern = translate_pattern(state, parameter, bound)
            if isinstance(pattern, patterns.Bind) and not statements:
                params.append(tree.Param(pattern.name))
            else:
                params.append(tree.Param(tree.temporary()))
                statements += patterns.destructure(pattern, tree.Name(params[-1].name), tree.Prim(errors.no_match))
            state.add(bound)
        return tree.Function(name, params, tree.Block([*statements, body()]))


def _active_cases(function: Form) -> Bound:
    """The constructors that the body of a function named `(|A|B|)` gives its result with."""
    options = function.text.strip("|").split("|")
    if not function.text[1:2].isalpha() or len(options) == 1 or "_" in options:
        return {}
    cases: Bound = {}
    for tag, name in enumerate(options):
        is_applied = any(part.kind == "apply" and part.parts[0].text == name for part in function.walk())
        case = Form("case", function.location, [Form("field", function.location)] if is_applied else [])
        cases["value", name] = Binding(Role.CASE, name, form=case, case=UnionCase(name, tag, function.text))
    return cases


def translate_function(state: State, form: Form) -> tree.Function:
    def body() -> tree.Node:
        state.add(_active_cases(form))
        return state.expression(form.parts[-1])

    with state.nested():
        state.is_inline |= "inline" in form.flags
        function = _abstract(state, form.parts[:-1], body, form.text and local_name(form.text))
    function.location = None if state.in_prelude else form.location
    return function


def _if(state: State, form: Form, sink: _Sink | None = None) -> tree.Node:
    then, *rest = (_statement(state, part, sink) for part in form.parts[1:])
    otherwise: tree.Node | None
    if sink:
        otherwise = rest[0] if rest else tree.Literal(True)
    else:
        otherwise = annotated(rest[0], literal_type(form.parts[1])) if rest else None
    return tree.If(translate_condition(state, form.parts[0]), then, otherwise)


def _clause(state: State, rule: Form, sink: _Sink | None = None) -> patterns.Clause:
    bound: Bound = {}
    pattern = translate_pattern(state, rule.parts[0], bound)
    with state.nested({**state.names, **bound}):
        guard = state.expression(rule.parts[2]) if rule.parts[2:] else None
        return patterns.Clause(pattern, _statement(state, rule.parts[1], sink), guard, rule.location)


def _match(state: State, form: Form, sink: _Sink | None = None) -> tree.Node:
    clauses = [_clause(state, rule, sink) for rule in form.parts[1:]]
    first = Annotation() if sink else literal_type(form.parts[1].parts[1])
    clauses = [replace(clause, body=annotated(clause.body, first)) for clause in clauses]
    return patterns.match(state.expression(form.parts[0]), clauses, tree.Prim(errors.no_match))


def _try(state: State, form: Form) -> tree.Node:
    body, rules = state.expression(form.parts[0]), form.parts[1:]
    raised, again = tree.temporary(), tree.temporary()
    state.add({("value", "reraise"): Binding(Role.VARIABLE, again)})
    clauses = []
    for rule in rules:
        clause = _clause(state, rule)
        rethrow = tree.Function("reraise", [tree.Param("_")], tree.Prim(errors.throw, [tree.Name(raised)]))
        inner = tree.Block([tree.Let(again, rethrow), clause.body])
        clauses.append(replace(clause, pattern=patterns.Bind(raised, clause.pattern), body=inner))
    caught = [name for rule in rules for name in exception_classes(state, rule.parts[0])]
    return handlers.handle(body, clauses, caught, errors.throw)


def _loop(test: tree.Node, body: tree.Node, step: tree.Node | None, sink: _Sink | None) -> tree.Node:
    if not (sink and sink.is_lazy):
        return tree.Block([tree.Loop(test, body, step), tree.Literal(True if sink else None)])
    more = tree.Name(tree.temporary())
    loop = tree.Loop(and_then(more, test), tree.Assign(more.name, body), step)
    return tree.Block([tree.Let(more.name, tree.Literal(True)), loop, more])


def _while(state: State, form: Form, sink: _Sink | None = None) -> tree.Node:
    return _loop(translate_condition(state, form.parts[0]), _statement(state, form.parts[1], sink), None, sink)


def _range_bounds(state: State, form: Form) -> list[tree.Node]:
    """A range's first value, step and last value."""
    first, *step, last = map(state.expression, form.parts)
    if len(step) > 1:
        raise CompileError("a range has at most three parts", form.location)
    return [first, call_prelude(state, "checkStep", *step) if step else tree.Literal(1), last]


def _range(state: State, form: Form) -> tree.Node:
    return call_prelude(state, "rangeSeq", *_range_bounds(state, form))


def _for(state: State, form: Form, sink: _Sink | None = None) -> tree.Node:
    pattern, items, body = form.parts
    if items.kind != "range":
        each = _abstract(state, [pattern], lambda: _statement(state, body, sink))
        return call_prelude(state, "each" if sink else "iterate", each, state.expression(items))

    def counted(counter: tree.Name, step: tree.Node, last: tree.Node) -> tree.Node:
        bound: Bound = {}
        start = destructure(state, pattern, counter, bound)
        state.add(bound)
        advance = tree.Assign(counter.name, tree.Prim(numbers.advance, [counter, step]))
        test = tree.Prim(numbers.in_range, [counter, step, last])
        return _loop(test, tree.Block([*start, _statement(state, body, sink)]), advance, sink)

    return trees.evaluate_once(_range_bounds(state, items), counted)


def _comprehension(
    state: State, form: Form, give: Callable[[tree.Node], tree.Node], every: Callable[[tree.Node], tree.Node]
) -> tree.Node:
    is_explicit = any(part.kind == "yield" for part in _nested_statements(form.parts[0]))
    return _statement(state, form.parts[0], _Sink(give, every, form.kind == "seq", is_explicit))


def _list(state: State, form: Form) -> tree.Node:
    parts = form.parts[0].parts if form.parts and form.parts[0].kind == "block" else form.parts
    if not any(part.kind in _CONTROL for part in parts):
        return tree.Prim(
            primitives.make_list, [annotated(state.expression(part), literal_type(parts[0])) for part in parts]
        )
    if len(parts) == 1 and parts[0].kind == "range":
        return call_prelude(state, "range", *_range_bounds(state, parts[0]))
    found = tree.Name(tree.temporary())

    def give(value: tree.Node, add: Callable[..., Value] = lists.append) -> tree.Node:
        update = trees.evaluate_once([value], lambda item: tree.Assign(found.name, tree.Prim(add, [found, item])))
        return tree.Block([update, tree.Literal(True)])

    body = _comprehension(state, form, give, lambda items: give(call_prelude(state, "items", items), lists.concat))
    return tree.Block([tree.Let(found.name, tree.Prim(lists.make)), body, found])


def _array(state: State, form: Form) -> tree.Node:
    return Make(primitives.make_array, [_list(state, form)])


def _seq(state: State, form: Form) -> tree.Node:
    """A sequence is a function that feeds its items to another, until that says to stop."""
    if not form.parts:
        raise CompileError("a sequence needs a body; use Seq.empty", form.location)
    take = tree.Name(tree.temporary())
    body = _comprehension(state, form, lambda item: tree.Call(take, [item]), partial(call_prelude, state, "each", take))
    return call_prelude(state, "makeSeq", tree.Function("", [tree.Param(take.name)], body))


_PASS_ON_SINK = {"block": _block, "if": _if, "match": _match, "for": _for, "while": _while}
RULES: dict[str, Rule] = {
    "number": _literal,
    "string": _literal,
    "char": _literal,
    "interpolated": formats.interpolate,
    "brackets": _brackets,
    "do": _brackets,
    "assert": _assert,
    "typed": _typed,
    "tuple": _tuple,
    "block": _block,
    "function": translate_function,
    "if": _if,
    "match": _match,
    "try": _try,
    "while": _while,
    "range": _range,
    "for": _for,
    "list": _list,
    "array": _array,
    "seq": _seq,
}
