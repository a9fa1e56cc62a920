"""Names, applications, members and operators."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sutra.frontends.fsharp import formats, numbers, primitives
from sutra.frontends.fsharp.annotations import annotated
from sutra.frontends.fsharp.model import BUILT_IN, Annotation, Binding, Role, is_kind
from sutra.frontends.fsharp.names import look_up, resolve_path
from sutra.frontends.fsharp.references import call, call_prelude, place_of
from sutra.frontends.fsharp.state import Rule, State
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, aggregates, operators, tree, trees, unsupported
from sutra.plugin.effects import Write

_ARITHMETIC = ("+", "-", "*", "/", "%", "<<<")
_COLLECTIONS = {"Array": "array", "List": "list", "Seq": "seq"}


def _arguments(form: Form) -> list[Form]:
    inner = form.parts[0] if form.kind == "brackets" else form
    return list(inner.parts) if inner.kind == "tuple" else [inner]


def _is_named(argument: Form) -> bool:
    return (argument.kind, argument.text) == ("infix", "=") and argument.parts[0].kind == "name"


def _name(state: State, form: Form) -> tree.Node:
    if form.text in ("true", "false"):
        return tree.Literal(form.text == "true")
    return _apply(state, form, [])


def _member(state: State, form: Form) -> tree.Node:
    if resolve_path(state, form):
        return _apply(state, form, [])
    return _select_member(state, state.expression(form.parts[0]), form.text)


def _select_member(state: State, subject: tree.Node, name: str, *arguments: tree.Node) -> tree.Node:
    """A field, or the member that the subject's kind has. The tests are decided at compile time."""

    if state.in_prelude and name[0] == "_":
        owners = {kind: binding.name for kind, binding in state.output.members[name]}
        return tree.Prim(partial(primitives.hidden_member, name=name, owners=owners), [subject, *arguments])

    def choose(value: tree.Node, *given: tree.Node) -> tree.Node:
        result: tree.Node = tree.with_key(primitives.field, value, name)
        if given:
            may_write = name != "Item" and not state.in_prelude  # a method that is not known may change its subject
            method = Write(partial(primitives.field, name=name), [value]) if may_write else result
            result = tree.Call(method, given)
        for kind, binding in sorted(state.output.members[name], key=lambda each: each[0] != f"{BUILT_IN}obj"):
            result = tree.If(tree.with_key(is_kind, value, kind), call(state, binding, [value, *given]), result)
        return result

    return (
        trees.evaluate_once([subject, *arguments], choose)
        if state.output.members[name] or arguments
        else choose(subject)
    )


def _index(state: State, form: Form) -> tree.Node:
    subject, *bounds = map(state.expression, form.parts)
    if len(bounds) > 1:
        return _select_member(state, subject, "GetSlice", tree.Prim(aggregates.make_tuple, bounds))
    return _select_member(state, subject, "Item", *bounds)


def _application(state: State, form: Form) -> tree.Node:
    return _apply(state, form.parts[0], form.parts[1:])


def _apply(state: State, callee: Form, forms: Sequence[Form], last: Sequence[tree.Node] = ()) -> tree.Node:
    binding = resolve_path(state, callee)
    if binding and "Format" in binding.flags:
        if not forms or forms[0].kind not in ("string", "interpolated"):
            raise unsupported(f"'{callee.text}' with a format that is not written out", callee.location)
        return _call_with_format(state, binding, forms[0], [*map(state.expression, forms[1:]), *last])
    if binding and binding.role is Role.CASE and binding.form and len(forms) == 1:
        forms = [_by_position(forms[0], [part.text for part in binding.form.parts])]
    is_method = binding.flags & {"static", "class"} if binding else callee.kind == "member"
    if is_method and forms and (named := next(filter(_is_named, _arguments(forms[0])), None)):
        raise unsupported("a named argument", named.location)
    arguments = [*map(state.expression, forms), *last]
    if binding is None:
        if callee.kind == "member" and arguments:
            return _select_member(state, state.expression(callee.parts[0]), callee.text, *arguments)
        return tree.Call(state.expression(callee), arguments)
    if binding.primitive and len(arguments) == binding.arity:
        return _call_operator(state, callee.text, binding, arguments)
    return _instantiated(state, callee, binding, call(state, binding, arguments))


def _instantiated(state: State, callee: Form, binding: Binding, result: tree.Node) -> tree.Node:
    """The type arguments of `Queue<float>` or `Array.zeroCreate<bool>` give the type of the result."""
    if not callee.types:
        return result
    name = callee.text
    if callee.kind == "member" and name in ("empty", "create", "init", "zeroCreate"):
        name = _COLLECTIONS.get(callee.parts[0].text, callee.parts[0].text)
    elif not (binding.in_library and name[0].isupper()):
        if any(Annotation.of(each, state.names).name in ("float", "int64") for each in callee.types):
            raise unsupported("a type argument that may widen an int", callee.location, "leave it out")
        return result
    scope = {**state.names, **state.output.prelude}
    (declaration,) = scope.get(("type", "ResizeArray" if name == "List" else name), [None])
    return annotated(result, Annotation(name, [Annotation.of(each, state.names) for each in callee.types], declaration))


def _by_position(form: Form, fields: Sequence[str]) -> Form:
    """The arguments of a union case without their names."""
    parts = _arguments(form)
    for position, part in enumerate(parts):
        if _is_named(part) and part.parts[0].text in fields:
            if fields.index(part.parts[0].text) != position:
                raise unsupported("naming a union case's fields out of order", part.location)
            parts[position] = part.parts[1]
    return parts[0] if len(parts) == 1 else Form("tuple", form.location, parts)


def _call_with_format(state: State, binding: Binding, form: Form, arguments: Sequence[tree.Node]) -> tree.Node:
    text: tree.Node
    holes, text = formats.translate_format(state, form) if form.kind == "string" else ([], state.expression(form))
    if "Prints" in binding.flags:  # nothing is printed, so only the holes are evaluated
        text = tree.Block([*(state.expression(hole.parts[0]) for hole in form.parts), tree.Literal("")])
    result = call(state, binding, [text])
    if len(arguments) == len(holes):
        return tree.Block([*map(tree.Let, [hole.name for hole in holes], arguments), result])
    function = tree.Function("", holes, result) if holes else result
    return tree.Call(function, arguments) if arguments else function


def _call_operator(state: State, name: str, binding: Binding, operands: Sequence[tree.Node]) -> tree.Node:
    """A built-in operator, unless the type of an operand defines its own."""
    if name in _ARITHMETIC and not (state.in_prelude or state.is_inline):
        operands = [tree.with_key(numbers.one_type, operands[0], set()), operands[1]]
    if state.in_prelude or not (owners := state.output.members[name]):
        return call(state, binding, operands)

    def choose(*values: tree.Node) -> tree.Node:
        result = call(state, binding, values)
        argument = tree.Prim(aggregates.make_tuple, values) if len(values) > 1 else values[0]
        for kind, own in owners:
            for value in values:
                result = tree.If(tree.with_key(is_kind, value, kind), call(state, own, [argument]), result)
        return result

    return trees.evaluate_once(operands, choose)


def translate_condition(state: State, form: Form) -> tree.Node:
    """An item of an array may be a zero whose type is still open."""
    return tree.Prim(numbers.truth, [state.expression(form)]) if form.kind == "index" else state.expression(form)


def _infix(state: State, form: Form) -> tree.Node:
    left, right = form.parts
    is_ours = look_up(state, form.text, form).in_library
    if is_ours and form.text in ("&&", "||"):
        a, b = translate_condition(state, left), translate_condition(state, right)
        return operators.and_then(a, b) if form.text == "&&" else operators.or_else(a, b)
    if not is_ours or form.text not in ("|>", "<|"):
        return _apply(state, Form("name", form.location, text=form.text), form.parts)
    function = right if form.text == "|>" else left
    callee, *arguments = function.parts if function.kind == "apply" else [function]
    if form.text == "<|":
        return _apply(state, callee, [*arguments, right])

    def piped(value: tree.Node) -> tree.Node:
        return trees.defer_errors(
            lambda: tree.Block([_apply(state, callee, arguments, [value])], location=function.location)
        )

    return trees.evaluate_once([state.expression(left)], piped)


def _assign(state: State, form: Form) -> tree.Node:
    target, value = form.parts[0], state.expression(form.parts[1])
    if target.kind == "index":
        subject, index = map(state.expression, target.parts)
        return _select_member(state, subject, "SetItem", index, value)
    if binding := resolve_path(state, target):
        if "mutable" not in binding.flags:
            raise CompileError(f"'{target.text}' is not mutable", target.location)
        if "field" in binding.flags:
            return call_prelude(state, ":=", place_of(binding), value)
        return tree.Assign(binding.name, tree.Prim(primitives.widen_like, [tree.Name(binding.name), value]))
    if target.kind != "member":
        raise unsupported("assigning to this", target.location)
    subject, name = state.expression(target.parts[0]), target.text

    def write(record: tree.Node, new: tree.Node) -> tree.Node:
        field = Write(partial(primitives.set_field, name=name), [record, new])
        if name != "Value":
            return field
        return tree.If(tree.with_key(is_kind, record, f"{BUILT_IN}Ref"), call_prelude(state, ":=", record, new), field)

    return trees.evaluate_once([subject, value], write)


RULES: dict[str, Rule] = {
    "name": _name,
    "member": _member,
    "index": _index,
    "slice": _index,
    "apply": _application,
    "infix": _infix,
    "assign": _assign,
}
