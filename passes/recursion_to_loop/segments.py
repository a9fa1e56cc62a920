"""Cut recursive functions into segments: trees of branches with no recursive call inside.

A segment starts at a function's entry, after a call, after a branch that holds a call, or at the test of a loop
that holds one. Segments refer to the functions' own ops and values, which are left as they are.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Block, Operation, SSAValue

from sutra.base.diagnostics import CompileError
from sutra.dialects import vsa
from sutra.dialects.support import PureOp, location_of
from sutra.passes.recursion_to_loop.paths import Fold, Step, as_fold, path_to_return
from sutra.passes.support.building import add_argument, captured
from sutra.passes.support.graphs import connected
from sutra.passes.support.rewriting import is_pure, walk

_REPEATED_OPS = 8
"""A function's ending is repeated in each arm that leads to it, if it has at most this many ops."""


@dataclass(eq=False)
class Tree:
    """Steps, and then a way on. `origin` is the op that locates that."""

    steps: list[Step]
    end: Branch | Jump | Call | Return
    origin: Operation

    def nodes(self) -> Iterator[Tree]:
        pending = [self]
        while pending:
            yield (tree := pending.pop())
            if isinstance(tree.end, Branch):
                pending += reversed(tree.end.arms)


@dataclass
class Branch:
    condition: SSAValue
    arms: tuple[Tree, Tree]


@dataclass
class Jump:
    """On to another segment of the same function. `back` marks the end of a loop's body."""

    target: Segment
    values: Sequence[SSAValue]
    back: bool = False


@dataclass
class Call:
    """A recursive call. It is a tail call if nothing `resume`s, and then `terms` go into the accumulator."""

    callee: FuncOp
    values: Sequence[SSAValue]
    resume: Segment | None = None
    terms: Sequence[SSAValue] = ()


@dataclass
class Return:
    values: Sequence[SSAValue]


@dataclass(eq=False)
class Segment:
    function: FuncOp
    start: Operation
    """The function, the call, the branch or the loop."""
    parameters: Sequence[SSAValue]
    """The values that are new here: arguments, results or loop state."""
    aliases: dict[SSAValue, SSAValue] = field(default_factory=dict)
    """A loop's other names for its state."""
    live: dict[SSAValue, None] = field(default_factory=dict)
    """The earlier values that must be handed on to here: by a jump, or in a frame."""
    constants: list[SSAValue] = field(default_factory=list)
    """The earlier values that are computed again instead."""
    tree: Tree = field(init=False)

    def ends(self) -> Iterator[Branch | Jump | Call | Return]:
        return (tree.end for tree in self.tree.nodes())


class Recursion:
    """The segments of functions that call one another."""

    def __init__(self, functions: list[FuncOp], calls: dict[CallOp, FuncOp]) -> None:
        self.functions, self.calls = functions, calls
        self.cut = _holders(calls)
        self.segments: dict[Operation, Segment] = {}
        """By the op that each starts at."""
        self.unchanged = _unchanged_arguments(calls)
        """Groups of arguments, one of each function, that all calls pass on as they are."""
        self.fold: type[PureOp] | None = None
        self._unbuilt: list[Segment] = []
        for function in functions:
            self._segment(function, function)
        for segment in self._unbuilt:
            segment.tree = self._root(segment)

        # Two hidden arguments are handed on and saved like any value: what has been folded so far, and the
        # segment to return to, which is known without asking unless there are several.
        hidden = Block()
        self.resumes = [segment for segment in self.segments.values() if isinstance(segment.start, CallOp)]
        self.total = add_argument(hidden, functions[0].function_type.outputs.data[0], "total") if self.fold else None
        self.link = add_argument(hidden, vsa.INT, "link") if len(self.resumes) > 1 else None
        self.hidden: Sequence[SSAValue] = hidden.args
        self._find_live_values()
        self._set_aside_unchanged()

    def _segment(self, function: FuncOp, start: Operation) -> Segment:
        if start not in self.segments:
            parameters = function.args if start is function else start.results
            self.segments[start] = segment = Segment(function, start, parameters)
            if isinstance(start, vsa.WhileOp):
                for region in start.regions:
                    segment.aliases.update(zip(region.block.args, parameters, strict=True))
            self._unbuilt.append(segment)
        return self.segments[start]

    def _root(self, segment: Segment) -> Tree:
        start = segment.start
        if isinstance(start, vsa.WhileOp):
            *test, end = start.test.ops
            arms = self._tree(segment, start.body.block.first_op), self._tree(segment, start.next_op)
            return Tree([Step(op, op.operands) for op in test], Branch(end.operands[0], arms), start)
        return self._tree(segment, start.body.block.first_op if isinstance(start, FuncOp) else start.next_op)

    def _tree(self, segment: Segment, op: Operation | None) -> Tree:
        steps: list[Step] = []
        while op is not None and op not in self.cut and not isinstance(op, ReturnOp | vsa.YieldOp):
            steps.append(Step(op, op.operands))
            op = op.next_op
        end: Branch | Jump | Call | Return
        if isinstance(op, vsa.IfOp):
            first, second = (self._tree(segment, region.block.first_op) for region in op.regions)
            end = Branch(op.condition, (first, second))
        elif isinstance(op, vsa.WhileOp):
            end = Jump(self._segment(segment.function, op), op.initial)
        elif isinstance(op, CallOp):
            end = self._call(segment, op, steps)
        elif (path := path_to_return(op)) and sum(bool(step.operands) for step in path.steps) <= _REPEATED_OPS:
            steps += path.steps
            end = Return(path.returned)
        else:
            assert op is not None
            end = self._leave(segment, op)
        assert op is not None
        return Tree(steps, end, op)

    def _leave(self, segment: Segment, end: Operation) -> Jump:
        """The jump that a yield makes, past the branches whose results are only yielded again."""
        values, owner = list(end.operands), end.parent_op()
        while isinstance(owner, vsa.IfOp) and isinstance(end := owner.next_op or end, vsa.YieldOp):
            given: dict[SSAValue, SSAValue] = dict(zip(owner.results, values, strict=True))
            values, owner = [given.get(value, value) for value in end.operands], end.parent_op()
        assert owner is not None
        return Jump(self._segment(segment.function, owner), values, back=isinstance(owner, vsa.WhileOp))

    def _call(self, segment: Segment, call: CallOp, steps: list[Step]) -> Call:
        callee, path = self.calls[call], path_to_return(call.next_op)
        if path and tuple(path.returned) == tuple(call.results):
            return Call(callee, call.arguments)
        fold: Fold | None = as_fold(call, path) if path and len(self.functions) == 1 else None
        if fold and self.fold in (None, fold.kind):
            self.fold = fold.kind
            steps += fold.steps
            return Call(callee, call.arguments, terms=fold.terms)
        return Call(callee, call.arguments, self._segment(segment.function, call))

    def _find_live_values(self) -> None:
        constant: set[SSAValue] = set()
        for op in (op for function in self.functions for op in walk(function)):
            if is_pure(op) and constant.issuperset(op.operands):
                constant.update(op.results)
        defined: dict[Segment, set[SSAValue]] = {}
        sources: dict[Segment, list[Segment]] = {segment: [] for segment in self.segments.values()}
        for segment in sources:
            own = defined[segment] = {*segment.parameters, *segment.aliases}
            used: list[SSAValue] = []
            for tree in segment.tree.nodes():
                for step in tree.steps:
                    own.update(step.op.results)
                    used += captured(step.op) if step.op.regions else step.operands
                end = tree.end
                used += [end.condition] if isinstance(end, Branch) else end.values
                if isinstance(end, Call):
                    used += end.terms
                if isinstance(end, Jump):
                    sources[end.target].append(segment)
                elif isinstance(end, Call) and end.resume:
                    sources[end.resume].append(segment)
                elif not isinstance(end, Branch):
                    used += self.hidden
            earlier = [value for value in dict.fromkeys(used) if value not in own]
            segment.constants = [value for value in earlier if value in constant]
            segment.live = dict.fromkeys(value for value in earlier if value not in constant)

        pending = [(segment, value) for segment in sources for value in segment.live]
        while pending:
            segment, value = pending.pop()
            for source in sources[segment]:
                if value not in defined[source] and value not in source.live:
                    source.live[value] = None
                    pending.append((source, value))

    def _set_aside_unchanged(self) -> None:
        """An argument that never changes needs no place in the state or the frames.

        But the loop would then hold a list to its end, so that writing to it would need a copy. Such a list stays in
        the state, unless a frame would hold it anyway.
        """
        ops = [op for function in self.functions for op in walk(function) if op not in self.calls]
        writers = (op for op in ops if isinstance(op, vsa.SetOp | vsa.ConcatOp | CallOp))
        written = {
            type_ for op in writers for type_ in op.result_types if isinstance(type_, vsa.ListType | vsa.TextType)
        }
        saved = {value for segment in self.resumes for value in segment.live}

        def is_handed_on(argument: SSAValue) -> bool:
            users = (use.operation for use in argument.uses if use.operation not in self.calls)
            return not all(isinstance(op, vsa.LengthOp | vsa.GetOp | vsa.CompareOp) for op in users)

        self.unchanged = [
            group
            for group in self.unchanged
            if group[0].type not in written or not saved.isdisjoint(group) or not any(map(is_handed_on, group))
        ]
        unchanged = {argument for group in self.unchanged for argument in group}
        for segment in self.segments.values():
            segment.live = {value: None for value in segment.live if value not in unchanged}


def _holders(calls: dict[CallOp, FuncOp]) -> set[Operation]:
    """The calls, and the branches and loops around them."""
    found: set[Operation] = set()
    for call in calls:
        op: Operation | None = call
        while op is not None and op not in found and not isinstance(op, FuncOp):
            crisp = isinstance(op, vsa.IfOp) and op.condition.type == vsa.BOOL
            if not (crisp or isinstance(op, CallOp | vsa.WhileOp)):
                message = "a recursion cannot go through a branch that blends: make its condition a bool"
                raise CompileError(message, location_of(call))
            found.add(op)
            op = op.parent_op()
    return found


def _unchanged_arguments(calls: dict[CallOp, FuncOp]) -> list[list[SSAValue]]:
    arguments = {argument for callee in set(calls.values()) for argument in callee.args}
    passed: list[tuple[SSAValue, SSAValue]] = [
        pair for call, callee in calls.items() for pair in zip(callee.args, call.arguments, strict=True)
    ]
    return [
        group
        for group in connected(passed)
        if arguments.issuperset(group) and len({argument.owner for argument in group}) == len(group)
    ]
