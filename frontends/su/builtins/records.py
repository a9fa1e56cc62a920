"""Joint decoding. This checks the arguments and makes matrices of them; `stdlib/records.su` does the work."""

from __future__ import annotations

from typing import NamedTuple

from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.builtins.vectors import bind
from sutra.frontends.su.semantics import containers, views
from sutra.frontends.su.semantics.types import FULL, LITERAL, describe, is_list, is_scalar, is_text, raw, sizes_of
from sutra.plugin import Context, MathFunction, Value, lists, vsa
from sutra.plugin.types import VECTOR, List
from sutra.plugin.values import items_of


class _Rows(NamedTuple):
    """Full vectors as a matrix. `present` is 1 for each, and 0 for the rows that only pad a list."""

    matrix: Value
    present: Value
    length: Value

    @property
    def is_padded(self) -> bool:
        return isinstance(self.matrix.ssa.owner, vsa.PaddedOp)


def _rows(context: Context, value: Value, what: str) -> _Rows:
    if is_list(value.type) and (items := lists.known_items(context, value)) is not None:
        value = views.stack(context, [views.full(context, item) for item in items])
    if is_list(value.type):
        if value.type != List(VECTOR):
            value = context.coerce(lists.map_items(context, lambda v: views.full(context, v), value), List(VECTOR))
        matrix, count = context.apply(vsa.PaddedOp, value).typed(raw((None, FULL))), lists.length(context, value)
    elif len(sizes := sizes_of(value.type)) == 2:
        views.same_size(context, sizes[1], FULL)
        matrix, count = value, context.apply(vsa.SizeOp, value)
    else:
        raise context.error(f"expected the {what} as a list of vectors or a matrix, got {describe(value.type)}")
    present = context.apply(vsa.FirstRowsOp, matrix, count)
    return _Rows(matrix, present.typed(raw(sizes_of(matrix.type)[:1])), count)


def _is_empty(context: Context, value: Value) -> bool:
    return is_list(value.type) and lists.known_items(context, value) == []


def _weights(context: Context, value: Value, roles: _Rows) -> Value:
    if roles.is_padded:
        raise context.error("with weights, the roles must be a matrix or a list of known length")
    if len(sizes := sizes_of((value := views.meaning(context, value)).type)) != 1:
        raise context.error(f"expected a weight for each role, got {describe(value.type)}")
    size = views.same_size(context, sizes[0], sizes_of(roles.matrix.type)[0])
    return views.tensor_of(context, value, (size,))


def _fillers(context: Context, roles: _Rows, weights: Value, record: Value, candidates: Value) -> Value:
    kinds = candidates.type.parts if is_list(candidates.type) else ()
    if lifted := [kind for kind in kinds if kind != LITERAL and (is_text(kind) or is_scalar(kind))]:
        hint = "; write 'embed(...)' for its meaning" if is_text(lifted[0]) else ""
        raise context.error(f"{describe(lifted[0])} cannot be a candidate, since binding does not move it{hint}")
    among = _rows(context, containers.candidates(context, candidates), "candidates")
    arguments = [roles.matrix, weights, record, among.matrix, among.present]
    choices = context.call(context.function("joint_choices", library=True), arguments)
    return context.apply(vsa.MatmulOp, choices, among.matrix).typed(raw((sizes_of(roles.matrix.type)[0], FULL)))


@builtin("unbind_all", embeds=True)
def unbind_all(context: Context, roles: Value, record: Value, candidates: Value, weights: Value | None = None) -> Value:
    roles, record = views.plain(context, roles), views.full(context, record)
    if _is_empty(context, roles):
        return items_of([])
    rows = _rows(context, roles, "roles")
    weights = rows.present if weights is None else _weights(context, weights, rows)
    fillers = _fillers(context, rows, weights, record, candidates)
    if not rows.is_padded:
        return fillers
    as_list = context.apply(vsa.ConvertOp, fillers, result=List(VECTOR).leaves[0]).typed(List(VECTOR))
    return lists.slice_of(context, as_list, context.literal(0), rows.length)


@builtin("unbind_nested", embeds=True)
def unbind_nested(context: Context, role: Value, record: Value, siblings: Value, candidates: Value) -> Value:
    role, record, siblings = views.full(context, role), views.full(context, record), views.plain(context, siblings)
    others = context.zero(VECTOR)
    if not _is_empty(context, siblings):
        rows = _rows(context, siblings, "sibling roles")
        bound = bind(context, rows.matrix, _fillers(context, rows, rows.present, record, candidates))
        others = views.tensor_of(context, context.apply(vsa.MatmulOp, rows.present, bound), (FULL,))
    return context.call(context.function("nested_child", library=True), [role, record, others])


@builtin("_hardmax")
def hardmax(context: Context, scores: Value) -> Value:
    return context.apply(vsa.HardmaxOp, scores).typed(scores.type)


@builtin("_semantic_mask")
def semantic_mask(context: Context) -> Value:
    """1 on the semantic block and 0 on the synthetic one, which is where a random vector is 0."""
    rows = context.apply(vsa.RandomOp, "unit", "semantic block", 1)
    mask = context.apply(vsa.MathOp, MathFunction.ABS, context.apply(vsa.MathOp, MathFunction.SIGN, rows))
    return views.row(context, mask.typed(raw((1, FULL))), context.literal(0))
