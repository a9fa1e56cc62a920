"""What is known of vectors and matrices before any embedding is computed."""

from __future__ import annotations

from typing import TypeAlias, TypeVar

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue

from sutra.base import layout
from sutra.dialects import program, vsa
from sutra.dialects.links import ops_in
from sutra.passes.support.building import Builder
from sutra.passes.support.constness import constant_values
from sutra.passes.support.rewriting import walk

FULL = "D"
Size: TypeAlias = int | str
"""A number, or `FULL` for the width of a full vector."""

_Op = TypeVar("_Op", bound=Operation)
_USUAL_DIM = 384
_KEEP_ZEROS = (vsa.AddOp, vsa.SubOp, vsa.BundleOp, vsa.NormalizeOp, vsa.StackOp, vsa.UnitRowsOp)


def all_strings(module: ModuleOp) -> list[str]:
    """The listed texts, then the other embedded ones: what `nearest_string` searches."""
    strings = program.get_strings(module)
    for op in ops_in(module):
        if type(op) is vsa.EmbedOp:
            strings.append(op.text.data)
        elif type(op) is vsa.EmbedAllOp:
            strings += op.literal("texts")
    return list(dict.fromkeys(strings))


def _sizes_of_literal(literal: object) -> tuple[int, ...]:
    if not isinstance(literal, tuple):
        return ()
    return (len(literal), *_sizes_of_literal(literal[0])) if literal else (0,)


class VectorFacts:
    """Constness, shapes and known zeros, seen through globals. A fact that is not known counts as false."""

    def __init__(self, module: ModuleOp) -> None:
        options = program.get_options(module)
        self.orthogonal = options.binding != "hadamard"
        self.dense_rotations = options.binding in ("angular", "qr")
        self.width = (options.dim or _USUAL_DIM) + layout.SYNTHETIC
        """A full vector's width, or a usual one. It serves only to compare costs."""
        self.constants = constant_values(module)
        initialiser = program.functions(module).get(program.INITIALISER)
        defines = (op for op in walk(initialiser) if isinstance(op, vsa.DefineOp)) if initialiser else ()
        self._defined = {op.symbol.data: op.value for op in defines}
        self._shapes: dict[SSAValue, tuple[Size, ...] | None] = {}
        self._semantic: dict[SSAValue, bool] = {}

    def noted(self, op: _Op) -> _Op:
        """Take note of a new pure op."""
        if self.constants.issuperset(op.operands):
            self.constants.update(op.results)
        return op

    def add_before(self, anchor: Operation, op: Operation) -> SSAValue:
        return Builder.before(anchor).value(self.noted(op))

    def count(self, size: Size) -> int:
        return size if isinstance(size, int) else self.width

    def _maker(self, value: SSAValue) -> object:
        op = value.owner
        if isinstance(op, vsa.GlobalOp) and op.symbol.data in self._defined:
            return self._maker(self._defined[op.symbol.data])
        if isinstance(op, vsa.ConvertOp) and vsa.rank_of(op.input.type) and vsa.rank_of(value.type):
            return self._maker(op.input)
        return op

    def shape(self, value: SSAValue) -> tuple[Size, ...] | None:
        if value not in self._shapes:
            self._shapes[value] = (FULL,) if value.type == vsa.VECTOR else self._find_shape(value)
        return self._shapes[value]

    def _find_shape(self, value: SSAValue) -> tuple[Size, ...] | None:
        if not vsa.rank_of(value.type):
            return () if value.type == vsa.NUMBER else None
        if isinstance(value.owner, vsa.ConvertOp):
            return self.shape(value.owner.input)
        match op := self._maker(value):
            case vsa.ConstantOp():
                return _sizes_of_literal(op.literal("value"))
            case vsa.PackedOp() | vsa.ZerosOp() | vsa.GaussianOp():
                return tuple(op.literal("sizes"))
            case vsa.ReshapeOp() if -1 not in (sizes := op.literal("sizes")):
                return tuple(sizes)
            case vsa.RowRangeOp() if (shape := self.shape(op.input)) and isinstance(shape[0], int):
                return len(range(shape[0])[op.start.data : op.stop.data or None]), *shape[1:]
            case vsa.TakeRowsOp() if shape := self.shape(op.input):
                count = self.shape(op.indices[0]) if op.indices[0].type == vsa.ROW else (len(op.indices),)
                return count and (*count, *shape[1:])
            case vsa.RollOp() | vsa.SortOp() | vsa.SoftmaxOp() | vsa.LogSoftmaxOp():
                return self.shape(op.input)
            case vsa.EmbedAllOp():
                return len(op.texts), FULL
            case vsa.RandomOp():
                return op.count.data, FULL
            case vsa.RotationOp():
                return FULL, FULL
            case vsa.StackOp():
                row, *others = {self.shape(row) for row in op.inputs}
                return None if row is None or others else (len(op.inputs), *row)
            case vsa.UnitRowsOp() | vsa.TrainableOp():
                return self.shape(op.operands[0])
            case vsa.BindingOp() if op.role.type == vsa.VECTOR and (rows := self.full_rows(op.input)):
                return rows, FULL
            case vsa.TransposeOp() if value.type == vsa.MATRIX and (shape := self.shape(op.input)):
                return shape[::-1]
            case vsa.RowOp() if shape := self.shape(op.input):
                return shape[1:]
            case vsa.MatmulOp() if (a := self.shape(op.lhs)) and (b := self.shape(op.rhs)) and a[-1] == b[0]:
                return *a[:-1], *b[1:]
        return None

    def full_rows(self, value: SSAValue) -> Size:
        """The number of rows of a constant matrix of full vectors, or 0 for any other value."""
        shape = self.shape(value) if value.type == vsa.MATRIX and value in self.constants else None
        return shape[0] if shape and shape[1] == FULL else 0

    def is_unit(self, value: SSAValue) -> bool:
        """Whether a vector, or each row of a matrix, is an embedding or the like: of length 1, or else zero."""
        match op := self._maker(value):
            case vsa.StackOp() if value.type == vsa.MATRIX:
                return all(map(self.is_unit, op.inputs))
            case vsa.RowOp():
                return self.is_unit(op.input)
            case vsa.RandomOp():
                return op.kind.data is vsa.RandomKind.UNIT
        return isinstance(op, vsa.EmbedOp | vsa.EmbedAllOp)

    def is_semantic(self, value: SSAValue) -> bool:
        """Whether the synthetic block of a full vector, or of each row of a matrix of them, is zero."""
        if value not in self._semantic:
            op = self._maker(value)
            if isinstance(op, vsa.BindingOp | vsa.RowOp):
                sources = [op.input]
            elif isinstance(op, vsa.BindsOp):
                sources = [*op.fillers, *op.others]
            else:
                sources = list(op.operands) if isinstance(op, _KEEP_ZEROS) else []
            known = all(map(self.is_semantic, sources)) if sources else self.is_unit(value)
            self._semantic[value] = known and vsa.rank_of(value.type) > 0
        return self._semantic[value]
