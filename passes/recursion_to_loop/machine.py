"""The loop that runs the segments of a recursion.

Each row has a program counter, which numbers its segment and is 0 once it has returned to the host. A tick runs
every segment, in order, for the rows that are there, so a row may pass through several. A call that is not a tail
call pushes a frame of the values that are live across it; the row then waits for the next tick. So a tick reads
only frames that earlier ticks wrote, and writes each stack once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from xdsl.dialects.builtin import UnitAttr
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Block, Operation, OpResult, Region, SSAValue

from sutra.dialects import kernel, vsa
from sutra.dialects.enums import Predicate
from sutra.passes.recursion_to_loop.paths import IDENTITIES, Step
from sutra.passes.recursion_to_loop.registers import Register, allot, has_sizes
from sutra.passes.recursion_to_loop.segments import Branch, Call, Jump, Recursion, Return, Segment, Tree
from sutra.passes.support.building import UNSPECIFIED, Builder, blank, block_for, captured
from sutra.passes.support.graphs import connected
from sutra.passes.support.rewriting import is_pure

Registers = dict[Register, SSAValue]
Names = dict[SSAValue, SSAValue]
"""The loop's value for each value of the functions."""

_PC = Register("pc", vsa.INT)
_RUNNING = Register("unfinished", vsa.BOOL)
"""Stands for the program counter if there is only one segment."""
_TOP = Register("top", vsa.INT)
"""The index of the newest frame, or -1."""
_PUSHED = Register("pushed", vsa.BOOL)


class Machine:
    """Builds the loop. `start`, `run` and `results` follow one another, so that entries can share `run`."""

    def __init__(self, recursion: Recursion, max_depth: int) -> None:
        self.recursion, self.max_depth = recursion, max_depth
        self.order = _order(recursion)
        self.number = {segment: number for number, segment in enumerate(self.order, 1)}
        self.exit_test = _exit_test(self.order[0].tree) if len(self.order) == 1 else None
        self.pc = _PC if len(self.order) > 1 else _RUNNING
        self.unchanged = {argument: group[0] for group in recursion.unchanged for argument in group}
        self.outputs = _result_registers(recursion)
        self.inputs = {segment: self._inputs(segment) for segment in self.order}
        self.frames = {
            segment: dict(zip(allot("saved", (v.type for v in segment.live), segment), segment.live, strict=True))
            for segment in recursion.resumes
        }
        self.stacks = {
            saved: saved._replace(role="stack", type=vsa.StackType(saved.type))
            for frame in self.frames.values()
            for saved in frame
        }
        self.result_registers = list(dict.fromkeys(r for registers in self.outputs.values() for r in registers))

        # What a later tick may read is state. Other registers are written and read within a tick.
        later = [segment for segment in self.order if isinstance(segment.start, FuncOp | vsa.WhileOp)]
        for segment in self.order:
            jumps = (end for end in segment.ends() if isinstance(end, Jump))
            later += [jump.target for jump in jumps if self.number[jump.target] <= self.number[segment]]
        carried = [register for segment in later for register in self.inputs[segment]]
        if self.exit_test is None:
            carried = [self.pc, *([_TOP] if recursion.resumes else []), *carried, *self.result_registers]
        self.state = list(dict.fromkeys(carried))

    def _inputs(self, segment: Segment) -> Registers:
        """The registers that hold a segment's values as it starts."""
        if isinstance(segment.start, CallOp):
            return dict(zip(self.outputs[self.recursion.calls[segment.start]], segment.parameters, strict=True))
        values = [value for value in segment.parameters if value not in self.unchanged]
        values += self.recursion.hidden if segment.start is segment.function else segment.live
        return dict(zip(allot("value", (value.type for value in values), segment), values, strict=True))

    def start(self, function: FuncOp, arguments: Sequence[SSAValue], builder: Builder) -> list[SSAValue]:
        """The inputs of `run` for a call from outside: the state, then the unchanged arguments."""
        entry = self.recursion.segments[function]
        names: Names = dict(zip(function.args, arguments, strict=True))
        registers = self._enter(entry, names | self._fresh(0, builder), builder)
        if self.recursion.resumes:
            registers[_TOP] = builder.constant(-1)
        unchanged = {
            self.unchanged[argument]: names[argument] for argument in function.args if argument in self.unchanged
        }
        state = [registers.get(register) or blank(register.type, builder) for register in self.state]
        return [*state, *(unchanged[group[0]] for group in self.recursion.unchanged)]

    def run(self, inputs: Sequence[SSAValue], builder: Builder) -> list[SSAValue]:
        """Add the loop, and give the registers that hold results."""
        initial, unchanged = inputs[: len(self.state)], inputs[len(self.state) :]
        given = {a: value for group, value in zip(self.recursion.unchanged, unchanged, strict=True) for a in group}
        state = [*self.state, *self.stacks.values()]
        initial = [*initial, *(blank(stack.type, builder) for stack in self.stacks.values())]
        names = {r: v.name_hint for segment in self.order[::-1] for r, v in self.inputs[segment].items() if v.name_hint}
        test, body = (Builder(block_for(initial), builder.location) for _ in range(2))
        for register, *arguments in zip(state, test.block.args, body.block.args, strict=True):
            for argument in arguments:
                argument.name_hint = names.get(register, register.role)

        registers: Registers = dict(zip(state, test.block.args, strict=True))
        if self.exit_test is not None:
            more = self._will_repeat(self._names(self.order[0], given, registers, test), test)
        else:
            more = registers[_RUNNING] if self.pc is _RUNNING else test.compare(Predicate.NE, registers[_PC], 0)
        test.add(vsa.YieldOp(more))
        registers = dict(zip(state, body.block.args, strict=True))
        self._tick(given, registers, body)
        body.add(vsa.YieldOp(*(registers[register] for register in state)))

        loop = builder.add(vsa.WhileOp(initial, Region(test.block), Region(body.block)))
        registers = dict(zip(state, loop.results, strict=True))
        if self.exit_test is not None:
            last = self._names(self.order[0], given, registers, builder)
            registers = self._tree(self.order[0], _side(self.order[0].tree, Return), last, registers, builder)
        return [registers[register] for register in self.result_registers]

    def results(self, function: FuncOp, outputs: Sequence[SSAValue]) -> list[SSAValue]:
        registers = dict(zip(self.result_registers, outputs, strict=True))
        return [registers[register] for register in self.outputs[function]]

    def _will_repeat(self, names: Names, builder: Builder) -> SSAValue:
        """The test of a plain loop: whether the function's first branch leads to its tail calls."""
        tree = self.order[0].tree
        assert isinstance(tree.end, Branch) and self.exit_test is not None
        _run(self.exit_test, names, builder)
        condition = names[tree.end.condition]
        return condition if _ends_only_in(tree.end.arms[0], Call) else builder.value(vsa.NotOp(condition))

    def _tick(self, given: Names, registers: Registers, builder: Builder) -> None:
        if len(self.order) == 1:
            (only,) = self.order
            tree = only.tree if self.exit_test is None else _side(only.tree, Call)
            registers.update(self._tree(only, tree, self._names(only, given, registers, builder), registers, builder))
            return
        writers = {
            saved: segment
            for segment in self.order
            for end in segment.ends()
            if isinstance(end, Call) and end.resume
            for saved in self.frames[end.resume]
        }
        written_after: dict[Segment, list[Register]] = {}
        for saved, segment in writers.items():
            written_after.setdefault(segment, []).append(saved)
        first_pc = registers[_PC]
        for segment in self.order:
            here = builder.at(segment.start)
            waits = segment.start is segment.function and self.recursion.resumes
            self._guarded(segment, first_pc if waits else registers[_PC], given, registers, here)
            for saved in written_after.get(segment, ()):
                operands = (registers[register] for register in (self.stacks[saved], _TOP, saved, _PUSHED))
                registers[self.stacks[saved]] = here.value(vsa.WriteFrameOp(*operands), "stack")

    def _guarded(self, segment: Segment, pc: SSAValue, given: Names, registers: Registers, builder: Builder) -> None:
        """Run a segment in the rows that are at it."""
        here = builder.compare(Predicate.EQ, pc, self.number[segment], "here")
        frame: Names = {}
        for saved, value in self.frames.get(segment, {}).items():
            read = vsa.ReadFrameOp(registers[self.stacks[saved]], registers[_TOP])
            if isinstance(value.type, vsa.ListType | vsa.TextType):
                read.attributes[kernel.LAST_READ] = UnitAttr()
            frame[value] = builder.value(read, value.name_hint)
            if has_sizes(value.type) and saved in registers:
                # Rows that are elsewhere compute the segment too, and an empty stack does not know the sizes.
                frame[value] = builder.value(vsa.ChooseOp(here, frame[value], registers[saved]), value.name_hint)
        arms = [Builder(Block(), builder.location) for _ in range(2)]
        popped: Registers = {}
        if segment in self.frames:
            popped[_TOP] = arms[0].value(vsa.SubOp(registers[_TOP], arms[0].constant(1)), "top")
        names = self._names(segment, given, registers, arms[0]) | frame
        changes = popped | self._tree(segment, segment.tree, names, registers | popped, arms[0])
        registers.update(_merge(here, arms, [changes, {}], registers, builder))

    def _names(self, segment: Segment, given: Names, registers: Registers, builder: Builder) -> Names:
        """The values that a segment starts with."""
        names: Names = {argument: given[argument] for argument in segment.function.args if argument in given}
        names.update((value, registers[register]) for register, value in self.inputs[segment].items())
        names.update((alias, names[value]) for alias, value in segment.aliases.items())

        def recompute(value: SSAValue) -> None:
            if value not in names:
                assert isinstance(value.owner, Operation)
                for operand in value.owner.operands:
                    recompute(operand)
                builder.copy(value.owner, names)

        for value in segment.constants:
            recompute(value)
        return names

    def _tree(self, segment: Segment, tree: Tree, names: Names, registers: Registers, builder: Builder) -> Registers:
        """Add the ops of a tree, and give the registers that it changes."""
        _run(tree.steps, names, builder)
        builder, end = builder.at(tree.origin), tree.end
        if isinstance(end, Branch):
            arms = [Builder(Block(), builder.location) for _ in end.arms]
            changes = [self._tree(segment, t, names, registers, arm) for t, arm in zip(end.arms, arms, strict=True)]
            return _merge(names[end.condition], arms, changes, registers, builder)
        values = [names[value] for value in end.values]
        if isinstance(end, Jump):
            handed = {value: names[value] for value in end.target.live}
            return self._enter(end.target, handed | dict(zip(end.target.parameters, values, strict=True)), builder)
        if isinstance(end, Call):
            return self._call(end, dict(zip(end.callee.args, values, strict=True)), names, registers, builder)
        if (total := self.recursion.total) is not None:
            values = [self._fold(names[total], values, builder)]
        return dict(zip(self.outputs[segment.function], values, strict=True)) | self._return(names, registers, builder)

    def _enter(self, segment: Segment, names: Names, builder: Builder) -> Registers:
        changes = {register: names[value] for register, value in self.inputs[segment].items()}
        if self.exit_test is None:
            changes[self.pc] = builder.constant(self.number[segment], self.pc.type)
        return changes

    def _call(self, call: Call, passed: Names, names: Names, registers: Registers, builder: Builder) -> Registers:
        entry, total = self.recursion.segments[call.callee], self.recursion.total
        if call.resume is None:
            passed |= {value: names[value] for value in self.recursion.hidden}
            if total is not None:
                passed[total] = self._fold(names[total], [names[term] for term in call.terms], builder)
            return self._enter(entry, passed, builder)
        message = f"this recursion is more than {self.max_depth} calls deep; raise the limit with --max-depth"
        builder.add(vsa.FailOp(message, builder.compare(Predicate.GE, registers[_TOP], self.max_depth - 1)))
        changes = {saved: names[value] for saved, value in self.frames[call.resume].items()}
        changes[_TOP] = builder.value(vsa.AddOp(registers[_TOP], builder.constant(1)), "top")
        if self.stacks:
            changes[_PUSHED] = builder.constant(True, vsa.BOOL)
        return changes | self._enter(entry, passed | self._fresh(self.number[call.resume], builder), builder)

    def _return(self, names: Names, registers: Registers, builder: Builder) -> Registers:
        if self.exit_test is not None:
            return {}
        if self.recursion.link is not None:
            return {_PC: names[self.recursion.link]}
        pc = builder.constant(0, self.pc.type)
        for resume in self.recursion.resumes:  # at most one
            outermost = builder.compare(Predicate.LT, registers[_TOP], 0)
            pc = builder.value(vsa.ChooseOp(outermost, pc, builder.constant(self.number[resume])))
        return {self.pc: pc}

    def _fresh(self, link: int, builder: Builder) -> Names:
        """The hidden arguments of a call that is not a tail call."""
        recursion, names = self.recursion, {}
        if recursion.total is not None and recursion.fold is not None:
            identity = IDENTITIES[recursion.fold, recursion.total.type]
            names[recursion.total] = builder.constant(identity, recursion.total.type)
        if recursion.link is not None:
            names[recursion.link] = builder.constant(link)
        return names

    def _fold(self, total: SSAValue, terms: Sequence[SSAValue], builder: Builder) -> SSAValue:
        assert self.recursion.fold is not None
        for term in terms:
            total = builder.value(self.recursion.fold(total, term), "total")
        return total


def _run(steps: Sequence[Step], names: Names, builder: Builder) -> None:
    for op, operands in steps:
        if op.regions:
            builder.copy(op, names)
        else:
            own = {old: names[new] for old, new in zip(op.operands, operands, strict=True)}
            names.update(zip(op.results, builder.copy(op, own).results, strict=True))


def _merge(
    condition: SSAValue, arms: list[Builder], changes: list[Registers], registers: Registers, builder: Builder
) -> Registers:
    """Add a `vsa.if` that gives the registers which either arm changes."""
    changed = list(changes[0] | changes[1])
    for arm, own in zip(arms, changes, strict=True):
        arm.add(vsa.YieldOp(*(own.get(r) or _left(r, registers, bool(own), arm) for r in changed)))
    branch = builder.add(vsa.IfOp(condition, *(Region(arm.block) for arm in arms)))
    for register, result in zip(changed, branch.results, strict=True):
        result.name_hint = registers[register].name_hint if register in registers else register.role
    return dict(zip(changed, branch.results, strict=True))


def _left(register: Register, registers: Registers, moved_on: bool, arm: Builder) -> SSAValue:
    """What an arm gives for a register that it does not write. A row that has `moved_on` wrote all that it needs."""
    if register is _PUSHED and register not in registers:
        return arm.constant(False, vsa.BOOL)
    is_dead = register not in registers or (moved_on and register.role in ("value", "saved"))
    if not is_dead:
        return registers[register]
    if has_sizes(register.type) and register in registers:
        return registers[register]
    value = blank(register.type, arm)
    # A list stays empty: another arm's might be over the capacity.
    if isinstance(value, OpResult) and not isinstance(register.type, vsa.ListType | vsa.TextType | vsa.TensorType):
        value.op.attributes[UNSPECIFIED] = UnitAttr()
    return value


def _order(recursion: Recursion) -> list[Segment]:
    """Entries, then resumptions, with every other segment straight after the last that jumps forward to it."""
    targets = {
        segment: [end.target for end in segment.ends() if isinstance(end, Jump) and not end.back]
        for segment in recursion.segments.values()
    }
    waiting = Counter(target for found in targets.values() for target in found)
    # Last call first, so that a row can return and make its caller's next call in one tick. But a tensor
    # has its sizes only once it is written, so code that saves one keeps its order.
    sized = any(has_sizes(value.type) for segment in recursion.resumes for value in segment.live)
    pending = list(reversed(recursion.resumes) if sized else recursion.resumes)
    pending += [recursion.segments[function] for function in reversed(recursion.functions)]
    order = []
    while pending:
        order.append(segment := pending.pop())
        for target in targets[segment]:
            waiting[target] -= 1
            if not waiting[target]:
                pending.append(target)
    return order


def _result_registers(recursion: Recursion) -> dict[FuncOp, list[Register]]:
    """Functions that tail-call one another must leave their results in the same place."""
    pairs = [(function, function) for function in recursion.functions]
    for segment in recursion.segments.values():
        pairs += [(segment.function, end.callee) for end in segment.ends() if isinstance(end, Call) and not end.resume]
    return {f: allot("value", f.function_type.outputs, group[0]) for group in connected(pairs) for f in group}


def _ends_only_in(tree: Tree, kind: type[Call | Return]) -> bool:
    return all(isinstance(node.end, Branch | kind) for node in tree.nodes())


def _side(tree: Tree, kind: type[Call | Return]) -> Tree:
    """`tree` with its first branch taken towards the calls, or towards the returns."""
    assert isinstance(tree.end, Branch)
    arm = next(arm for arm in tree.end.arms if _ends_only_in(arm, kind))
    return Tree(tree.steps + arm.steps, arm.end, arm.origin)


def _exit_test(tree: Tree) -> list[Step] | None:
    """The steps that decide the first branch, if that alone parts the returns from the tail calls and is plain."""
    if not isinstance(end := tree.end, Branch):
        return None
    if not all(any(_ends_only_in(arm, kind) for arm in end.arms) for kind in (Call, Return)):
        return None
    needed, steps = {end.condition}, []
    for step in reversed(tree.steps):
        if not needed.isdisjoint(step.op.results):
            if not (is_pure(step.op) or (isinstance(step.op, vsa.IfOp) and all(map(vsa.is_plain, step.op.regions)))):
                return None
            needed.update(captured(step.op))
            steps.append(step)
    return steps[::-1]
