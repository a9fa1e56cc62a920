"""Public functions: what the host calls, and the types in which it sees the results."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects import func
from xdsl.ir import Attribute, Block

from sutra.base.signature import LINKED, Signature
from sutra.dialects import program
from sutra.dialects.links import create
from sutra.dialects.support import suggest_name
from sutra.frontends.core.elaborate import aggregates, choices, closures, lists
from sutra.frontends.core.elaborate.compilation import Compilation
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.links import Linker
from sutra.frontends.core.model import lattice
from sutra.frontends.core.model.shapes import shape_of
from sutra.frontends.core.model.types import NEVER, UNIT, Closure, Items, List, Record, Ref, Tuple, Type, Variant
from sutra.frontends.core.model.values import UNIT_VALUE, Value, items_of, tuple_of


def export(compilation: Compilation, name: str, symbol: str, types: Sequence[Type]) -> func.FuncOp:
    """A public function that calls the top-level function `name` on arguments of `types`."""
    function, language = compilation.program.functions[name], compilation.program.language
    context = Context(compilation, function.location)
    block, arguments = context.entry, []
    for param, type_ in zip(function.params, types, strict=True):
        arguments.append(Value(type_, tuple(block.insert_arg(leaf, len(block.args)) for leaf in type_.leaves)))
        for leaf in arguments[-1].leaves:
            suggest_name(leaf, param.name)
    shown: Type = UNIT_VALUE.type

    def call() -> Value:
        nonlocal shown
        callee = closures.look_up(context, name, compilation.top_level.open_scope(context), False)
        shown, result = present(context, context.call(callee, language.receive(context, function, arguments)))
        return result

    exits = context.flow.run(call)
    result = exits[None].value if exits else UNIT_VALUE
    marks: dict[str, Attribute] = {}
    if compilation.draws:
        from sutra.frontends.core.elaborate import queries

        result, marks = queries.close(context, name, result)
    context.insert(create(func.ReturnOp, result.leaves, ()))
    op = program.new_function(symbol, block, private=False)
    op.location = context.place()
    op.attributes.update(marks)
    params = tuple((p.name, shape_of(type_, language)) for p, type_ in zip(function.params, types, strict=True))
    program.set_signature(op, Signature(name, params, shape_of(shown, language)))
    return op


def present(context: Context, value: Value) -> tuple[Type, Value]:
    """The type that the host is shown, and the value. A list of known length is shown as such but built."""
    linker = Linker(context)

    def root() -> Value:
        return _present(linker, value)[1]

    def node(one: Value) -> Value:
        return _present(linker, one, is_node=True)[1]

    if value.type.cells and context.compilation.pools.leaders:
        linker.find_types(root, node)
    if not linker.pools:
        return _present(linker, value)
    whole = linker.gather(root, node)
    return whole.type, whole


def _present(linker: Linker, value: Value, is_node: bool = False) -> tuple[Type, Value]:
    context = linker.context
    if not is_node and (link := linker.link(value)):
        return link.type, link
    value = context.language.present(context, value)
    match value.type:
        case Ref():
            return _present(linker, aggregates.load(context, value))
        case Closure() | choices.Choice():
            raise context.unsupported("returning a function to the host")
        case Record(name=name) if name == LINKED:
            raise context.unsupported("a deeply nested argument for a parameter whose type is not written")
        case Variant() if value.type.cells and linker.pools:
            return _present_cases(linker, value)
        case Tuple() | Variant():
            pairs = [_present(linker, part) for part in value.parts]
            shown, parts = value.type.with_parts([type_ for type_, _ in pairs]), [part for _, part in pairs]
            if not isinstance(value.type, Items):
                return shown, value.with_parts(parts)
            try:
                element = lattice.element_type(Items(tuple(part.type for part in parts)), context.language)
            except lattice.Mismatch:
                return Tuple(shown.parts), tuple_of(parts)
            item = shown.parts[0] if len(set(shown.parts)) == 1 else element
            return Items((item,) * len(parts)), lists.as_list(context, items_of(parts))
        case List() if _changes_when_shown(linker, value.type.element):
            value = lists.map_items(context, lambda item: _present(linker, item)[1], value)
    return value.type, value


def _present_cases(linker: Linker, value: Value) -> tuple[Type, Value]:
    """The payload of a case that the value does not have is arbitrary, so its links must not be followed."""
    context = linker.context
    assert isinstance(value.type, Variant)

    def payload(name: str, part: Value) -> Value:
        if not part.type.cells:
            return _present(linker, part)[1]
        blank = context.zero(context.flow.type_of(lambda: _present(linker, part)[1]))
        shown = context.branch(
            aggregates.is_case(context, value, name), lambda: _present(linker, part)[1], lambda: blank
        )
        return shown if shown.type != NEVER else context.zero(part.type.with_parts([UNIT] * len(part.parts)))

    parts = [payload(case.name, part) for case, part in zip(value.type.cases, value.parts, strict=True)]
    shown = value.with_parts(parts)
    return shown.type, shown


def _changes_when_shown(linker: Linker, type_: Type) -> bool:
    """Whether presenting the items of a list does anything, found by trying it on a zero."""
    context = linker.context
    item, block = context.zero(type_), Block()
    arm = context.flow.run_apart(lambda: _present(linker, item)[1], block, context.store.mark())
    block.drop_all_references()
    return not arm.exits or arm.exits[None].value != item
