"""What needs the whole module: its texts and classes, the slots of Axon keys, and the long-chain warning."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins.files import load_unreached
from sutra.frontends.su.semantics import marks
from sutra.frontends.su.semantics.views import NO_MODEL
from sutra.frontends.su.whole_program.dataflow import Dataflow
from sutra.frontends.su.whole_program.slots import assign_slots
from sutra.plugin import CompileError, Diagnostics, Location, SourceFile, layout, vsa
from sutra.plugin.data import Notes, record_classes
from sutra.plugin.ir import location_of, ops_in, program

_EXACT_IN_BFLOAT16 = 256
_EXACT_OPS = {vsa.LiftOp, vsa.ConvertOp, vsa.LiftTextOp, vsa.ReadTextOp}


def _texts_of(node: syntax.Node) -> list[str] | None:
    items = node.items if isinstance(node, syntax.ListLiteral) else []
    texts = [str(item.value) for item in items if isinstance(item, syntax.Constant) and item.kind == "string"]
    return texts if len(texts) == len(items) else None


def _keeps_exact_value(op: Operation) -> bool:
    """Whether `op` puts a text or a whole number into a vector, or takes one out."""
    if isinstance(op, vsa.LiftOp) and op.axis.data != layout.TRUTH:
        source, known = op.operands[0].owner, vsa.constant_value(op.operands[0])
        is_int = isinstance(source, vsa.ConvertOp) and source.input.type == vsa.INT
        return is_int or (known is not None and known.is_integer() and abs(known) > _EXACT_IN_BFLOAT16)
    if isinstance(op, vsa.ConvertOp) and op.result.type == vsa.INT:
        return isinstance(op.input.owner, vsa.AxisOp)
    return isinstance(op, vsa.LiftTextOp | vsa.ReadTextOp)


def finish(
    module: ModuleOp,
    source: SourceFile,
    items: Sequence[syntax.Item],
    embedded: Mapping[str, Location],
    notes: Notes,
    diagnostics: Diagnostics,
) -> None:
    def place(op: Operation) -> Location | None:
        location = location_of(op)
        return None if location is None else source.with_line(location)

    if embedded and program.get_options(module).embedding == "none":
        raise CompileError(NO_MODEL, next(iter(embedded.values())))
    strings = [*program.get_strings(module), *embedded]
    program.set_strings(module, strings)
    # Walking the syntax takes time, which a source that can have no files and no classes is spared.
    has_data = source.others or "load_" in source.text or "trainable" in source.text or "// @options" in source.text
    nodes = [node for item in items for node in syntax.walk(item)] if has_data else []
    load_unreached(source, nodes, notes, program.get_options(module).separator)
    notes.literals = [(node.at, texts) for node in nodes if (texts := _texts_of(node))]
    record_classes(module, source, notes, diagnostics)
    marked: dict[Operation, marks.Mark] = {}
    for op in ops_in(module):
        if isinstance(op, vsa.NearestStringOp) and not strings:
            raise CompileError("'nearest_string' has nothing to choose from: the program embeds no text", place(op))
        if type(op) in _EXACT_OPS and _keeps_exact_value(op):
            program.set_needs_float32(module)
        if op.attributes and (mark := marks.remove(op)):
            marked[op] = mark
    if not marked:
        return
    flow = Dataflow(module)
    chains = {op: mark.terms for op, mark in marked.items() if mark.kind == marks.Kind.CHAIN}
    trained = flow.reached_from(op.result for op in module.walk() if isinstance(op, vsa.TrainableOp))
    for op, terms in chains.items():
        if op.results[0] in trained:
            diagnostics.warn(
                f"this chain of {terms} terms depends on a trainable, and the gradient fades along it: "
                "the first terms will hardly learn; 'max_of_others', 'max' or 'min' needs no chain",
                place(op),
            )
    assign_slots(flow, {op: mark for op, mark in marked.items() if op not in chains}, place)
