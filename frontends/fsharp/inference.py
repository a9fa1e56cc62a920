"""The number types that F# infers for parameters, written into the syntax as if the program had them.

Only the program's own functions, arithmetic and annotations are followed. Whatever meets anything else, such as the
library, becomes `_UNKNOWN` for good. As in F#, the first type that a variable meets is the one that it keeps.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from sutra.frontends.fsharp import literals
from sutra.frontends.fsharp.model import LEAVES, NUMBERS, Annotation
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, limits, types
from sutra.plugin.unification import (
    GENERIC,
    Applied,
    Declaration,
    Type,
    Variable,
    arrow,
    instantiate,
    parts_of,
    resolve,
    unify,
)

IS_INT = "inferred int"
"""The flag of a parameter that is surely an int."""
_UNKNOWN = Declaration("?")()
_HEADS = {name: Declaration(name) for name in (*NUMBERS, "list", "array", "*")}
_FLOAT, _INT = _HEADS["float"](), _HEADS["int"]()
_ONE_TYPE = frozenset({"arithmetic"})
"""What an operator is used on is not generic: a later use of its function decides it."""


def _library() -> dict[str, Type]:
    number, any_type = Variable(classes=_ONE_TYPE), Variable()
    signatures = {
        "+ - * / % &&& ||| ^^^": arrow(number, arrow(number, number)),
        "<<< >>> pown": arrow(number, arrow(_INT, number)),
        "~- ~+ ~~~ abs": arrow(number, number),
        "= <> < <= > >=": arrow(any_type, arrow(any_type, _UNKNOWN)),
        "min max": arrow(any_type, arrow(any_type, any_type)),
        "**": arrow(_FLOAT, arrow(_FLOAT, _FLOAT)),
        "sqrt exp log log10 sin cos tan floor ceil round truncate": arrow(_FLOAT, _FLOAT),
        **{name: arrow(number, _HEADS[name]()) for name in NUMBERS},
    }
    return {name: signature for names, signature in signatures.items() for name in names.split()}


@dataclass
class _State:
    names: ChainMap[str, Type]
    parameters: list[tuple[Form, Type]] = field(default_factory=list)
    level: int = 0
    depth: int = 0

    def inner(self) -> _State:
        return replace(self, names=self.names.new_child(), depth=self.depth + 1)

    def fresh(self) -> Variable:
        return Variable(self.level)


def _meet(a: Type, b: Type) -> None:
    """Types that differ are a widening, or are not known. Either way, nothing more can be learnt about them."""
    if not unify(a, b):
        for part in [*parts_of(a), *parts_of(b)]:
            if isinstance(part, Variable):
                unify(part, _UNKNOWN)


def _written(form: Form) -> Type:
    name = Annotation.of(replace(form, parts=()), {}).name
    if name == "->":
        return arrow(_written(form.parts[0]), _written(form.parts[1]))
    return _HEADS[name](*map(_written, form.parts)) if name in _HEADS else _UNKNOWN


def _literal(form: Form) -> Type:
    try:
        type_ = literals.literal(form).type or types.NUMBER  # Only a float has none.
    except CompileError:  # It is reported if the entry reaches it.
        return _UNKNOWN
    return next(_HEADS[name]() for name in NUMBERS if LEAVES[name] == type_)


def _bind(state: _State, pattern: Form, type_: Type) -> None:
    if pattern.kind == "name" and not pattern.parts and (not pattern.text[0].isupper() or "binds" in pattern.flags):
        state.names[pattern.text] = type_
    elif pattern.kind == "typed":
        _meet(type_, written := _written(pattern.parts[1]))
        _bind(state, pattern.parts[0], written)
    elif pattern.kind == "tuple":
        parts = [state.fresh() for _ in pattern.parts]
        _meet(type_, _HEADS["*"](*parts))
        for each in zip(pattern.parts, parts, strict=True):
            _bind(state, *each)
    elif pattern.kind == "number":
        _meet(type_, _literal(pattern))
    else:
        _meet(type_, _UNKNOWN)
        _forget(state, pattern)
        state.names.update({part.text: _UNKNOWN for part in pattern.walk() if part.kind == "name"})


def _forget(state: _State, form: Form) -> None:
    """For code that is not followed: it may have decided the type of anything that it names."""
    for part in form.walk():
        if part.kind in ("name", "infix"):
            _name(state, part, _UNKNOWN)


def _check(state: _State, form: Form, expected: Type) -> None:
    if state.depth > limits.EXPRESSION_DEPTH:
        _meet(expected, _UNKNOWN)
        _forget(state, form)
    else:
        _RULES.get(form.kind, _opaque)(state.inner(), form, expected)


def _opaque(state: _State, form: Form, expected: Type) -> None:
    _meet(expected, _UNKNOWN)
    for part in form.parts:
        _check(state, part, _UNKNOWN)


def _name(state: _State, form: Form, expected: Type) -> None:
    _meet(expected, instantiate(state.names.get(form.text, _UNKNOWN), state.level, {}))


def _call(state: _State, callee: Form, arguments: Sequence[Form], expected: Type) -> None:
    function: Type = state.fresh()
    _check(state, callee, function)
    for argument in arguments:
        parameter, result = state.fresh(), state.fresh()
        _meet(function, arrow(parameter, result))
        if resolve(function) is _UNKNOWN and any(part.text == "=" for part in (argument, *argument.parts)):
            _forget(state, argument)  # It may be a named argument, and no comparison.
        _check(state, argument, parameter)
        function = result
    _meet(expected, function)


def _infix(state: _State, form: Form, expected: Type) -> None:
    if form.text == "|>" and form.text not in state.names:
        _check(state, form.parts[0], argument := state.fresh())
        _check(state, form.parts[1], arrow(argument, result := state.fresh()))
        _meet(expected, result)
    else:
        _call(state, Form("name", form.location, text=form.text), form.parts, expected)


def _function(state: _State, form: Form, expected: Type) -> None:
    for pattern in form.parts[:-1]:
        parameter, result = state.fresh(), state.fresh()
        _meet(expected, arrow(parameter, result))
        _bind(state, pattern, parameter)
        for part in pattern.parts if pattern.kind == "tuple" else [pattern]:
            if part.kind == "name" and not part.parts and part.text in state.names.maps[0] and part.text != "_":
                state.parameters.append((part, state.names[part.text]))
        expected = result
    _check(state, form.parts[-1], expected)


def _let(state: _State, form: Form) -> None:
    inside = replace(state, level=state.level + 1)
    found = {part: _UNKNOWN if "inline" in form.flags | part.flags else inside.fresh() for part in form.parts}
    functions = {part.text: type_ for part, type_ in found.items() if part.kind == "function"}
    if "rec" in form.flags:
        state.names.update(functions)
    for part, type_ in found.items():
        _check(inside, part if part.kind == "function" else part.parts[1], type_)
    for part, type_ in found.items():
        for variable in parts_of(type_):
            if isinstance(variable, Variable) and variable.level > state.level:
                variable.level = GENERIC if part.kind == "function" and not variable.classes else state.level
        if part.kind == "value":
            _bind(state, part.parts[0], type_)
    state.names.update(functions)


def _block(state: _State, form: Form, expected: Type) -> None:
    for part in form.parts:
        if part.kind == "let":
            _let(state, part)
        else:
            _check(state, part, expected if part is form.parts[-1] else _UNKNOWN)


def _typed(state: _State, form: Form, expected: Type) -> None:
    _check(state, form.parts[0], written := _written(form.parts[1]))
    _meet(expected, written)


def _tuple(state: _State, form: Form, expected: Type) -> None:
    parts = [state.fresh() for _ in form.parts]
    _meet(expected, _HEADS["*"](*parts))
    for each in zip(form.parts, parts, strict=True):
        _check(state, *each)


def _if(state: _State, form: Form, expected: Type) -> None:
    _check(state, form.parts[0], _UNKNOWN)
    for branch in form.parts[1:]:
        _check(state, branch, expected)


def _rule(state: _State, form: Form, expected: Type, subject: Type = _UNKNOWN) -> None:
    pattern, body, *guards = form.parts
    _bind(state, pattern, subject)
    for guard in guards:
        _check(state, guard, _UNKNOWN)
    _check(state, body, expected)


def _match(state: _State, form: Form, expected: Type) -> None:
    _check(state, form.parts[0], subject := state.fresh())
    for rule in form.parts[1:]:
        _rule(state.inner(), rule, expected, subject)


def _range(state: _State, form: Form, expected: Type) -> Type:
    _meet(expected, _UNKNOWN)
    item = Variable(state.level, classes=_ONE_TYPE)
    for bound in form.parts:
        _check(state, bound, item)
    return item


def _for(state: _State, form: Form, expected: Type) -> None:
    pattern, items, body = form.parts
    _meet(expected, _UNKNOWN)
    if items.kind != "range":
        _check(state, items, _UNKNOWN)
    _bind(state, pattern, _range(state, items, _UNKNOWN) if items.kind == "range" else _UNKNOWN)
    _check(state, body, _UNKNOWN)


def _assign(state: _State, form: Form, expected: Type) -> None:
    _meet(expected, _UNKNOWN)
    variable = state.fresh()
    for side in form.parts:
        _check(state, side, variable)


_RULES: dict[str, Callable[[_State, Form, Type], object]] = {
    "number": lambda state, form, expected: _meet(expected, _literal(form)),
    "apply": lambda state, form, expected: _call(state, form.parts[0], form.parts[1:], expected),
    "name": _name,
    "infix": _infix,
    "function": _function,
    "block": _block,
    "brackets": _block,
    "let": lambda state, form, expected: _let(state, form),
    "typed": _typed,
    "tuple": _tuple,
    "if": _if,
    "rule": _rule,
    "match": _match,
    "range": _range,
    "for": _for,
    "assign": _assign,
}


def _declarations(state: _State, forms: Sequence[Form]) -> None:
    for form in forms:
        if form.kind == "let":
            _let(state, form)
        elif form.kind == "statement":
            _check(state, form, _UNKNOWN)
        elif form.kind == "module":
            _declarations(module := state.inner(), form.parts)
            state.names.update(dict.fromkeys(module.names.maps[0], _UNKNOWN))  # An `open` may bring them in.
        else:
            _forget(state, form)
            state.names.update(dict.fromkeys([form.text, *form.flags], _UNKNOWN))


def _annotation(type_: Type, at: Form) -> Form | None:
    """For a number, or a list or an array of them."""
    type_ = resolve(type_)
    if not isinstance(type_, Applied) or type_.head.name not in (*NUMBERS, "list", "array"):
        return None
    parts = [part for argument in type_.arguments if (part := _annotation(argument, at))]
    return Form("type", at.location, parts, type_.head.name) if len(parts) == len(type_.arguments) else None


def annotate(forms: Sequence[Form]) -> None:
    """`let go w h = kibibytes (w * h)` becomes `let go (w: int64) (h: int64) = ...`, in place."""
    defined = {part.text for form in forms for part in form.walk() if part.kind == "function"}
    library = {name: type_ for name, type_ in _library().items() if name not in defined}  # A member may overload it.
    _declarations(state := _State(ChainMap(library)), forms)
    for parameter, type_ in state.parameters:
        written = _annotation(type_, parameter)
        if written and list(written.walk())[-1].text == "int":
            parameter.flags |= {IS_INT}
        elif written:
            parameter.kind, parameter.parts, parameter.text = "typed", [replace(parameter), written], ""
