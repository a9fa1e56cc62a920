"""Functions and their application. Labels are resolved by type, so the core sees only positions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from sutra.frontends.ocaml import inference, primitives
from sutra.frontends.ocaml.environment import Binding, NewObject, Write
from sutra.frontends.ocaml.patterns import Bound, Patterns
from sutra.plugin import CompileError, patterns, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import Type

FUNCTIONS = ("fun_expression", "function_expression")


@dataclass
class Argument:
    label: str
    """Empty, "name" or "?name"."""
    translate: Callable[[Type], tree.Node]


def right_to_left(operands: Sequence[tree.Node], build: Callable[[list[tree.Node]], tree.Node]) -> tree.Node:
    """`build(operands)`, with the operands evaluated last first, as OCaml's bytecode does."""
    active = [i for i, node in enumerate(operands) if not isinstance(node, tree.Literal | tree.Name | tree.Function)]
    if len(active) < 2:
        return build(list(operands))
    names = {i: tree.temporary() for i in reversed(active)}
    plain = [tree.Name(names[i]) if i in names else node for i, node in enumerate(operands)]
    return tree.Block([*(tree.Let(name, operands[i]) for i, name in names.items()), build(plain)])


class Functions(Patterns):
    def is_function(self, binding: Syntax) -> bool:
        """Whether a `let` binding is a name for a function that is written out."""
        body, name = binding.child_by_field_name("body"), binding.child_by_field_name("pattern")
        if body is None or name is None or name.type not in ("value_name", "parenthesized_operator"):
            return False
        return bool(self.of_type(binding, "parameter")) or self.unwrapped(body).type in FUNCTIONS

    def function(self, node: Syntax, name: str, type_: Type) -> tree.Function:
        """A binding with parameters, a `fun` or a `function`. Those directly inside one another become one."""
        params: list[tree.Param] = []
        statements: list[tree.Node] = []
        location = self.place(node)
        try:
            with self.changed():
                statements.append(self._body(node, type_, params, statements))
        except CompileError as error:
            statements = [tree.Invalid(error)]
            unification.unify(type_, unification.arrow(self.fresh(), self.fresh()))
        if node.has_error:
            statements = [tree.Invalid(self.syntax_error(node))]
        return tree.Function(name, params or [tree.Param("_")], tree.Block(statements), location=location)

    def _body(self, node: Syntax, type_: Type, params: list[tree.Param], statements: list[tree.Node]) -> tree.Node:
        while node.type != "function_expression":
            for parameter in self.of_type(node, "parameter"):
                type_ = self._parameter(parameter, type_, params, statements)
            self.annotate(node, type_)
            body = self.field(node, "body")
            if (node := self.unwrapped(body)).type not in FUNCTIONS:
                return self.expression(body, type_)
        self.unify(node, unification.arrow(subject := self.fresh(), result := self.fresh()), type_)
        params.append(tree.Param(name := tree.temporary()))
        clauses = [self.clause(case, self.field(case, "pattern"), subject, result) for case in self.children(node)]
        return self.match(node, tree.Name(name), clauses)

    def _parameter(self, node: Syntax, type_: Type, params: list[tree.Param], statements: list[tree.Node]) -> Type:
        """Adds a parameter and what takes it apart, and gives the type of the rest of the function."""
        syntax, mark = self.field(node, "pattern"), self.text(node)[0]
        label = self.text([*self.of_type(node, "label_name"), syntax][0]) if mark in "~?" else ""
        inner, rest, default = self.fresh(), self.fresh(), node.child_by_field_name("default")
        outer = inference.OPTION(inner) if mark == "?" else inner
        self.unify(node, unification.arrow(outer, rest, "?" * (mark == "?") + label), type_)
        self.annotate(node, inner if default else outer)
        bound: Bound = {}
        pattern = self.pattern(syntax, inner if default else outer, bound)
        is_name = isinstance(pattern, patterns.Bind) and pattern.pattern is patterns.ANYTHING
        # A later parameter of the same name would be hidden by the statements of an earlier one.
        if is_name and not statements and not default:
            params.append(tree.Param(next(iter(bound.values())).name))
        else:
            params.append(tree.Param(name := tree.temporary()))
            value: tree.Node = tree.Name(name)
            if default:
                some = patterns.CaseOf("Some", [patterns.Bind(given := tree.temporary())])
                value = patterns.match(
                    value, [patterns.Clause(some, tree.Name(given))], self.expression(default, inner)
                )
            statements += self.destructure(node, pattern, value)
        self.add(bound)
        return rest

    def parameter_names(self, node: Syntax) -> list[str | None]:
        names: list[str | None] = []
        while node.type in ("let_binding", "fun_expression") and not node.has_error:
            for parameter in self.of_type(node, "parameter"):
                syntax = self.unwrapped(self.field(parameter, "pattern"))
                syntax = self.field(syntax, "pattern") if syntax.type == "typed_pattern" else syntax
                names.append(self.text(syntax) if syntax.type == "value_pattern" else None)
            node = self.unwrapped(node.child_by_field_name("body") or self.children(node)[0])
        return names

    def on_fun_expression(self, node: Syntax) -> tree.Node:
        return self.function(node, "", self.expected)

    on_function_expression = on_fun_expression

    def type_of(self, binding: Binding) -> Type:
        return unification.instantiate(binding.force().type, self.level, {})

    def on_value_path(self, node: Syntax) -> tree.Node:
        binding: Binding = self.look_up("value", node)
        type_, result = self.type_of(binding), binding.reference()
        wanted = unification.parameters_of(self.expected)[0]
        # Where a plain function is wanted, optional parameters take their defaults.
        while wanted and not wanted[0][0] and isinstance(type_, unification.Applied) and type_.label.startswith("?"):
            type_, result = unification.resolve(type_.arguments[1]), tree.Call(result, [primitives.none()])
        self.unify(node, type_, self.expected)
        return result

    def argument(self, node: Syntax) -> Argument:
        if node.type != "labeled_argument":
            return Argument("", partial(self.expression, node))
        label, value = self.children(node)[0], node.child_by_field_name("expression")

        def punned(type_: Type) -> tree.Node:
            with self.changed(expected=type_):
                return self.on_value_path(label)

        name = "?" * self.text(node).startswith("?") + self.text(label)
        return Argument(name, partial(self.expression, value) if value else punned)

    def apply(self, node: Syntax, callee: Syntax | Binding, arguments: Sequence[Argument]) -> tree.Node:
        """`callee arguments`, as an expression of the expected type."""
        expected = self.expected
        if isinstance(callee, Syntax) and callee.type == "value_path":
            callee = self.look_up("value", callee)
        if isinstance(callee, Binding):
            type_, function = self.type_of(callee), callee.reference()
        else:
            function = self.expression(callee, type_ := self.fresh())
        slots, result = self._arrange(node, type_, list(arguments))
        self.unify(node, result, expected)
        given = [slot for slot in slots if slot is not None]
        if len(given) < len(slots):
            return _with_holes(function, slots)
        if isinstance(callee, Binding) and callee.primitive and len(given) == len(callee.parameters):
            if callee.primitive in ("and", "or"):
                return call_primitive(callee.primitive, given)
            return right_to_left(given, partial(call_primitive, callee.primitive))
        return right_to_left([function, *given], lambda nodes: tree.Call(nodes[0], nodes[1:]))

    def _arrange(self, node: Syntax, type_: Type, left: list[Argument]) -> tuple[list[tree.Node | None], Type]:
        """What each parameter gets, up to the last that gets anything, and the type of the application."""
        parameters, last = unification.parameters_of(type_)
        required = [label for label, _ in parameters if not label.startswith("?")]
        is_total = len(required) == len(left) and isinstance(last, unification.Applied)
        if in_order := is_total and not any(argument.label for argument in left):
            left = [Argument(label, argument.translate) for label, argument in zip(required, left, strict=True)]
        slots: list[tree.Node | None] = []
        holes: list[unification.Applied] = []
        while left:
            if isinstance(unification.resolve(type_), unification.Variable):
                unification.unify(type_, unification.arrow(self.fresh(), self.fresh(), left[0].label))
            step = unification.resolve(type_)
            if not isinstance(step, unification.Applied) or step.head is not unification.ARROW:
                problem = f"has no parameter '{left[0].label}'" if left[0].label else "is given too many arguments"
                raise CompileError(f"the function {problem}", self.location(node))
            parameter, type_ = step.arguments
            found = next((a for a in left if a.label.lstrip("?") == step.label.lstrip("?")), None)
            if found is None and step.label.startswith("?") and (in_order or any(not a.label for a in left)):
                slots.append(primitives.none())
            elif found is None:
                slots.append(None)
                holes.append(step)
            elif step.label.startswith("?") and not found.label.startswith("?"):
                unification.unify(parameter, inference.OPTION(inner := self.fresh()))
                slots.append(primitives.some(found.translate(inner)))
            else:
                slots.append(found.translate(parameter))
            left = [argument for argument in left if argument is not found]
        for hole in reversed(holes):
            type_ = unification.arrow(hole.arguments[0], type_, hole.label)
        return slots, type_


def call_primitive(name: str, arguments: Sequence[tree.Node]) -> tree.Node:
    if name in ("and", "or"):
        a, b = arguments
        return tree.If(a, b, tree.Literal(False)) if name == "and" else tree.If(a, tree.Literal(True), b)
    writes = name in primitives.WRITERS and not isinstance(arguments[0], NewObject)
    return (Write if writes else tree.Prim)(primitives.PRIMITIVES[name], arguments)


def _with_holes(function: tree.Node, slots: Sequence[tree.Node | None]) -> tree.Node:
    """A function of the parameters that were passed over. The arguments at hand are evaluated now."""
    nodes = {tree.temporary(): node for node in (function, *slots)}
    lets = [tree.Let(name, node) for name, node in reversed(nodes.items()) if node is not None]
    callee, *arguments = map(tree.Name, nodes)
    holes = [tree.Param(name) for name, node in nodes.items() if node is None]
    return tree.Block([*lets, tree.Function("", holes, tree.Call(callee, arguments))])
