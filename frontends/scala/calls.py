"""Names, calls, operators and assignments."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from sutra.frontends.scala import dispatch, numbers, values
from sutra.frontends.scala.dispatch import SPREAD, THUNK, Call
from sutra.frontends.scala.language import conformed
from sutra.frontends.scala.model import UNKNOWN, Declared, Member, Template
from sutra.frontends.scala.patterns import Patterns
from sutra.frontends.scala.primitives import PRIMITIVES
from sutra.plugin import CompileError, Context, Value, tree
from sutra.plugin.grammar import Syntax

Group = Sequence[tuple[str | None, tree.Node]]
THIS = "this"
_PARTIAL = ("collect", "collectFirst")


@dataclass(frozen=True)
class Local:
    kind: str = "val"
    """"val", "var", "def" or "by name"."""
    type: Declared = UNKNOWN


class Calls(Patterns):
    locals: dict[str, Local]
    placeholders: list[str]

    @contextmanager
    def scope(self, *names: str) -> Iterator[None]:
        outer, imports = self.locals, self.template.imports
        self.locals = {**outer, **dict.fromkeys(names, Local())}
        try:
            yield
        finally:
            self.locals, self.template.imports = outer, imports

    def expression(self, node: Syntax) -> tree.Node:
        """A whole expression: a function of the placeholders in it, if it has any."""
        if node.type == "wildcard" or (node.type == "ascription_expression" and node.children[0].type == "wildcard"):
            return self.translate(node)
        outer, self.placeholders = self.placeholders, []
        body = self.translate(node)
        names, self.placeholders = self.placeholders, outer
        return tree.Function("", [tree.Param(n) for n in names], body, location=body.location) if names else body

    def on_wildcard(self, node: Syntax) -> tree.Node:
        self.placeholders.append(name := tree.temporary())
        return tree.Name(name)

    def partial_function(self, node: Syntax) -> tree.Node:
        """A block of cases, as a function that gives an `Option`."""
        raise NotImplementedError

    def _resolve(self, name: str) -> tuple[Template, str] | None:
        for owner, real in self.owners(name, self.template):
            if real in owner.objects or owner.own(real) or any(real in each.members for each in owner.ancestry):
                return owner, real
        return None

    def static_object(self, node: Syntax) -> Template | None:
        if node.type == "identifier":
            if (name := self.text(node)) in self.locals:
                return None
            if name == THIS:
                return self.template if self.template.kind == "object" else None
            found = self._resolve(name)
            return found[0].objects.get(found[1]) if found else self.object_at([name], self.template)
        if node.type in ("field_expression", "stable_identifier"):
            before, name_node = self.children(node)
            if owner := self.static_object(before):
                return owner.objects.get(name := self.text(name_node)) or (
                    self.object_at([name], None) if owner is self.world.prelude else None
                )
        return None

    def call(self, target: tree.Node | Sequence[tree.Node], call: Call, groups: Sequence[Group] = ()) -> tree.Node:
        """A call of a member of `target`, or of one of a list of overloads."""
        heads = [target] if isinstance(target, tree.Node) else list(target)
        is_member = isinstance(target, tree.Node)
        names = [] if self.library or not is_member else self.world.candidates.get(call.name, [])
        if groups and not self.library and (is_member or len(groups) > 1):
            names = list(dict.fromkeys([*names, *self.world.candidates.get("apply", [])]))

        def run(context: Context, *operands: Value) -> Value:
            rest = iter(operands)
            first = list(islice(rest, len(heads)))
            given = [[(label, next(rest)) for label, _ in group] for group in groups]
            full = replace(call, groups=given, table=dict(zip(names, rest, strict=True)))
            return (
                dispatch.invoke(context, first[0], full) if is_member else dispatch.call_function(context, first, full)
            )

        return tree.Prim(run, [*heads, *(node for group in groups for _, node in group), *map(tree.Name, names)])

    def send(self, receiver: tree.Node, name: str, *arguments: tree.Node) -> tree.Node:
        return self.call(receiver, Call(name), [[(None, each) for each in arguments]] if arguments else [])

    def prelude(self, name: str, *arguments: tree.Node) -> tree.Node:
        return tree.Call(tree.Name(f"scala.{name}", library=True), arguments)

    def group(self, node: Syntax, name: str = "", position: int = 0) -> Group:
        """One list of arguments of a method called `name`."""
        found: list[tuple[str | None, tree.Node]] = []
        for index, each in enumerate(self.children(node) if node.type in ("arguments", "tuple_expression") else [node]):
            label = None
            if each.type == "vararg":
                label, each = SPREAD, self.children(each)[0]
            elif (
                node.type == "arguments"
                and each.type == "assignment_expression"
                and each.children[0].type == "identifier"
            ):
                label, each = self.text(each.children[0]), self.field(each, "right")
            if (name, position, label or index) in self.world.by_name:
                found.append((label, self.nested_function(THUNK, [], partial(self.expression, each))))
            elif name in _PARTIAL and each.type == "case_block":
                found.append((label, self.partial_function(each)))
            else:
                found.append((label, self.expression(each)))
        return found

    def nested_function(self, name: str, params: Sequence[str], body: Callable[[], tree.Node]) -> tree.Function:
        with self.scope(*params):
            self.locals.pop("return", None)
            return tree.Function(name, [tree.Param(each) for each in params], body())

    def on_call_expression(self, node: Syntax) -> tree.Node:
        lists: list[Syntax] = []
        type_args: tuple[Declared, ...] = ()
        while node.type == "call_expression":
            lists.insert(0, self.field(node, "arguments"))
            node = self.field(node, "function")
        if node.type == "generic_function":
            type_args = tuple(map(self.declared, self.children(self.field(node, "type_arguments"))))
            node = self.field(node, "function")
        last = self.children(node)[-1] if node.type in ("field_expression", "stable_identifier") else node
        name = self.text(last).strip("`") if last.type.endswith("identifier") else "apply"
        used = self.world.lists.get(name, 1)
        result = self._first_call(node, Call(name, type_args=type_args), lists[:used])
        result.location = self.location(last)
        for each in lists[used:]:
            result = self.call(result, Call("apply"), [self.group(each)])
        return result

    on_identifier = on_field_expression = on_generic_function = on_stable_identifier = on_call_expression

    def _first_call(self, node: Syntax, call: Call, lists: list[Syntax]) -> tree.Node:
        def groups(name: str = call.name) -> list[Group]:
            return [self.group(each, name, position) for position, each in enumerate(lists)]

        def applied(value: tree.Node) -> tree.Node:
            return self.call(value, Call("apply"), groups()) if lists else value

        if template := self.static_object(node):
            if not lists:
                return self.singleton(template)
            return self._member(node, template, replace(call, name="apply"), groups)
        if node.type in ("field_expression", "stable_identifier"):
            before = self.children(node)[0]
            if self.text(before) == "super":
                return self.call(self.this(), replace(call, within=self.template, is_super=True), groups())
            if owner := self.static_object(before):
                return self._member(node, owner, call, groups)
            receiver = self.translate(before)
            if call.name == "isInstanceOf" and (class_ := call.type_args[0].template):
                return tree.with_key(values.is_instance, receiver, class_)
            within = self.template if self.text(before) == THIS and not self.library else None
            return self.call(receiver, replace(call, within=within), groups())
        if node.type != "identifier":
            return applied(self.translate(node))
        if local := self.locals.get(call.name):
            value: tree.Node = tree.Name(call.name)
            if local.kind == "def":
                return self.call([value], call, groups())
            return applied(conformed(tree.Prim(dispatch.forced, [value]), local.type) if local.kind == THUNK else value)
        if self.library and call.name.startswith("__"):
            return tree.Prim(PRIMITIVES[call.name[2:]], [argument for _, argument in groups()[0]])
        if found := self._resolve(call.name):
            return self._member(node, found[0], replace(call, name=found[1]), groups)
        if call.name in ("copy", "toString") and THIS in self.locals:
            return self.call(self.this(), replace(call, within=self.template), groups())
        raise self.unsupported(node, f"'{call.name}'", "it is not in this file, nor in the part of the library that is")

    def this(self) -> tree.Node:
        return tree.Name(THIS) if THIS in self.locals else self.singleton(self.template)

    def singleton(self, template: Template) -> tree.Node:
        """An object, as a value."""
        raise NotImplementedError

    def _member(self, node: Syntax, owner: Template, call: Call, groups: Callable[[], list[Group]]) -> tree.Node:
        member = owner.own(call.name)
        if owner.kind != "object":
            name = member.slot if member and member.slot else call.name
            return self.call(
                tree.Name(THIS), replace(call, name=name, within=None if self.library else owner), groups()
            )
        if member is None:
            if not owner.find(call.name) and call.name != "toString":
                raise self.unsupported(node, f"'{owner.name}.{call.name}'")
            return self.call(self.singleton(owner), call, groups())
        if member.kind == "def":
            return self.call([tree.Name(each, owner.library) for each in member.functions], call, groups())
        value = tree.Name(owner.qualify(call.name))
        return self.call(value, Call("apply"), given) if (given := groups()) else value

    def on_method_value(self, node: Syntax) -> tree.Node:
        return self.translate(self.children(node)[0])

    def on_postfix_expression(self, node: Syntax) -> tree.Node:
        operand, name = self.children(node)
        return self.send(self.translate(operand), self.text(name))

    def on_instance_expression(self, node: Syntax) -> tree.Node:
        type_, *lists = self.children(node)
        declared = self.declared(type_)
        if any(each.type != "arguments" for each in lists) or type_.type == "compound_type":
            raise self.unsupported(node, "an anonymous class")
        if (template := declared.template) is None:
            raise self.unsupported(type_, f"the class '{self.text(type_)}'")
        names = template.constructors
        if template.kind == "trait":  # a built-in collection
            companion = template.outer and template.outer.objects.get(template.name)
            if not template.library or not companion or "create" not in companion.members:
                raise self.unsupported(node, f"'new {template.name}'")
            names = companion.members["create"].functions
        groups = [self.group(each) for each in lists] or [[]]
        return self.call(
            [tree.Name(n, template.library) for n in names], Call(template.name, (), declared.args), groups
        )

    def on_prefix_expression(self, node: Syntax) -> tree.Node:
        operator, operand = self.text(node.children[0]), self.translate(self.children(node)[0])
        return self.send(operand, f"unary_{operator}")

    def on_infix_expression(self, node: Syntax) -> tree.Node:
        left, operator, right = (self.field(node, name) for name in ("left", "operator", "right"))
        name = self.text(operator)
        if name in ("&&", "||"):
            a, b = self.translate(left), self.translate(right)
            return tree.If(a, b, tree.Literal(False)) if name == "&&" else tree.If(a, tree.Literal(True), b)
        if name in ("==", "!="):
            if (singleton := self.static_object(right)) and not singleton.find("equals"):
                same: tree.Node = tree.with_key(values.is_instance, self.translate(left), singleton)
            else:
                same = tree.Prim(numbers.equal, [self.translate(left), self.translate(right)])
            return same if name == "==" else tree.Prim(Context.negate, [same])
        if name == "by" and (bounds := self.range(node)):
            return self.send(bounds[0], "to" if bounds[3] else "until", *bounds[1:3])
        if name.endswith(":"):
            first = tree.temporary()
            return tree.Block(
                [tree.Let(first, self.translate(left)), self.send(self.translate(right), name, tree.Name(first))]
            )
        # A placeholder in an operand belongs to the whole expression, unless it is in parentheses or braces.
        whole = right.type in ("tuple_expression", "case_block") or (name, 0, 0) in self.world.by_name
        assigns = name.endswith("=") and name not in ("<=", ">=") and not name.startswith("=")
        receiver = None if assigns else self.translate(left)
        operands = self.group(right, name) if whole else [(None, self.translate(right))]
        if receiver is None:
            return self._compound(left, name, operands)
        result = self.call(receiver, Call(name), [operands])
        result.location = self.location(operator)
        return result

    def range(self, node: Syntax) -> tuple[tree.Node, tree.Node, tree.Node, bool] | None:
        """The start, end, step and inclusiveness of a range that is written out."""
        step: tree.Node = tree.Literal(1, values.INT.type)
        if node.type == "infix_expression" and self.text(self.field(node, "operator")) == "by":
            step, node = self.translate(self.field(node, "right")), self.field(node, "left")
            while node.type == "parenthesized_expression":
                node = self.children(node)[0]
        if node.type != "infix_expression" or (word := self.text(self.field(node, "operator"))) not in ("to", "until"):
            return None
        return self.translate(self.field(node, "left")), self.translate(self.field(node, "right")), step, word == "to"

    def on_assignment_expression(self, node: Syntax) -> tree.Node:
        setup, _, write = self._place(self.field(node, "left"))
        if write is None:
            raise CompileError("only a 'var' can be assigned", self.location(node))
        return tree.Block([*setup, write(self.expression(self.field(node, "right")))])

    def _compound(self, target: Syntax, operator: str, operands: Group) -> tree.Node:
        """`x += y` is a method of `x` if it has one, and otherwise `x = x + y`."""
        setup, read, write = self._place(target)
        old = tree.Name(tree.temporary())
        result = self.call(old, Call(operator), [operands])
        if write is not None:
            assignment = write(self.call(old, Call(operator[:-1]), [operands]))
            result = tree.If(tree.with_key(dispatch.has_member, old, operator), result, assignment)
        return tree.Block([*setup, tree.Let(old.name, read), result])

    def _place(self, node: Syntax) -> tuple[list[tree.Node], tree.Node, Callable[[tree.Node], tree.Node] | None]:
        """What to evaluate first, then how to read the place and how to write it."""
        inner, holder = self.children(node), tree.Name(tree.temporary())
        if node.type == "call_expression" and not self._constructs(inner[0]):
            indices = [tree.Let(tree.temporary(), index) for _, index in self.group(inner[1])]
            names = [tree.Name(each.name) for each in indices]
            setup: list[tree.Node] = [tree.Let(holder.name, self.translate(inner[0])), *indices]
            return setup, self.send(holder, "apply", *names), lambda new: self.send(holder, "update", *names, new)
        if node.type not in ("identifier", "field_expression"):
            return [], self.translate(node), None
        name = self.text(inner[1] if inner else node)
        if not inner and name in self.locals:
            return [], self.translate(node), self._variable(name, self.locals[name])
        if inner and not (owner := self.static_object(inner[0])):
            setup = [tree.Let(holder.name, self.translate(inner[0]))]
            return setup, self.send(holder, name), lambda new: self._write(holder, new, name, None)
        if not inner:
            owner, name = self._resolve(name) or (None, name)
        if owner and owner.kind == "object" and name in owner.members:
            return [], self.translate(node), self._variable(owner.qualify(name), owner.members[name])
        if not owner and self.template.kind == "object":
            return [], self.translate(node), lambda _: self.translate(node)  # which says that the name is unknown
        return [], self.translate(node), lambda new: self._write(self.this(), new, name, owner)

    def _constructs(self, callee: Syntax) -> bool:
        """Whether a call makes a value, as `ArrayBuffer[Int]()` does, and so is not a place."""
        owner = self.static_object(callee)
        return callee.type == "generic_function" or bool(owner and not owner.find("update"))

    def _write(self, receiver: tree.Node, new: tree.Node, name: str, within: Template | None) -> tree.Node:
        return tree.Prim(
            lambda context, *operands: dispatch.write(context, operands[0], operands[1], name, within), [receiver, new]
        )

    def _variable(self, name: str, variable: Local | Member) -> Callable[[tree.Node], tree.Node] | None:
        if variable.kind != "var":
            return None
        return lambda new: tree.Assign(
            name, tree.Prim(values.assigned, [tree.Name(name), conformed(new, variable.type)])
        )
