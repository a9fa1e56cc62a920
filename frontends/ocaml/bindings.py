"""`let`, inside an expression and at the top of a module."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.frontends.ocaml import inference, primitives
from sutra.frontends.ocaml.environment import Binding, Names, local_name
from sutra.frontends.ocaml.expressions import Expressions
from sutra.frontends.ocaml.functions import Argument, call_primitive
from sutra.frontends.ocaml.patterns import Bound
from sutra.plugin import CompileError, did_you_mean, quantity, tree, unification, vectors
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Pattern
from sutra.plugin.unification import Type

_MAKERS = ("ref#", "Array.make#", "Array.init#", "Array.copy#", "Bytes.make#")
_NAMES = ("value_name", "value_pattern", "parenthesized_operator")


class Bindings(Expressions):
    def _generalise(self, type_: Type, is_function: bool) -> None:
        """The type of what may hold a mutable value stays open for later uses to fill in."""
        weak = not is_function and any(named.mutable for named in unification.declarations_in([type_]))
        unification.set_level(type_, self.level, self.level if weak else unification.GENERIC)

    def _value(self, node: Syntax, bound: Bound) -> tuple[Pattern, tree.Node, Type]:
        """The pattern and the value of one binding that is not recursive."""
        with self.changed(level=self.level + 1):
            name, type_, value = self.field(node, "pattern"), self.fresh(), tree.Node()
            pattern = self.pattern(name, type_, bound)
            if is_function := self.is_function(node):
                value = self.function(node, self.name(name), type_)
            else:
                self.annotate(node, type_)
                value = self.expression(self.field(node, "body"), type_)
        self._generalise(type_, is_function)
        return pattern, value, type_

    def _functions(self, nodes: Sequence[Syntax], bindings: Sequence[Binding], names: Names) -> list[tree.Function]:
        """Functions in whose bodies `names` are in view."""
        with self.changed(level=self.level + 1):
            self.add(names)
            for binding in bindings:
                binding.type = self.fresh()
            functions = []
            for node, binding in zip(nodes, bindings, strict=True):
                functions.append(self.function(node, self.name(self.field(node, "pattern")), binding.type))
        for binding in bindings:
            self._generalise(binding.type, True)
        return functions

    def let(self, node: Syntax, body: Syntax) -> tree.Node:
        nodes = self.of_type(node, "let_binding")
        if operators := self.of_type(node, "let_operator", "let_and_operator"):
            return self._binding_operator(operators, nodes, body)
        bound: Bound = {}
        statements: list[tree.Node] = []
        if self.of_type(node, "rec"):
            if other := next((part for part in nodes if not self.is_function(part)), None):
                raise self.unsupported(other, "'let rec' of something other than a function")
            names = [self.name(self.field(part, "pattern")) for part in nodes]
            bound = {("value", name): Binding(local_name(name)) for name in names}
            functions = self._functions(nodes, [bound["value", name] for name in names], bound)
            for function in functions:
                function.name = local_name(function.name)
            statements.append(tree.LetFunctions(functions))
        else:
            later: list[tree.Node] = []
            for part in nodes:
                pattern, value, _ = self._value(part, bound)
                if self._makes_object(part):
                    bound["value", self.name(self.field(part, "pattern"))].is_new = True
                if len(nodes) > 1:  # no value may see another's name
                    statements.append(tree.Let(name := tree.temporary(), value))
                    value = tree.Name(name)
                later += self.destructure(part, pattern, value)
            statements += later
        self.add(bound)
        return tree.Block([*statements, self.expression(body, self.expected)])

    def _makes_object(self, node: Syntax) -> bool:
        body = self.field(node, "body")
        if self.field(node, "pattern").type != "value_name" or body.type != "application_expression":
            return False
        try:
            binding = self.look_up("value", self.field(body, "function"))
        except CompileError:
            return False
        return binding.in_library and binding.name in _MAKERS and not self.is_function(node)

    def _binding_operator(self, operators: Sequence[Syntax], nodes: Sequence[Syntax], body: Syntax) -> tree.Node:
        """`let* p = e in body` is `( let* ) e (fun p -> body)`."""
        if len(nodes) > 1:
            raise self.unsupported(operators[-1], f"'{self.text(operators[-1])}'")
        (node,) = nodes

        def rest(type_: Type) -> tree.Node:
            self.unify(node, unification.arrow(subject := self.fresh(), result := self.fresh()), type_)
            bound: Bound = {}
            pattern, name = self.pattern(self.field(node, "pattern"), subject, bound), tree.temporary()
            with self.changed():
                self.add(bound)
                statements = [*self.destructure(node, pattern, tree.Name(name)), self.expression(body, result)]
            return tree.Function("", [tree.Param(name)], tree.Block(statements), location=self.place(node))

        arguments = [self.argument(self.field(node, "body")), Argument("", rest)]
        return self.apply(node, self.look_up("value", operators[0]), arguments)

    def _global(self, node: Syntax) -> Binding:
        in_library = self.in_prelude and self.site is None
        return Binding(
            self.output.unique(self.path + self.name(node)), in_library=in_library, location=self.place(node)
        )

    def _keep(self, binding: Binding, function: tree.Function) -> None:
        (self.output.library if binding.in_library else self.output.functions)[binding.name] = function
        self.output.order.append(binding.name)

    def _when_needed(self, bindings: Sequence[Binding], work: Callable[[], None]) -> None:
        """The prelude is translated as it is used, and the program at once."""
        state = {"names": self.names, "path": self.path, "site": self.site}

        def run() -> None:
            for binding in bindings:
                binding.pending = None
            with self.changed(**state, level=0, variables={}):
                work()

        for binding in bindings:
            binding.pending = run
        if not self.in_prelude:
            run()

    def define_values(self, node: Syntax) -> Names:
        nodes, is_recursive = self.of_type(node, "let_binding"), bool(self.of_type(node, "rec"))
        if self.of_type(node, "%"):  # `let%test`
            return {}
        functions = [part for part in nodes if self.is_function(part)]
        bindings = [self._global(self.field(part, "pattern")) for part in functions]
        defined: Bound = {}
        for part, binding in zip(functions, bindings, strict=True):
            binding.is_recent = self.in_prelude and bool(self.of_type(part, "item_attribute"))
            binding.parameters = () if self.in_prelude else self.parameter_names(part)
            defined["value", self.name(self.field(part, "pattern"))] = binding

        def translate() -> None:
            for binding, function in zip(bindings, self._functions(functions, bindings, own), strict=True):
                self._keep(binding, function)

        own = dict(defined) if is_recursive else {}
        for part in nodes:
            if part not in functions:
                defined |= self._define_inline(part) if self.in_prelude else self._define_constant(part, is_recursive)
        self._when_needed(bindings, translate)
        return defined

    def _define_inline(self, node: Syntax) -> Bound:
        name = self.field(node, "pattern")
        binding = self._global(name)

        def translate() -> None:
            _, binding.inline, binding.type = self._value(node, {})

        self._when_needed([binding], translate)
        return {("value", self.name(name)): binding}

    def _define_constant(self, node: Syntax, is_recursive: bool) -> Bound:
        bound: Bound = {}
        names = {self.name(name): name for name in self._pattern_names(node.child_by_field_name("pattern"))}
        defined = {("value", text): self._global(name) for text, name in names.items()}
        try:
            if is_recursive:
                raise self.unsupported(node, "'let rec' of something other than a function")
            with self.changed(variables={}):
                pattern, value, type_ = self._value(node, bound)
        except CompileError as error:
            for binding in defined.values():
                self.add_constant(binding.name, tree.Invalid(error), binding.type, node)
            return defined
        if len(bound) != 1:
            whole = self.output.unique("pattern") if bound else tree.temporary()
            self.add_constant(whole, value, type_, node)
            value = tree.Name(whole)
        for key, local in bound.items():
            binding = defined.setdefault(key, Binding(self.output.unique(self.path + key[1])))
            binding.type = local.type
            statements = [*self.destructure(node, pattern, value), tree.Name(local.name)]
            self.add_constant(binding.name, tree.Block(statements), local.type, node)
        return {key: defined[key] for key in bound}

    def _pattern_names(self, node: Syntax | None) -> list[Syntax]:
        if node is None or node.type in _NAMES:
            return [node] if node else []
        return [name for part in self.children(node) for name in self._pattern_names(part)]

    def add_constant(self, name: str, value: tree.Node, type_: Type, node: Syntax) -> None:
        self.output.constants[name], self.output.types[name] = tree.Block([value], location=self.place(node)), type_
        self.output.order.append(name)

    def define_external(self, node: Syntax) -> Names:
        name = self.children(node)[0]
        binding, key = self._global(name), self.text(self.of_type(node, "string")[0])[1:-1]

        def translate() -> None:
            with self.changed(level=1):
                binding.type = self.type_expression(self.field(node, "type"))
            self._generalise(binding.type, True)
            labelled, result = unification.parameters_of(binding.type)
            types = [type_ for _, type_ in labelled]
            params = [tree.Param(tree.temporary()) for _ in types]
            arguments = [tree.Name(param.name) for param in params]
            integer = primitives.INTEGERS.get(unification.head_of(result))
            if self.in_prelude and integer and self.path in ("Int32.", "Int64."):
                body: tree.Node = tree.with_key(primitives.retype, call_primitive(key, arguments), integer)
            elif self.in_prelude:
                binding.primitive, binding.parameters, body = key, [None] * len(params), call_primitive(key, arguments)
            else:
                used = [
                    a
                    for a, t in zip(arguments, types, strict=True)
                    if unification.head_of(t) is not inference.UNIT.head
                ]
                body = self._vector_builtin(node, key, used)
            binding.in_library = True  # so that it is elaborated in place, and its errors point at the call
            self._keep(binding, tree.Function(self.name(name), params, body))

        self._when_needed([binding], translate)
        return {("value", self.name(name)): binding}

    def _vector_builtin(self, node: Syntax, key: str, arguments: Sequence[tree.Node]) -> tree.Node:
        known = [f"sutra.{name}" for name in vectors.BUILTINS]
        if key not in known:
            return tree.Invalid(self.unsupported(node, f"the external function '{key}'{did_you_mean(key, known)}"))
        function, count = vectors.BUILTINS[key.removeprefix("sutra.")]
        if len(arguments) != (max(len(arguments), 1) if count is None else count):
            message = f"'{key}' takes {quantity(count or 1, 'argument')}, but is declared with {len(arguments)}"
            return tree.Invalid(CompileError(message, self.location(node)))
        self.output.embeds = True
        return tree.Prim(primitives.embed if function is vectors.embed else function, arguments)
