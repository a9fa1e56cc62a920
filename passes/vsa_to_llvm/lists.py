"""Lists, text and stacks. Each is three values, `(owner, data, length)`, and `runtime.ll` does the work.

A rule takes the function and the op, and gives the result's values. It reads an operand with `look`, and takes a
reference to one with `take`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from xdsl.dialects import llvm
from xdsl.dialects.builtin import f64, i1, i64
from xdsl.ir import Attribute, Block, Operation, SSAValue

from sutra.dialects import kernel, vsa
from sutra.passes.vsa_to_llvm.code import PTR, VOID, Code, struct
from sutra.passes.vsa_to_llvm.layout import LIST, VIEW, address, item_size, item_type, store, types_of
from sutra.passes.vsa_to_llvm.ownership import is_counted

if TYPE_CHECKING:
    from sutra.passes.vsa_to_llvm.function import Function

Values = Sequence[SSAValue]
_KINDS: dict[Attribute, str] = {i1: "bool", i64: "int", f64: "number"}


def _kind(type_: Attribute) -> str:
    """The last part of the names of the helpers that read and write items of this type."""
    return "list" if is_counted(type_) else _KINDS[types_of(type_)[0]]


def _empty(f: Function, op: Operation) -> Values:
    return [f.code.constant(0, type_) for type_ in types_of(op.results[0].type)]


def _constant(f: Function, op: vsa.ConstantOp) -> Values:
    """It has no owner, so it is copied on the first write."""
    if not (items := op.literal("value")):
        return _empty(f, op)
    return [f.code.constant(0, PTR), f.constants.address(f.code, items, op.result.type), f.code.constant(len(items))]


def _allocate(f: Function, op: Operation, count: SSAValue) -> Values:
    owner, data = f.code.call("sutra.new", VIEW, f.call, count, item_size(op.results[0].type))
    f.require_memory(op, owner)
    return owner, data, count


def _make_list(f: Function, op: vsa.ListOp) -> Values:
    made = _allocate(f, op, f.code.constant(len(op.inputs)))
    for index, item in enumerate(op.inputs):
        store(f.code, f.take(item, op), address(f.code, made[1], index, item_size(op.result.type)))
    return made


def _copies(f: Function, op: vsa.RepeatOp | kernel.CopiesOp) -> Values:
    count = f.code.constant(op.count.data) if isinstance(op, vsa.RepeatOp) else f.look(op.count)[0]
    made, item = _allocate(f, op, count), f.code.variable(struct(*types_of(op.item.type)))
    store(f.code, f.look(op.item), item)
    f.code.call("sutra.fill", VOID, made[1], count, item_size(op.result.type), item)
    return made


def _read(f: Function, whole: SSAValue, index: SSAValue) -> Values:
    type_ = item_type(whole.type)
    result = LIST if is_counted(type_) else types_of(type_)[0]
    return f.code.call(f"sutra.get.{_kind(type_)}", result, *f.look(whole)[1:], *f.look(index))


def _write(f: Function, op: Operation, whole: Values, index: SSAValue, item: SSAValue) -> None:
    f.code.call(f"sutra.put.{_kind(item.type)}", VOID, f.call, *whole[1:], index, *f.take(item, op))


def _get(f: Function, op: vsa.GetOp) -> Values:
    item = _read(f, op.input, op.index)
    return item if not is_counted(op.result.type) or f.lend(op.input, op.result) else f.retain(item)


def own_if(f: Function, op: Operation, condition: SSAValue, whole: Values) -> Values:
    """The list in a buffer of its own, for the write `op`, if `condition` holds."""
    return _made_by(f, op, "sutra.own_if", condition, *whole, item_size(op.results[0].type))


def _writable(f: Function, op: vsa.SetOp | kernel.SetInnerOp) -> Values:
    whole = f.take(op.input, op)
    if op in f.unshared:
        return whole
    owner, data = f.code.call("sutra.own", VIEW, f.call, *whole, item_size(op.result.type))
    f.require_memory(op, owner)
    return owner, data, whole[2]


def _set(f: Function, op: vsa.SetOp) -> Values:
    _write(f, op, whole := _writable(f, op), f.look(op.index)[0], op.item)
    return whole


def _set_inner(f: Function, op: kernel.SetInnerOp) -> Values:
    whole, size = _writable(f, op), kernel.size_of(op.item.type)
    row = _made_by(f, op, "sutra.own_item", *whole[1:], *f.look(op.outer), size)
    _write(f, op, row, f.look(op.inner)[0], op.item)
    return whole


def _push(f: Function, op: kernel.PushOp) -> Values:
    code, whole, size = f.code, f.take(op.input, op), item_size(op.result.type)
    at_back = isinstance(op, kernel.PushBackOp)
    owner, data = code.call("sutra.push_back" if at_back else "sutra.push_front", VIEW, f.call, *whole, size)
    f.require_memory(op, owner)
    store(code, f.take(op.item, op), address(code, data, whole[2], size) if at_back else data)
    return owner, data, code.binary(llvm.AddOp, whole[2], code.constant(1))


def _made_by(f: Function, op: Operation, helper: str, *arguments: SSAValue | int) -> Values:
    """These helpers give a negative length when memory runs out."""
    made = f.code.call(helper, LIST, f.call, *arguments)
    f.fail_if(f.code.compare("slt", made[2], 0), op)
    return made


def _concat(f: Function, op: vsa.ConcatOp) -> Values:
    return _made_by(f, op, "sutra.concat", *f.take(op.lhs, op), *f.take(op.rhs, op), item_size(op.result.type))


def _reverse(f: Function, op: vsa.ReverseOp) -> Values:
    return _made_by(f, op, "sutra.reverse", *f.look(op.input)[1:], item_size(op.result.type))


def _digits(f: Function, op: vsa.DigitsOp) -> Values:
    return _made_by(f, op, "sutra.digits", *f.look(op.input))


def _view(f: Function, op: vsa.SliceOp | vsa.ConvertOp) -> Values:
    return f.look(op.input) if f.lend(op.input, op.result) else f.take(op.input, op)


def _slice(f: Function, op: vsa.SliceOp) -> Values:
    code, (owner, data, length) = f.code, _view(f, op)
    start = _clamp(code, f.look(op.start)[0], code.constant(0), length)
    stop = _clamp(code, f.look(op.stop)[0], start, length)
    return owner, address(code, data, start, item_size(op.result.type)), code.binary(llvm.SubOp, stop, start)


def _clamp(code: Code, value: SSAValue, low: SSAValue, high: SSAValue) -> SSAValue:
    return code.intrinsic("smin", code.intrinsic("smax", value, low), high)


def _compare(f: Function, op: vsa.CompareOp) -> Values:
    name = op.predicate.data
    helper, predicate = ("sutra.differ", name) if name in ("eq", "ne") else ("sutra.compare", f"s{name}")
    (order,) = f.code.call(helper, i64, f.call, *f.look(op.lhs)[1:], *f.look(op.rhs)[1:])
    return [f.code.compare(predicate, order, 0)]


def _write_frame(f: Function, op: vsa.WriteFrameOp) -> Values:
    code, stack, item, (depth,) = f.code, f.take(op.stack, op), f.take(op.item, op), f.look(op.depth)
    write, skip, after = Block(), Block(), Block(arg_types=[part.type for part in stack])
    code.branch(f.look(op.when)[0], write, skip)
    code.enter(skip)
    if is_counted(op.item.type):
        code.call("sutra.release", VOID, f.call, item[0])
    code.jump(after, *stack)
    code.enter(write)
    stack = _made_by(f, op, "sutra.reach", *stack, depth, item_size(op.result.type))
    code.call(f"sutra.put.{_kind(op.item.type)}", VOID, f.call, *stack[1:], depth, *item)
    code.jump(after, *stack)
    return code.enter(after)


def _read_frame(f: Function, op: vsa.ReadFrameOp) -> Values:
    item = _read(f, op.stack, op.depth)
    return f.retain(item) if is_counted(op.result.type) else item


def _take_frame(f: Function, op: kernel.TakeFrameOp) -> Values:
    return f.code.call("sutra.take", LIST, *f.look(op.stack)[1:], *f.look(op.depth))


RULES: dict[type[Operation], Callable[..., Values]] = {
    vsa.ConstantOp: _constant,
    vsa.ZeroOp: _empty,
    vsa.NewStackOp: _empty,
    vsa.ListOp: _make_list,
    vsa.RepeatOp: _copies,
    kernel.CopiesOp: _copies,
    vsa.LengthOp: lambda f, op: f.look(op.input)[2:],
    vsa.GetOp: _get,
    vsa.SetOp: _set,
    kernel.SetInnerOp: _set_inner,
    kernel.PushBackOp: _push,
    kernel.PushFrontOp: _push,
    vsa.ConcatOp: _concat,
    vsa.ReverseOp: _reverse,
    vsa.DigitsOp: _digits,
    vsa.SliceOp: _slice,
    vsa.ConvertOp: _view,
    vsa.CompareOp: _compare,
    vsa.WriteFrameOp: _write_frame,
    vsa.ReadFrameOp: _read_frame,
    kernel.TakeFrameOp: _take_frame,
}
