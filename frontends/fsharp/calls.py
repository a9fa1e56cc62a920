"""Names, applications, members and operators."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from sutra.frontends.fsharp import formats, numbers, primitives
from sutra.frontends.fsharp.annotations import annotated, conform
from sutra.frontends.fsharp.model import BUILT_IN, THIS, Binding, Written, is_kind
from sutra.frontends.fsharp.patterns import Patterns
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, Context, Value, aggregates, objects, tree, types, unsupported

_ARITHMETIC = ("+", "-", "*", "/", "%", "<<<")
_COLLECTIONS = {"Array": "array", "List": "list", "Seq": "seq"}


class Write(tree.Prim):
    """A primitive that may change an object."""


class Make(tree.Prim):
    """A primitive that makes a mutable object."""


def held(values: Sequence[tree.Node], use: Callable[..., tree.Node]) -> tree.Node:
    """`use` of names for `values`, which are evaluated once and in order."""
    names = [tree.temporary() for _ in values]
    return tree.Block([*map(tree.Let, names, values), use(*map(tree.Name, names))])


def _construct(context: Context, *given: Value, binding: Binding, written: Sequence[Written]) -> Value:
    assert binding.case is not None
    assert binding.form is not None
    parts = given[0].parts if len(written) > 1 and type(given[0].type) is types.Tuple else list(given)
    if len(parts) != len(written):
        raise context.error(f"'{binding.case.name}' has {len(written)} fields, but got {len(parts)}")
    parts = list(map(partial(conform, context), parts, written))
    if binding.owner and binding.owner.recurs_in([binding.form]):
        parts = [objects.box(context, aggregates.make_tuple(context, *parts), binding.case)]
    return aggregates.construct(context, binding.case, *parts)


def _arguments(form: Form) -> list[Form]:
    inner = form.parts[0] if form.kind == "brackets" else form
    return list(inner.parts) if inner.kind == "tuple" else [inner]


def _is_named(argument: Form) -> bool:
    return (argument.kind, argument.text) == ("infix", "=") and argument.parts[0].kind == "name"


class Calls(Patterns):
    is_inline = False

    def helper(self, name: str, *arguments: tree.Node) -> tree.Node:
        return self.call(self.output.prelude["value", name], arguments)

    def _primitive(self, binding: Binding) -> tuple[Callable[..., Value], int] | None:
        if binding.kind != "case":
            return (binding.primitive, binding.arity) if binding.primitive else None
        assert binding.form is not None
        names = binding.owner.names if binding.owner else binding.names
        written = [Written.of(part.parts[0], names) if part.parts else Written() for part in binding.form.parts]
        return partial(_construct, binding=binding, written=written), min(len(written), 1)

    def reference(self, binding: Binding) -> tree.Node:
        if primitive := self._primitive(binding):
            params = [tree.Param(tree.temporary()) for _ in range(primitive[1])]
            body = self.call(binding, [tree.Name(param.name) for param in params])
            return tree.Function(binding.name, params, body) if params else body
        name = self._place(binding)
        if {"field", "mutable"} <= binding.flags:
            return self.helper("!", name)
        return tree.Call(name, []) if binding.kind == "property" else name

    def _place(self, binding: Binding) -> tree.Node:
        """A class keeps a mutable variable in a `ref`, which its functions and members share."""
        if binding.kind == "field":
            return tree.with_key(primitives.field, tree.Name(THIS), f"%{binding.name}")
        return tree.Name(binding.name, binding.in_library)

    def call(self, binding: Binding, arguments: Sequence[tree.Node]) -> tree.Node:
        if binding.error:
            return tree.Invalid(binding.error)
        if (primitive := self._primitive(binding)) and primitive[1] == len(arguments):
            node = (
                Write
                if primitive[0] in primitives.WRITERS
                else Make
                if primitive[0] is primitives.make_array
                else tree.Prim
            )
            return node(primitive[0], arguments)
        return tree.Call(self.reference(binding), arguments) if arguments else self.reference(binding)

    def named(self, form: Form) -> Binding | None:
        """What a name or a dotted path means. None for any other expression, such as a value's member."""
        path, root = list[str](), form
        while root.kind == "member":
            path.insert(0, root.text)
            root = root.parts[0]
        if root.kind != "name" or root.parts or root.text in ("true", "false"):
            return None
        whole = ".".join([root.text, *path])
        for count in range(len(path)):
            value, name = self.find(".".join([root.text, *path[:count]])), [root.text, *path][count]
            if not isinstance(value, Binding):
                continue
            # `String.length` and `Id.Id` name a module's contents, though `String` and `Id` are also functions.
            if not (name[0].isupper() and (self.find(whole) or (value.in_library and value.kind == "function"))):
                return None
        return self.look_up(whole, form)

    def on_name(self, form: Form) -> tree.Node:
        if form.text in ("true", "false"):
            return tree.Literal(form.text == "true")
        return self.apply(form, [])

    def on_member(self, form: Form) -> tree.Node:
        if self.named(form):
            return self.apply(form, [])
        return self.member(self.expression(form.parts[0]), form.text)

    def member(self, subject: tree.Node, name: str, *arguments: tree.Node) -> tree.Node:
        """A field, or the member that the subject's kind has. The tests are decided at compile time."""

        if self.in_prelude and name[0] == "_":
            owners = {kind: binding.name for kind, binding in self.output.members[name]}
            return tree.Prim(partial(primitives.hidden_member, name=name, owners=owners), [subject, *arguments])

        def choose(value: tree.Node, *given: tree.Node) -> tree.Node:
            result: tree.Node = tree.with_key(primitives.field, value, name)
            if given:  # a method that is not known may change its subject
                is_method = name != "Item" and not self.in_prelude
                result = tree.Call(
                    (Write if is_method else tree.Prim)(partial(primitives.field, name=name), [value]), given
                )
            for kind, binding in sorted(self.output.members[name], key=lambda each: each[0] != f"{BUILT_IN}obj"):
                result = tree.If(tree.with_key(is_kind, value, kind), self.call(binding, [value, *given]), result)
            return result

        return held([subject, *arguments], choose) if self.output.members[name] or arguments else choose(subject)

    def on_index(self, form: Form) -> tree.Node:
        subject, *bounds = map(self.expression, form.parts)
        if len(bounds) > 1:
            return self.member(subject, "GetSlice", tree.Prim(aggregates.make_tuple, bounds))
        return self.member(subject, "Item", *bounds)

    on_slice = on_index

    def on_apply(self, form: Form) -> tree.Node:
        return self.apply(form.parts[0], form.parts[1:])

    def apply(self, callee: Form, forms: Sequence[Form], last: Sequence[tree.Node] = ()) -> tree.Node:
        binding = self.named(callee)
        if binding and "Format" in binding.flags:
            if not forms or forms[0].kind not in ("string", "interpolated"):
                raise unsupported(f"'{callee.text}' with a format that is not written out", callee.location)
            return self._formatted(binding, forms[0], [*map(self.expression, forms[1:]), *last])
        if binding and binding.kind == "case" and binding.form and len(forms) == 1:
            forms = [self._by_position(forms[0], [part.text for part in binding.form.parts])]
        is_method = binding.flags & {"static", "class"} if binding else callee.kind == "member"
        if is_method and forms and (named := next(filter(_is_named, _arguments(forms[0])), None)):
            raise unsupported("a named argument", named.location)
        arguments = [*map(self.expression, forms), *last]
        if binding is None:
            if callee.kind == "member" and arguments:
                return self.member(self.expression(callee.parts[0]), callee.text, *arguments)
            return tree.Call(self.expression(callee), arguments)
        if binding.primitive and len(arguments) == binding.arity:
            return self._operator(callee.text, binding, arguments)
        return self._instantiated(callee, binding, self.call(binding, arguments))

    def _instantiated(self, callee: Form, binding: Binding, result: tree.Node) -> tree.Node:
        """The type arguments of `Queue<float>` or `Array.zeroCreate<bool>` give the type of the result."""
        if not callee.types:
            return result
        name = callee.text
        if callee.kind == "member" and name in ("empty", "create", "init", "zeroCreate"):
            name = _COLLECTIONS.get(callee.parts[0].text, callee.parts[0].text)
        elif not (binding.in_library and name[0].isupper()):
            if any(Written.of(each, self.names).name in ("float", "int64") for each in callee.types):
                raise unsupported("a type argument that may widen an int", callee.location, "leave it out")
            return result
        scope = {**self.names, **self.output.prelude}
        (declaration,) = scope.get(("type", "ResizeArray" if name == "List" else name), [None])
        return annotated(result, Written(name, [Written.of(each, self.names) for each in callee.types], declaration))

    def _by_position(self, form: Form, fields: Sequence[str]) -> Form:
        """The arguments of a union case without their names."""
        parts = _arguments(form)
        for position, part in enumerate(parts):
            if _is_named(part) and part.parts[0].text in fields:
                if fields.index(part.parts[0].text) != position:
                    raise unsupported("naming a union case's fields out of order", part.location)
                parts[position] = part.parts[1]
        return parts[0] if len(parts) == 1 else Form("tuple", form.location, parts)

    def _formatted(self, binding: Binding, form: Form, arguments: Sequence[tree.Node]) -> tree.Node:
        text: tree.Node
        holes, text = formats.printf(form, self.helper) if form.kind == "string" else ([], self.expression(form))
        if "Prints" in binding.flags:  # nothing is printed, so only the holes are evaluated
            text = tree.Block([*(self.expression(hole.parts[0]) for hole in form.parts), tree.Literal("")])
        result = self.call(binding, [text])
        if len(arguments) == len(holes):
            return tree.Block([*map(tree.Let, [hole.name for hole in holes], arguments), result])
        function = tree.Function("", holes, result) if holes else result
        return tree.Call(function, arguments) if arguments else function

    def _operator(self, name: str, binding: Binding, operands: Sequence[tree.Node]) -> tree.Node:
        """A built-in operator, unless the type of an operand defines its own."""
        if name in _ARITHMETIC and not (self.in_prelude or self.is_inline):
            operands = [tree.with_key(numbers.one_type, operands[0], set()), operands[1]]
        if self.in_prelude or not (owners := self.output.members[name]):
            return self.call(binding, operands)

        def choose(*values: tree.Node) -> tree.Node:
            result = self.call(binding, values)
            argument = tree.Prim(aggregates.make_tuple, values) if len(values) > 1 else values[0]
            for kind, own in owners:
                for value in values:
                    result = tree.If(tree.with_key(is_kind, value, kind), self.call(own, [argument]), result)
            return result

        return held(operands, choose)

    def condition(self, form: Form) -> tree.Node:
        """An item of an array may be a zero whose type is still open."""
        return tree.Prim(numbers.truth, [self.expression(form)]) if form.kind == "index" else self.expression(form)

    def on_infix(self, form: Form) -> tree.Node:
        (left, right), name = form.parts, Form("name", form.location, text=form.text)
        is_ours = self.look_up(form.text, form).in_library
        if is_ours and form.text in ("&&", "||"):
            a, b = map(self.condition, form.parts)
            return tree.If(a, b, tree.Literal(False)) if form.text == "&&" else tree.If(a, tree.Literal(True), b)
        if not is_ours or form.text not in ("|>", "<|"):
            return self.apply(name, form.parts)
        function = right if form.text == "|>" else left
        callee, *arguments = function.parts if function.kind == "apply" else [function]
        if form.text == "<|":
            return self.apply(callee, [*arguments, right])

        def piped(value: tree.Node) -> tree.Node:
            try:
                return tree.Block([self.apply(callee, arguments, [value])], location=function.location)
            except CompileError as error:
                return tree.Invalid(error)

        return held([self.expression(left)], piped)

    def on_assign(self, form: Form) -> tree.Node:
        target, value = form.parts[0], self.expression(form.parts[1])
        if target.kind == "index":
            subject, index = map(self.expression, target.parts)
            return self.member(subject, "SetItem", index, value)
        if binding := self.named(target):
            if "mutable" not in binding.flags:
                raise CompileError(f"'{target.text}' is not mutable", target.location)
            if "field" in binding.flags:
                return self.helper(":=", self._place(binding), value)
            return tree.Assign(binding.name, tree.Prim(primitives.like, [tree.Name(binding.name), value]))
        if target.kind != "member":
            raise unsupported("assigning to this", target.location)
        subject, name = self.expression(target.parts[0]), target.text

        def write(record: tree.Node, new: tree.Node) -> tree.Node:
            field = Write(partial(primitives.set_field, name=name), [record, new])
            if name != "Value":
                return field
            return tree.If(tree.with_key(is_kind, record, f"{BUILT_IN}Ref"), self.helper(":=", record, new), field)

        return held([subject, value], write)
