"""What needs the whole module: the codebook's texts, the slots of Axon keys, and the long-chain warning."""

from __future__ import annotations

from collections.abc import Mapping

from xdsl.dialects.builtin import ModuleOp, StringAttr
from xdsl.ir import Operation

from sutra.base.diagnostics import CompileError, Diagnostics, Location
from sutra.base.source import SourceFile
from sutra.dialects import program, vsa
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of
from sutra.frontends.su.notes import Notes
from sutra.frontends.su.semantics.views import MARK, NO_MODEL
from sutra.frontends.su.whole_program.dataflow import Dataflow
from sutra.frontends.su.whole_program.slots import assign_slots


def finish(
    module: ModuleOp, source: SourceFile, embedded: Mapping[str, Location], notes: Notes, diagnostics: Diagnostics
) -> None:
    def place(op: Operation) -> Location | None:
        return (location := location_of(op)) and source.at(location.line, location.column)

    if embedded and program.get_options(module).embedding == "none":
        raise CompileError(NO_MODEL, next(iter(embedded.values())))
    program.set_strings(module, strings := [*program.get_strings(module), *embedded])
    program.set_labels(module, notes.labels())
    marks: dict[Operation, str] = {}
    for op in ops_in(module):
        if isinstance(op, vsa.NearestStringOp) and not strings:
            raise CompileError("'nearest_string' has nothing to choose from: the program embeds no text", place(op))
        if op.attributes and isinstance(note := op.attributes.pop(MARK, None), StringAttr):
            marks[op] = note.data
    if not marks:
        return
    flow = Dataflow(module)
    chains = {op: int(note) for op, note in marks.items() if note.isdigit()}
    trained = flow.reached_from(op.result for op in module.walk() if isinstance(op, vsa.TrainableOp))
    for op, terms in chains.items():
        if op.results[0] in trained:
            diagnostics.warn(
                f"this chain of {terms} terms depends on a trainable, and the gradient fades along it: "
                "the first terms will hardly learn; 'max_of_others', 'max' or 'min' needs no chain",
                place(op),
            )
    assign_slots(flow, {op: note for op, note in marks.items() if op not in chains}, place)
