"""Expressions, other than calls."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial, reduce

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins import registry, text
from sutra.frontends.su.semantics import calls, containers, conversions, logic, views
from sutra.frontends.su.semantics.calls import Builtin
from sutra.frontends.su.semantics.types import A_VECTOR, ANY, LITERAL, Declared, Site
from sutra.frontends.su.translate.names import Names, Origin, Variable
from sutra.frontends.su.vocabulary import COMPARISONS, LATER_FUNCTIONS, LATER_TYPES
from sutra.plugin import Context, Diagnostics, Location, Value, did_you_mean, lists, tree, vsa
from sutra.plugin.types import CHAR, NEVER, TRUTH, Static

_LINKS_PER_TREE = 64
_UNBOUND = {
    "this": "'this' exists only in a method or loop of a class that is not static",
    "iterator": "'iterator' exists only in an 'iterative_loop' or a 'loop (N)'",
    "element": "'element' exists only in a 'foreach_loop'",
}


def prim(
    function: Callable[..., Value], *arguments: tree.Node, at: Location | None = None, **known: object
) -> tree.Node:
    """A primitive of the values of `arguments`, and of keywords that are known now."""
    return tree.Prim(partial(function, **known) if known else function, arguments, location=at)


def builtin_value(builtin: Builtin) -> tree.Node:
    return prim(lambda context: Value(Static(builtin)))


def _or_zero(context: Context, value: Value, declared: Declared) -> Value:
    """A variable of a loop body that never ran."""
    if value.type != NEVER:
        return value
    return context.literal(0) if declared == ANY else views.zero_of(context, declared)


def _join_texts(context: Context, *parts: Value) -> Value:
    return reduce(partial(context.apply, vsa.ConcatOp), parts) if parts else context.literal("")


class Expressions(Names, ABC):
    def __init__(self, diagnostics: Diagnostics, leaked: set[Origin], in_library: bool) -> None:
        super().__init__(diagnostics, leaked, in_library)
        self.embedded: dict[str, Location] = {}
        """The literals that are plainly embedded, even if no run reaches them."""
        self.hidden: set[str] = set()
        """The functions that `function.f` reaches past a variable of the same name."""

    @abstractmethod
    def call(self, node: syntax.Call | syntax.New | syntax.LoopCall | syntax.Arrow) -> tree.Node: ...

    def expression(self, node: syntax.Expression) -> tree.Node:
        at = node.at
        match node:
            case syntax.Constant():
                return self.constant(node)
            case syntax.Name():
                return self.name(node)
            case syntax.TopLevelName() if self.find(node.name) and self.function_name(node.name, at):
                self.hidden.add(node.name)
                return tree.Name(f"function {node.name}", location=at)
            case syntax.TopLevelName():
                return self.function_name(node.name, at) or self.unknown(node.name, at, "function", [*self.functions])
            case syntax.Interpolation():
                holes = [
                    prim(text.hole, self.expression(part), at=part.at, declared_int=self.declared(part).kind == "int")
                    for part in node.parts
                ]
                return prim(_join_texts, *holes, at=at)
            case syntax.Unary():
                return prim(calls.unary, self.expression(node.operand), at=at, operator=node.operator)
            case syntax.Chain() if node.links[0].operator in COMPARISONS and len(node.links) > 1:
                return self.comparisons(node)
            case syntax.Chain():
                return self.chain(node, self.expression, calls.binary)
            case syntax.Conditional():
                condition = self.condition(node.condition)
                return tree.If(condition, self.expression(node.if_true), self.expression(node.if_false), location=at)
            case syntax.Cast():
                return prim(
                    conversions.cast, self.expression(node.operand), at=at, declared=self.resolve_type(node.type)
                )
            case syntax.Member():
                return self.member(node)
            case syntax.Index():
                return prim(containers.get_item, self.expression(node.receiver), self.expression(node.index), at=at)
            case syntax.ListLiteral():
                return prim(lists.make_items, *map(self.expression, node.items), at=at)
            case syntax.MapLiteral():
                entries = (self.expression(part) for pair in zip(node.keys, node.values, strict=True) for part in pair)
                return prim(containers.make_map, *entries, at=at)
        assert isinstance(node, syntax.Call | syntax.New | syntax.LoopCall | syntax.Arrow)
        return self.call(node)

    def constant(self, node: syntax.Constant) -> tree.Node:
        value, at = node.value, node.at
        match node.kind:
            case "truth":
                return tree.Literal(value == 1, location=at) if value else tree.Literal(0.0, TRUTH, location=at)
            case "imaginary":
                return prim(lambda _, *parts: views.complex_of(*parts), tree.Literal(0.0), tree.Literal(value), at=at)
            case "char":
                return tree.Literal(ord(str(value)), CHAR, location=at)
        return tree.Literal(value, LITERAL if node.kind == "string" else None, location=at)

    def condition(self, node: syntax.Expression) -> tree.Node:
        return prim(views.as_truth, self.expression(node), at=node.at)

    def loop_operand(self, node: syntax.Expression) -> tree.Node:
        """An expression whose outermost `&&`, `||` and `!` are min, max and negation."""
        if isinstance(node, syntax.Unary) and node.operator == "!":
            return prim(calls.unary, self.loop_operand(node.operand), at=node.at, operator="!")
        if isinstance(node, syntax.Chain) and node.links[0].operator in ("&&", "||"):
            return self.chain(node, self.loop_operand, logic.connect_for_loop)
        return self.expression(node)

    def chain(
        self, node: syntax.Chain, operand: Callable[[syntax.Expression], tree.Node], apply: Callable[..., Value]
    ) -> tree.Node:
        value = operand(node.first)
        earlier: list[tree.Node] = []
        for count, link in enumerate(node.links, 1):
            value = prim(apply, value, operand(link.operand), at=link.at, operator=link.operator)
            if count % _LINKS_PER_TREE == 0:  # a long chain must not become a deep tree
                earlier.append(tree.Let(name := tree.temporary(), value))
                value = tree.Name(name)
        if apply is calls.binary and node.links[0].operator in ("&&", "||"):
            value = prim(lambda _, result: logic.note_chain(result, len(node.links) + 1), value)
        return tree.Block([*earlier, value]) if earlier else value

    def comparisons(self, node: syntax.Chain) -> tree.Node:
        """The `&&` of neighbouring pairs, with each operand evaluated once."""
        with self.nested() as statements:
            left, result = self.hold(self.expression(node.first)), None
            for link in node.links:
                right = self.hold(self.expression(link.operand))
                pair = prim(calls.binary, left, right, at=link.at, operator=link.operator)
                result = self.hold(prim(calls.binary, result, pair, at=link.at, operator="&&") if result else pair)
                left = right
        return tree.Block([*statements, result or left])

    def read(self, variable: Variable, at: Location) -> tree.Node:
        name = tree.Name(self.use(variable), location=at)
        return prim(_or_zero, name, at=at, declared=variable.declared or ANY) if variable.hoisted else name

    def function_name(self, name: str, at: Location) -> tree.Node | None:
        if name not in self.functions or self.routine.is_method:
            return None
        if self.functions[name].body is None and (builtin := registry.find(name)):
            return builtin_value(builtin)
        return tree.Name(name, self.in_library, location=at)

    def builtin(self, name: str) -> Builtin | None:
        return registry.find(name) or (registry.PRIVATE.get(name) if self.in_library else None)

    def name(self, node: syntax.Name) -> tree.Node:
        if variable := self.find(node.name):
            return self.read(variable, node.at)
        if function := self.function_name(node.name, node.at):
            return function
        if builtin := self.builtin(node.name):
            return builtin_value(builtin)
        return self.unknown(node.name, node.at, "name", [*self.visible(), *self.functions, *registry.names()])

    def unknown(self, name: str, at: Location, kind: str, known: Sequence[str]) -> tree.Node:
        if name in LATER_FUNCTIONS or name in LATER_TYPES:
            return self.error(f"'{name}' is not supported", at)
        if self.routine.is_method and (name in self.top_scope.variables or name in self.functions):
            return self.error(f"a method cannot use the top-level '{name}'; pass it as an argument", at)
        if name in _UNBOUND:
            return self.error(_UNBOUND[name], at)
        hint = did_you_mean(name, [*known, *self.classes])
        if name in self.loops:
            hint = f"; call a loop as 'loop {name}(...)'"
        elif name in registry.CONSTANTS["Math"]:
            hint = f"; did you mean 'Math.{name}'?"
        elif self.routine.cls and name in self.routine.cls.all_fields() | self.routine.cls.all_methods():
            hint = f"; did you mean 'this.{name}'?"
        elif name in self.classes or name in registry.MEMBERS:
            return self.error(f"'{name}' is a class, not a value; write 'new {name}(...)' or name a member", at)
        return self.error(f"unknown {kind} '{name}'{hint}", at)

    def owner(self, node: syntax.Expression) -> str | None:
        """The class that `node` names, if it names one."""
        if not isinstance(node, syntax.Name) or self.find(node.name):
            return None
        return node.name if node.name in self.classes or node.name in registry.MEMBERS else None

    def member(self, node: syntax.Member) -> tree.Node:
        name, at = node.name, node.at
        if (owner := self.owner(node.receiver)) is None:
            self.check_field(node)
            return prim(calls.get_field, self.expression(node.receiver), at=at, name=name)
        methods = self.classes[owner].all_methods() if owner in self.classes else {}
        if name in methods:
            return tree.Name(methods[name].symbol, location=at)
        if name in registry.CONSTANTS.get(owner, {}):
            return tree.Literal(registry.CONSTANTS[owner][name], location=at)
        if builtin := registry.find(name, owner) or (registry.METHODS.get(name) if owner == "Axon" else None):
            return builtin_value(builtin)
        if name in LATER_FUNCTIONS:
            return self.error(f"'{owner}.{name}' is not supported", at)
        known = [*methods, *registry.names(owner), *registry.CONSTANTS.get(owner, {})]
        return self.error(f"'{owner}' has no member '{name}'{did_you_mean(name, known)}", at)

    def check_field(self, node: syntax.Member) -> None:
        cls = self.declared(node.receiver).cls
        fields = cls.all_fields() if cls else [name for each in self.classes.values() for name in each.fields]
        if node.name not in fields:
            what = f"'{cls.name}' has no field" if cls else "unknown field"
            self.error(f"{what} '{node.name}'{did_you_mean(node.name, fields)}", node.at)

    def declared(self, node: syntax.Expression) -> Declared:
        """The type that the source declares for an expression, where that is plain to see."""
        match node:
            case syntax.Name() if variable := self.find(node.name):
                return variable.declared or ANY
            case syntax.Member() if cls := self.declared(node.receiver).cls:
                return cls.all_fields().get(node.name, ANY)
            case syntax.Index() if (container := self.declared(node.receiver)).kind in ("list", "map"):
                return container.argument(container.kind == "map")
            case syntax.New() if node.type.name in self.classes:
                return self.resolve_type(node.type)
            case syntax.Call(callee=syntax.Name(name=name)) if not self.find(name) and name in self.functions:
                return self.resolve_type(self.functions[name].result, tuple(self.functions[name].type_parameters))
        return ANY

    def site(self, node: syntax.Expression) -> Site:
        quiet = isinstance(node, syntax.Call) and self.is_special(node.callee, "unsafeOverride")
        signed = node.operand if isinstance(node, syntax.Unary) else node
        return Site(None if self.in_library else node.at, isinstance(signed, syntax.Constant), quiet)

    def is_special(self, node: syntax.Expression, name: str) -> bool:
        """Whether `node` is the builtin `name`, which the program has not hidden."""
        if not (isinstance(node, syntax.Name) and node.name == name) or self.find(name):
            return False
        return name not in self.functions or self.functions[name].body is None or self.routine.is_method

    def converted(self, node: syntax.Expression, declared: Declared) -> tree.Node:
        self.note_embedded(node, declared)
        return prim(conversions.convert, self.expression(node), declared=declared, site=self.site(node))

    def note_embedded(self, node: syntax.Expression, declared: Declared) -> None:
        declared = declared.cls.root if declared.cls else declared
        if isinstance(node, syntax.Constant) and node.kind == "string" and declared == A_VECTOR:
            self.embedded.setdefault(str(node.value), node.at)
        elif isinstance(node, syntax.ListLiteral):
            for item in node.items:
                self.note_embedded(item, declared.argument(0) if declared.kind == "list" else declared)
        elif isinstance(node, syntax.MapLiteral):
            for key, value in zip(node.keys, node.values, strict=True):
                self.note_embedded(key, declared.argument(0))
                self.note_embedded(value, declared.argument(1))
