"""Calls of functions, builtins, methods and loops, and `new`."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter
from collections.abc import Sequence

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins import registry, vectors
from sutra.frontends.su.semantics import calls, conversions, views
from sutra.frontends.su.semantics.calls import Builtin, MethodCall
from sutra.frontends.su.semantics.types import A_VECTOR, Class, Site, object_of
from sutra.frontends.su.translate.expressions import Expressions, prim
from sutra.frontends.su.translate.names import Origin
from sutra.frontends.su.vocabulary import TYPE_NAMES
from sutra.plugin import Context, Diagnostics, Value, aggregates, did_you_mean, tree

VOID_BUILTINS = ("add", "Add")


def _call(context: Context, callee: Value, *arguments: Value, sites: Sequence[Site]) -> Value:
    return calls.call(context, callee, arguments, sites)


def _new(context: Context, *values: Value, cls: Class) -> Value:
    return object_of(cls, cls.root, dict(zip(cls.fields, values, strict=True)))


class Calls(Expressions):
    def __init__(self, diagnostics: Diagnostics, leaked: set[Origin], in_library: bool) -> None:
        super().__init__(diagnostics, leaked, in_library)
        self.declaration = ""
        """The top-level declaration being translated, whose name seeds its random vectors."""
        self._draws: Counter[str] = Counter()

    @abstractmethod
    def arrow(self, node: syntax.Arrow) -> tree.Node: ...

    def call(self, node: syntax.Call | syntax.New | syntax.LoopCall | syntax.Arrow) -> tree.Node:
        if isinstance(node, syntax.Arrow):
            return self.arrow(node)
        if isinstance(node, syntax.New):
            return self.new(node)
        if isinstance(node, syntax.LoopCall):
            return self.loop_value(node)
        for type_ in node.type_arguments:
            self.resolve_type(type_)
        callee = node.callee
        if isinstance(callee, syntax.Member) and self.owner(callee.receiver) is None:
            if isinstance(name := callee.receiver, syntax.Name) and not self.find(name.name):
                known = [*self.visible(), *registry.MEMBERS]
                return self.unknown(name.name, name.at, "name", known)
            receiver = self.expression(callee.receiver)
            method = self.method_call(callee, node.arguments)
            return prim(method.value, receiver, *map(self.expression, node.arguments), at=callee.at)
        if special := self.special_form(node):
            return special
        self.check_arguments(node)
        return self.invoke(self.expression(callee), node.arguments, node)

    def invoke(self, callee: tree.Node, arguments: Sequence[syntax.Expression], node: syntax.Node) -> tree.Node:
        sites = [self.site(argument) for argument in arguments]
        return prim(_call, callee, *map(self.expression, arguments), at=node.at, sites=sites)

    def check_count(self, name: str, fewest: int, most: int | None, given: int, node: syntax.Node) -> bool:
        if message := calls.arity_error(f"'{name}'", fewest, most, given):
            self.error(message, node.at)
        return message is None

    def check_arguments(self, node: syntax.Call) -> None:
        """Check the count, and note embedded literals, where the callee is known by name."""
        callee, given = node.callee, len(node.arguments)
        builtin: Builtin | None = None
        if isinstance(callee, syntax.Member) and (owner := self.owner(callee.receiver)):
            if owner in self.classes and (method := self.classes[owner].all_methods().get(callee.name)):
                count = method.arity + (not method.static)
                self.check_count(f"{owner}.{callee.name}", count, count, given, node)
                return
            builtin = registry.find(callee.name, owner)
        elif isinstance(callee, syntax.TopLevelName) or (
            isinstance(callee, syntax.Name) and not self.find(callee.name)
        ):
            function = None if self.routine.is_method else self.functions.get(callee.name)
            if function is None or function.body is None:
                builtin = self.builtin(callee.name)
            elif self.check_count(callee.name, len(function.parameters), len(function.parameters), given, node):
                for argument, parameter in zip(node.arguments, function.parameters, strict=True):
                    self.note_embedded(argument, self.resolve_type(parameter.type, tuple(function.type_parameters)))
        if builtin and self.check_count(builtin.name, builtin.fewest, builtin.most, given, node) and builtin.embeds:
            for argument in node.arguments:
                self.note_embedded(argument, A_VECTOR)

    def special_form(self, node: syntax.Call) -> tree.Node | None:
        """The builtins that need more than their arguments' values."""
        name = next(
            (n for n in ("unsafeCast", "unsafeOverride", "random_vectors") if self.is_special(node.callee, n)), ""
        )
        if not name:
            return None
        arguments = [self.expression(argument) for argument in node.arguments]
        if not self.check_count(name, 1, 1, len(arguments), node) or name == "unsafeOverride":
            return tree.Block(arguments)
        if name == "random_vectors":
            self._draws[self.declaration] += 1
            key = f"{self.declaration}#{self._draws[self.declaration]}"
            return prim(vectors.draw, arguments[0], at=node.at, key=key)
        if len(node.type_arguments) != 1:
            return self.error("'unsafeCast' needs the new type: write 'unsafeCast<T>(x)'", node.at)
        return prim(conversions.relabel, arguments[0], at=node.at, declared=self.resolve_type(node.type_arguments[0]))

    def method_call(self, node: syntax.Member, arguments: Sequence[syntax.Expression]) -> MethodCall:
        name, builtin = node.name, registry.find_method(node.name)
        extensions = {name: cls for name, cls in self.classes.items() if name in TYPE_NAMES}
        cls = self.declared(node.receiver).cls
        classes = [*extensions.values(), cls] if cls else self.classes.values()
        methods = {name: method for each in classes for name, method in each.all_methods().items()}
        if name not in methods and builtin is None:
            what = f"'{cls.name}' has no method" if cls else "unknown method"
            known = [*methods, *registry.names("String"), "Add", "add", "item"]
            self.error(f"{what} '{name}'{did_you_mean(name, known)}", node.at)
        elif cls and name in methods:
            self.check_count(name, *methods[name].counts_on_receiver(), len(arguments), node)
        return MethodCall(name, [self.site(a) for a in arguments], extensions, builtin, name in VOID_BUILTINS)

    def new(self, node: syntax.New) -> tree.Node:
        name, given = node.type.name, len(node.arguments)
        if name in TYPE_NAMES and self.check_count(f"new {name}", 0, 0, given, node):
            return prim(views.zero_of, at=node.at, declared=self.resolve_type(node.type))
        if name in self.classes and name not in TYPE_NAMES:
            cls = self.classes[name]
            if self.check_count(f"new {name}", len(cls.fields), len(cls.fields), given, node):
                return prim(_new, *map(self.converted, node.arguments, cls.fields.values()), at=node.at, cls=cls)
        elif name not in TYPE_NAMES:
            self.unknown(name, node.at, "class", [])
        return tree.Block([self.expression(argument) for argument in node.arguments])

    def find_loop(self, node: syntax.LoopCall) -> tuple[str, syntax.LoopDeclaration] | None:
        """The loop that a call names, if the call gives it the right number of arguments."""
        cls = self.classes.get(node.owner) if node.owner else self.routine.cls
        keys = [f"{each.name}.{node.name}" for each in (cls.lineage() if cls else ())]
        keys += [] if node.owner or self.routine.is_method else [node.name]
        if (key := next((key for key in keys if key in self.loops), None)) is None:
            written = f"{node.owner}.{node.name}" if node.owner else node.name
            if written in self.loops:
                self.error(f"a method cannot use the top-level '{written}'; declare the loop in the class", node.at)
            else:
                self.error(f"unknown loop '{written}'{did_you_mean(written, self.loops)}", node.at)
            return None
        count = len(self.loops[key].state) + 1
        return (key, self.loops[key]) if self.check_count(key, count, count, len(node.state) + 1, node) else None

    def loop_call(self, node: syntax.LoopCall, by_reference: bool = False) -> tuple[tree.Node, bool] | None:
        """A call that gives the tuple of the last state, and whether that starts with an instance."""
        if (found := self.find_loop(node)) is None:
            for argument in (node.control, *node.state):
                self.expression(argument)
            return None
        key, loop = found
        on_instance = "." in key and not loop.static
        if on_instance and not by_reference:
            self.error(f"'{key}' is not static, so only the by-reference form applies: 'loop {key}(o, ...);'", node.at)
            return None
        takes_first = on_instance or loop.kind == "foreach_loop"
        if not takes_first:
            self.expression(node.control)
        arguments = [node.control] * takes_first + node.state
        return self.invoke(tree.Name(f"loop {key}"), arguments, node), on_instance

    def loop_value(self, node: syntax.LoopCall) -> tree.Node:
        if (found := self.loop_call(node)) is None:
            return tree.Literal(None)
        if len(node.state) != 1:
            message = "a loop used as a value needs exactly one state parameter; unpack it: '(a, b) = loop ...;'"
            return self.error(message, node.at)
        return prim(aggregates.item, found[0], position=0)
