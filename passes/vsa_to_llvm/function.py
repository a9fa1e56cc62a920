"""One function: its branches, loops, calls and failures, and the references that it holds.

The first argument points to the call's state (see `runtime.ll`). A failure stores its code there and returns at once.
It releases nothing, since the host frees all that a call leaves behind.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from xdsl.dialects.builtin import i1, i64
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Block, Operation, SSAValue

from sutra.base.diagnostics import CompileError
from sutra.dialects import vsa
from sutra.dialects.support import location_of
from sutra.passes.vsa_to_llvm import lists, scalars
from sutra.passes.vsa_to_llvm.code import PTR, VOID, Code, Unit, struct
from sutra.passes.vsa_to_llvm.layout import Constants, types_of
from sutra.passes.vsa_to_llvm.ownership import Scope, Uses, is_counted
from sutra.passes.vsa_to_llvm.uniqueness import unshared_writes

Values = Sequence[SSAValue]


def flat_types(types: Iterable[Attribute]) -> list[Attribute]:
    return [part for type_ in types for part in types_of(type_)]


def symbol_of(name: str) -> str:
    """With a prefix, so that a user's `free` or `sin` is not the C library's."""
    return f"program.{name}"


def result_type(results: Sequence[Attribute]) -> Attribute:
    return struct(*flat_types(results)) if results else VOID


class Function:
    """Lowers a function that owns its arguments and gives its caller the results."""

    def __init__(self, unit: Unit, constants: Constants, codes: Mapping[Operation, int], function: FuncOp) -> None:
        self.code = Code(unit, [PTR, *flat_types(function.function_type.inputs)])
        self.call, self.constants = self.code.arguments[0], constants
        self._function, self._codes = function, codes
        self._values: dict[SSAValue, Values] = {}
        self._borrowed: set[SSAValue] = set()
        self.unshared: set[Operation] = set()
        """The writes whose list is known to be alone in its buffer."""
        self._uses = Uses()
        self._scopes: list[Scope] = []
        self._failed = Block(arg_types=[i64])
        self._fuel = self.code.variable(i64)

    def lower(self) -> None:
        code, function = self.code, self._function
        result = result_type(function.function_type.outputs.data)
        code.call("sutra.refuel", VOID, self._fuel)
        self._bind(function.args, code.arguments[1:])
        values = self._block(function.body.block, function.args)
        code.call("sutra.settle", VOID, self.call, self._fuel)
        code.give(result, values)
        code.call("sutra.fail", VOID, self.call, *code.enter(self._failed))
        code.give(result, [])
        code.finish(symbol_of(function.sym_name.data), result)

    def look(self, value: SSAValue) -> Values:
        return self._values[value]

    def take(self, value: SSAValue, op: Operation) -> Values:
        """An operand of `op`, with a reference that the caller must hand on."""
        if not is_counted(value.type) or self._scopes[-1].move(value, op) or _has_no_owner(value):
            return self.look(value)
        return self.retain(self.look(value))

    def retain(self, values: Values) -> Values:
        self.code.call("sutra.retain", VOID, values[0])
        return values

    def lend(self, whole: SSAValue, part: SSAValue) -> bool:
        if lent := self._scopes[-1].lend(whole, part):
            self._borrowed.add(part)
        return lent

    def fail_if(self, condition: SSAValue, op: Operation | None) -> None:
        """Without `op`, the status is set already."""
        self.code.leave_if(condition, self._failed, self.code.constant(self._codes[op] if op else 0))

    def require_memory(self, op: Operation, owner: SSAValue) -> None:
        self.fail_if(self.code.call("sutra.is_null", i1, owner)[0], op)

    def _release(self, values: Iterable[SSAValue]) -> None:
        for value in values:
            self.code.call("sutra.release", VOID, self.call, self.look(value)[0])

    def _bind(self, values: Iterable[SSAValue], flat: Values) -> None:
        parts = iter(flat)
        self._values.update((value, [next(parts) for _ in types_of(value.type)]) for value in values)

    def _take_all(self, op: Operation) -> list[SSAValue]:
        return [part for value in op.operands for part in self.take(value, op)]

    def _block(self, block: Block, owned: Sequence[SSAValue]) -> Values:
        """Lower a block that starts with references to `owned`. Gives the values that it ends with."""
        self._scopes.append(scope := Scope(block, owned, self._uses))
        self._release(scope.unused(owned))
        *ops, end = block.ops
        for op in ops:
            self._bind(op.results, self._op(op))
            self._release(scope.dying(op))
            if made := [
                r for r in op.results if is_counted(r.type) and r not in self._borrowed and not _has_no_owner(r)
            ]:
                scope.owned.update(dict.fromkeys(made))
                self._release(scope.unused(made))
        values = self._take_all(end)
        self._scopes.pop()
        return values

    def _op(self, op: Operation) -> Values:
        if isinstance(op, vsa.IfOp) and op.condition.type == vsa.BOOL:
            return self._branch(op)
        if isinstance(op, vsa.WhileOp):
            return self._loop(op)
        if isinstance(op, CallOp):
            name, result = symbol_of(op.callee.root_reference.data), result_type(op.result_types)
            values = self.code.call(name, result, self.call, *self._take_all(op))
            self.fail_if(self.code.call("sutra.has_failed", i1, self.call)[0], None)
            return values
        if isinstance(op, vsa.FailOp):
            self.fail_if(self.look(op.condition)[0], op)
            return []
        if (check := _range_check(op)) is not None:
            return [self.code.compare("uge", *(self.look(value)[0] for value in check))]
        on_lists = any(is_counted(value.type) for value in (*op.operands, *op.results))
        if on_lists and type(op) in lists.RULES:
            return lists.RULES[type(op)](self, op)
        if not on_lists and type(op) in scalars.RULES:
            return [scalars.RULES[type(op)](self.code, op, *(self.look(value)[0] for value in op.operands))]
        raise CompileError(
            f"'{op.name}' has no machine code; sutra-lower-kernels runs what removes it", location_of(op)
        )

    def _branch(self, op: vsa.IfOp) -> Values:
        """Each arm owns the lists that die in the branch, so one may be changed in place while the other is kept."""
        code, dying = self.code, self._scopes[-1].dying(op)
        arms, after = [Block(), Block()], Block(arg_types=flat_types(op.result_types))
        code.branch(self.look(op.condition)[0], arms[0], arms[1])
        for arm, region in zip(arms, op.regions, strict=True):
            code.enter(arm)
            code.jump(after, *self._block(region.block, dying))
        return code.enter(after)

    def _loop(self, op: vsa.WhileOp) -> Values:
        """The test borrows the state. Each tick uses fuel, so that Ctrl-C is seen."""
        code, test, after = self.code, Block(arg_types=flat_types(op.result_types)), Block()
        code.jump(test, *self._initial_state(op))
        state = code.enter(test)
        for region in op.regions:
            self._bind(region.block.args, state)
        code.branch(self._block(op.test.block, [])[0], body := Block(), after)
        code.enter(body)
        following = self._block(op.body.block, op.body.block.args)
        self.fail_if(code.call("sutra.tick", i1, self.call, self._fuel)[0], None)
        code.jump(test, *following)
        code.enter(after)
        return state

    def _initial_state(self, op: vsa.WhileOp) -> Values:
        """A list that the first tick would copy is copied now, if there is to be a tick."""
        state = [self.take(value, op) for value in op.initial]
        starts: Values = []
        for index, type_ in enumerate(op.result_types):
            if is_counted(type_) and (writes := unshared_writes(op, index)) and writes[0] not in self.unshared:
                if not starts:
                    self._bind(op.test.block.args, [part for values in state for part in values])
                    starts = self._block(op.test.block, [])
                state[index] = lists.own_if(self, writes[0], starts[0], state[index])
                self.unshared.update(writes)
        return [part for values in state for part in values]


def _has_no_owner(value: SSAValue) -> bool:
    return isinstance(value.owner, vsa.ConstantOp | vsa.ZeroOp | vsa.NewStackOp)


def _range_check(op: Operation) -> tuple[SSAValue, SSAValue] | None:
    """The i and n of `i < 0 or i ≥ n` where n is a length. That is one unsigned comparison, as a read makes itself."""
    if not isinstance(op, vsa.OrOp):
        return None
    match op.lhs.owner, op.rhs.owner:
        case vsa.CompareOp() as below, vsa.CompareOp() as above if below.lhs is above.lhs:
            tests = below.predicate.data, above.predicate.data
            if (
                tests == ("lt", "ge")
                and vsa.constant_value(below.rhs) == 0
                and isinstance(above.rhs.owner, vsa.LengthOp)
            ):
                return above.lhs, above.rhs
    return None
