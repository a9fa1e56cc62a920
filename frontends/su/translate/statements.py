"""Declarations, assignments, branches and returns."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable

from sutra.frontends.su import syntax
from sutra.frontends.su.language import notes_of
from sutra.frontends.su.semantics import calls, containers, views
from sutra.frontends.su.semantics.conversions import QUIET, convert, declared_like
from sutra.frontends.su.semantics.types import A_VECTOR, ANY, FULL, Declared, Site, describe, sizes_of
from sutra.frontends.su.translate.calls import VOID_BUILTINS, Calls
from sutra.frontends.su.translate.expressions import prim
from sutra.frontends.su.translate.names import Origin, Variable
from sutra.plugin import Context, Diagnostics, Location, Value, aggregates, limits, lists, tree, vsa
from sutra.plugin.types import NUMBER
from sutra.plugin.values import items_of

_LISTED_ZEROS = 128

Write = Callable[[tree.Node, Site], None]


def _convert_like(context: Context, value: Value, old: Value, site: Site) -> Value:
    """A list with no written type may come to hold mixed items, so it draws no warning."""
    declared = declared_like(old.type)
    if declared.kind == "list" and declared.argument(0).kind != "vector":
        declared = ANY
    return convert(context, value, declared, site)


def _zeros(context: Context, declared: Declared, count: int) -> Value:
    zero = views.zero_of(context, declared)
    return items_of([zero] * count) if count <= _LISTED_ZEROS else lists.repeat(context, zero, context.literal(count))


def _trainable(context: Context, value: Value, name: str) -> Value:
    if value.type != NUMBER and not sizes_of(value.type):
        raise context.error(f"a trainable must start at a number, a vector or a matrix, not {describe(value.type)}")
    notes_of(context).full_axes[name] = tuple(size == FULL for size in sizes_of(value.type))
    return context.apply(vsa.TrainableOp, name, value).typed(value.type)


def _returned(context: Context, value: Value) -> Value:
    calls.check_stays(context, value.type, "returned")
    return value


class Statements(Calls):
    def __init__(self, diagnostics: Diagnostics, leaked: set[Origin], in_library: bool) -> None:
        super().__init__(diagnostics, leaked, in_library)
        self.waiting: list[Variable] = []
        self._trainables: set[str] = set()

    @abstractmethod
    def loop_statement(self, node: syntax.Statement) -> None: ...

    def statements(self, nodes: Iterable[syntax.Statement]) -> None:
        for node in nodes:
            self.statement(node)

    def block(self, *nodes: syntax.Statement) -> tree.Node:
        """A scope whose value is the empty tuple."""
        with self.nested() as statements:
            self.statements(nodes)
        return tree.Block([*statements, tree.Literal(None)])

    def statement(self, node: syntax.Statement) -> None:
        match node:
            case syntax.Block():
                self.statements(node.statements)  # the names of a bare block stay visible after it
            case syntax.Declaration():
                self.declaration_statement(node)
            case syntax.Assignment():
                self.assignment(node)
            case syntax.Evaluate(value=syntax.LoopCall() as call):
                self.loop_by_reference(call)
            case syntax.Evaluate():
                if not (isinstance(node.value, syntax.Call) and self.rebinding_call(node.value)):
                    self.emit(self.expression(node.value))
            case syntax.Unpack():
                self.unpack(node)
            case syntax.If():
                condition, then = self.condition(node.condition), self.block(node.then)
                otherwise = self.block(node.otherwise) if node.otherwise else None
                self.emit(tree.If(condition, then, otherwise, location=node.at))
            case syntax.Return() if self.routine.loop is None:
                self.return_(node)
            case _:
                self.loop_statement(node)

    def return_(self, node: syntax.Return) -> None:
        routine = self.routine
        routine.returns = True
        if routine.result is None:
            self.error("'return' is outside a function", node.at)
        elif node.value is not None:
            declared = routine.receiver.declared or ANY if routine.receiver else routine.result
            value = prim(_returned, self.converted(node.value, declared), at=node.value.at)
            self.emit(tree.Return(value, location=node.at))
        elif routine.result.kind in ("void", "any"):
            self.emit(tree.Return(self.read(routine.receiver, node.at) if routine.receiver else None, location=node.at))
        else:
            self.diagnostics.warn(f"this 'return' has no value, so it gives the zero of '{routine.result}'", node.at)
            self.emit(tree.Return(prim(views.zero_of, declared=routine.result), location=node.at))

    def declaration_statement(self, node: syntax.Declaration) -> None:
        self.check_declaration(node)
        declared = self.resolve_type(node.type) if node.type else None
        embeds = node.form == "var" and isinstance(node.value, syntax.Constant) and node.value.kind == "string"
        if declared is None and (node.form == "role" or embeds):
            declared = A_VECTOR
        if node.count is not None:
            value = prim(_zeros, declared=declared or A_VECTOR, count=node.count)
            declared = Declared("list", (declared or A_VECTOR,))
        elif node.value is None:
            value = prim(views.zero_of, declared=declared or ANY)
        else:
            value = self.converted(node.value, declared or ANY)
        if node.form == "trainable":
            value = prim(_trainable, value, name=node.name)
        variable = self.declare(node, node.name, declared, value)
        variable.constant = node.form == "const"
        if node.waits and node.type and self.routine is not self.top:
            self.waiting.append(variable)

    def check_declaration(self, node: syntax.Declaration) -> None:
        at_top = self.routine is self.top
        if node.count is not None and (node.value or node.waits):
            self.error(f"'var[{node.count}]' is a list of zeros, and takes no initialiser", node.at)
        elif node.count is not None and node.count > limits.WRITTEN_COUNT:
            self.error(f"a list of {node.count:,} items is over the limit of {limits.WRITTEN_COUNT:,}", node.at)
        elif node.waits and node.type is None:
            self.error(f"'wait' needs a written type, as in 'int {node.name} = wait;'", node.at)
        elif at_top and (node.waits or node.form == "slot"):
            self.error(f"'{'wait' if node.waits else 'slot'}' cannot be used at the top level", node.at)
        elif node.form == "trainable":
            if self.scope is not self.top_scope:
                self.error("a 'trainable' can only be declared at the top level", node.at)
            elif self.resolve_type(node.type).kind not in ("number", "vector", "matrix"):
                self.error("a 'trainable' must be a number, vector or matrix", node.at)
            elif node.name in self._trainables:
                self.error(f"there is already a trainable '{node.name}'", node.at)
            self._trainables.add(node.name)

    def assign(self, variable: Variable, value: tree.Node, site: Site, at: Location) -> None:
        if variable.constant:
            self.diagnostics.warn(f"'{variable.origin[1]}' is a const, but is assigned here", at)
        symbol = self.use(variable, assigns=True)
        if variable.declared is None:
            value = prim(_convert_like, value, tree.Name(symbol), site=site)
        else:
            value = prim(convert, value, declared=variable.declared, site=site)
        self.emit(tree.Assign(symbol, value, location=at))

    def place(self, node: syntax.Expression) -> tuple[tree.Node, Write] | None:
        """How to read and write a variable, or an item or field of one. Its indices are evaluated now, once."""
        if isinstance(node, syntax.Name):
            if (variable := self.find(node.name)) is None:
                return None
            return self.read(variable, node.at), lambda value, site: self.assign(variable, value, site, node.at)
        if not isinstance(node, syntax.Member | syntax.Index) or (outer := self.place(node.receiver)) is None:
            return None
        whole, write = outer
        if isinstance(node, syntax.Member):
            self.check_field(node)
            return (
                prim(calls.get_field, whole, at=node.at, name=node.name),
                lambda value, site: write(
                    prim(calls.set_field, whole, value, at=node.at, name=node.name, site=site), site
                ),
            )
        key = self.hold(self.expression(node.index))
        return (
            prim(containers.get_item, whole, key, at=node.at),
            lambda value, site: write(prim(containers.set_item, whole, key, value, at=node.at, site=site), site),
        )

    def assignment(self, node: syntax.Assignment) -> None:
        place, value = self.place(node.target), self.expression(node.value)
        if place is None:
            root = node.target
            while isinstance(root, syntax.Member | syntax.Index):
                root = root.receiver
            assert isinstance(root, syntax.Name)
            if root.name in self.functions or self.owner(root):
                self.error(f"'{root.name}' is not a variable, and cannot be assigned", root.at)
            else:
                self.unknown(root.name, root.at, "variable", self.visible())
        elif node.operator is None:
            self.note_embedded(node.value, self.declared(node.target))
            place[1](value, self.site(node.value))
        else:
            site = Site(None if self.in_library else node.at, quiet=self.site(node.value).quiet)
            place[1](prim(calls.binary, place[0], value, at=node.at, operator=node.operator), site)

    def rebinding_call(self, node: syntax.Call) -> bool:
        """Translate a statement that may call a `void` method, which gives its receiver a new value."""
        if not isinstance(callee := node.callee, syntax.Member):
            return False
        owner = self.owner(callee.receiver)
        classes = [cls for cls in self.classes.values() if owner in (None, cls.name)]
        methods = [method for cls in classes if (method := cls.all_methods().get(callee.name))]
        is_builtin = callee.name in VOID_BUILTINS and (owner is None or (owner == "Axon" and not methods))
        if not (is_builtin or any(method.result.kind == "void" and not method.static for method in methods)):
            return False
        if owner and not node.arguments:
            return False
        if (place := self.place(node.arguments[0] if owner else callee.receiver)) is None:
            return False
        if owner:
            place[1](self.call(node), QUIET)
        else:
            call = self.method_call(callee, node.arguments)
            place[1](prim(call.receiver_after, place[0], *map(self.expression, node.arguments), at=callee.at), QUIET)
        return True

    def loop_by_reference(self, node: syntax.LoopCall) -> None:
        if (found := self.loop_call(node, by_reference=True)) is None:
            return
        state = self.hold(found[0])
        for position, argument in enumerate([node.control] * found[1] + node.state):
            if place := self.place(argument):
                place[1](prim(aggregates.item, state, position=position), Site(argument.at))
            elif not isinstance(argument, syntax.Name) or argument.name in self.functions:
                self.error(
                    "a loop called as a statement stores its last state here, so this must be a variable", argument.at
                )

    def unpack(self, node: syntax.Unpack) -> None:
        found = self.loop_call(node.call)
        if found and len(node.names) != len(node.call.state):
            self.error(
                f"'{node.call.name}' has {len(node.call.state)} state parameters, not {len(node.names)}", node.at
            )
        state = self.hold(found[0] if found else tree.Literal(None))
        for position, name in enumerate(node.names):
            value = prim(aggregates.item, state, position=position)
            if (variable := self.find(name.name)) and variable.routine is self.routine:
                self.assign(variable, value, Site(name.at), name.at)
            else:
                self.declare(name, name.name, None, value)
