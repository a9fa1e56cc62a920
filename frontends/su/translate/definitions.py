"""A whole file: its functions, classes, loop declarations and top-level statements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins import registry
from sutra.frontends.su.language import host_type
from sutra.frontends.su.semantics.calls import Builtin
from sutra.frontends.su.semantics.types import A_VECTOR, ANY, Class, Declared, Function, Method
from sutra.frontends.su.translate.expressions import prim
from sutra.frontends.su.translate.loops import Loops
from sutra.frontends.su.translate.names import Origin, Routine, Variable
from sutra.frontends.su.vocabulary import LATER_FUNCTIONS, LATER_TYPES, OVERLOADABLE, TYPE_NAMES
from sutra.plugin import Diagnostics, did_you_mean, tree


def translate(items: Sequence[syntax.Item], diagnostics: Diagnostics, in_library: bool = False) -> Translation:
    """A name that outlives its loop must be declared before the loop. That shows only later, so it takes two goes."""
    leaked: set[Origin] = set()
    translation = Translation(diagnostics, leaked, in_library).run(items)
    return Translation(diagnostics, leaked, in_library).run(items) if leaked else translation


def _method_key(node: syntax.Function) -> str:
    operands = len(node.parameters) + (not node.static)
    return f"{node.name}{operands}" if node.name in OVERLOADABLE else node.name


class Translation(Loops):
    def __init__(self, diagnostics: Diagnostics, leaked: set[Origin], in_library: bool) -> None:
        super().__init__(diagnostics, leaked, in_library)
        self.definitions: dict[str, tree.Function] = {}

    def run(self, items: Sequence[syntax.Item]) -> Translation:
        for item in items:
            self.announce(item)
        classes = [item for item in items if isinstance(item, syntax.Class)]
        for node in classes:
            self.announce_members(node, self.classes[node.name])
        for item in items:
            if isinstance(item, syntax.Statement):
                self.declaration = item.name if isinstance(item, syntax.Declaration) else ""
                self.statement(item)
        for item in items:
            if isinstance(item, syntax.Function):
                self.function(item, item.name, None)
            elif isinstance(item, syntax.LoopDeclaration):
                self.loop_function(item, item.name, None)
        for node in classes:
            for method in node.methods:
                self.function(method, f"{node.name}.{_method_key(method)}", self.classes[node.name])
            for loop in node.loops:
                self.loop_function(loop, f"{node.name}.{loop.name}", self.classes[node.name])
        for name in self.hidden:
            self.alias(name)
        for variable in self.waiting:
            if not variable.assigned:
                self.error(f"'{variable.origin[1]}' waits for a value, but is never assigned", variable.origin[0].at)
        return self

    def is_new(self, kind: str, name: str, taken: bool, node: syntax.Node) -> bool:
        if taken:
            self.error(f"there is already a {kind} '{name}'", node.at)
        return not taken

    def announce(self, item: syntax.Item) -> None:
        """Make a definition's name known, so that it can be used above the definition."""
        if isinstance(item, syntax.Function) and self.is_new("function", item.name, item.name in self.functions, item):
            self.functions[item.name] = item
        elif isinstance(item, syntax.LoopDeclaration) and self.is_new("loop", item.name, item.name in self.loops, item):
            self.loops[item.name] = item
        elif isinstance(item, syntax.Class) and self.is_new("class", item.name, item.name in self.classes, item):
            name, parent = item.parent.name, None
            if name in TYPE_NAMES or name in LATER_TYPES:
                root = self.resolve_type(item.parent)
                parent = self.classes.get(name)
            elif parent := self.classes.get(name):
                root = parent.root
            else:
                root, hint = A_VECTOR, did_you_mean(name, [*TYPE_NAMES, *self.classes])
                self.error(f"'{name}' is neither a built-in type nor a class declared above{hint}", item.parent.at)
            self.classes[item.name] = Class(item.name, root, parent)

    def announce_members(self, node: syntax.Class, cls: Class) -> None:
        for field in node.fields:
            if cls.name in TYPE_NAMES:
                self.error(f"a field cannot be added to the built-in type '{cls.name}'", field.at)
            elif self.is_new("field", field.name, field.name in cls.all_fields(), field):
                cls.fields[field.name] = self.resolve_type(field.type)
        for method in node.methods:
            key = _method_key(method)
            if method.name in OVERLOADABLE and key[-1] not in {"!": "1", "+": "12", "-": "12"}.get(method.name, "2"):
                self.error(f"'{method.name}' cannot take {key[-1]} operands, counting any 'this'", method.at)
            if self.is_new("method", method.name, key in cls.methods, method):
                result = self.resolve_type(method.result, tuple(method.type_parameters))
                cls.methods[key] = Method(f"{cls.name}.{key}", len(method.parameters), result, method.static)
        for loop in node.loops:
            if self.is_new("loop", loop.name, f"{cls.name}.{loop.name}" in self.loops, loop):
                self.loops[f"{cls.name}.{loop.name}"] = loop

    @contextmanager
    def routine_of(self, routine: Routine, name: str, node: syntax.Node) -> Iterator[Function]:
        """A core function. Its parameters and its statements are those added meanwhile."""
        outer, self.routine = self.routine, routine
        function = Function(name, [], tree.Literal(None), [], location=node.at)
        with self.nested() as statements:
            yield function
        self.routine = outer
        function.body = tree.Block([*(tree.Let(symbol, tree.Name(symbol)) for symbol in routine.copies), *statements])
        function.captured = routine.captured

    def parameter(self, function: Function, node: syntax.Node, name: str, declared: Declared) -> Variable:
        self.is_new("parameter", name, name in self.scope.variables, node)
        variable = self.introduce(node, name, declared)
        # The host sees the parameter's own name, whatever the body calls it.
        function.params = [*function.params, tree.Param(name, host_type(declared))]
        function.declared = [*function.declared, declared]
        if variable.symbol != name:
            self.emit(tree.Let(variable.symbol, tree.Name(name)))
        return variable

    def parameters(self, function: Function, nodes: Sequence[syntax.Parameter]) -> list[Variable]:
        return [self.parameter(function, node, node.name, self.resolve_type(node.type)) for node in nodes]

    def function(self, node: syntax.Function, symbol: str, cls: Class | None) -> None:
        self.declaration, generics = symbol, tuple(node.type_parameters)
        result = self.resolve_type(node.result, generics)
        routine = Routine(result=result, is_method=cls is not None, cls=cls, generics=generics)
        with self.routine_of(routine, symbol, node) as function:
            if cls and not node.static:
                this = self.parameter(function, node, "this", self.class_type(cls))
                routine.receiver = this if result.kind == "void" else None
            variables = self.parameters(function, node.parameters)
            if node.body is not None:
                self.body(node.body, f"'{node.name}'", node)
            elif builtin := self.intrinsic(node):
                self.emit(prim(builtin.function, *(tree.Name(variable.symbol) for variable in variables)))
        self.definitions.setdefault(symbol, function)

    def alias(self, name: str) -> None:
        """The function again, under a name that no variable can hide."""
        original = self.definitions[name]
        params = [tree.Param(tree.temporary()) for _ in original.params]
        body = tree.Call(tree.Name(name), [tree.Name(param.name) for param in params])
        self.definitions[f"function {name}"] = replace(original, params=params, body=body)

    def intrinsic(self, node: syntax.Function) -> Builtin | None:
        builtin = registry.find(node.name)
        if node.name in LATER_FUNCTIONS:
            self.error(f"'{node.name}' is not supported", node.at)
        elif builtin is None:
            self.error(f"there is no builtin '{node.name}'{did_you_mean(node.name, registry.names())}", node.at)
        elif self.check_count(node.name, builtin.fewest, builtin.most, len(node.parameters), node):
            return builtin
        return None

    def body(self, block: syntax.Block, name: str, node: syntax.Node) -> None:
        self.statements(block.statements)
        routine = self.routine
        result = routine.result or ANY
        if routine.receiver or result.kind == "void" or (result == ANY and not routine.returns):
            self.emit(self.read(routine.receiver, node.at) if routine.receiver else tree.Literal(None))
            return
        if not routine.returns:
            self.diagnostics.warn(f"{name} is declared to give '{result}', but has no 'return'", node.at)
        self.emit(tree.Fail(f"{name} ended without returning a value"))

    def arrow(self, node: syntax.Arrow) -> tree.Node:
        outer = self.routine
        routine = Routine(outer, self.resolve_type(node.result), outer.is_method, outer.cls, outer.generics)
        with self.routine_of(routine, "", node) as function:
            self.parameters(function, node.parameters)
            self.body(node.body, "the arrow", node)
        return function

    def loop_function(self, node: syntax.LoopDeclaration, key: str, cls: Class | None) -> None:
        self.declaration = key
        with self.routine_of(Routine(cls=cls), f"loop {key}", node) as function:
            first = self.parameter(function, node, "this", self.class_type(cls)) if cls and not node.static else None
            if node.kind == "foreach_loop":
                assert isinstance(node.control, syntax.Name)
                if first:
                    self.scope.variables[node.control.name] = replace(first)
                else:
                    first = self.parameter(function, node.control, node.control.name, ANY)
            self.declared_loop(node, first, self.parameters(function, node.state))
        self.definitions.setdefault(function.name, function)
