"""The statements of one method: a line per named value, with temporaries folded into expressions."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import cast

from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Block, Operation, SSAValue, Use

from sutra.backends.torch.printer import ops
from sutra.backends.torch.printer.helpers import helper_names
from sutra.backends.torch.printer.module_info import Global, ModuleInfo
from sutra.backends.torch.printer.names import Names
from sutra.backends.torch.printer.pairs import joins_its_user
from sutra.backends.torch.printer.text import INDENT, WIDTH, Expr, bare, call, data, listed, number, tupled, wrapped
from sutra.base.diagnostics import CompileError, printable
from sutra.dialects import kernel
from sutra.dialects import tensor_op as t
from sutra.dialects.links import operands_of, ops_of
from sutra.dialects.support import location_of, nearest_location

_FOLDED_WIDTH = 90
"""The longest expression that holds folded operands. It bounds their depth too."""
_SOURCES = (t.ConstantOp, t.PackedOp, t.ZerosOp, t.EyeOp, t.EmbedOp, t.EmbedAllOp, t.GaussianOp, t.HaarOp)
_ORDERED = (t.NewStackOp, t.WriteFrameOp, t.ReadFrameOp)
"""Stacks are written in place, so these keep their order."""
_BLANK = Expr("")
_OURS = frozenset({"self", "torch", "FAILURES"})


def _input_name(loop: t.LoopOp, index: int) -> str:
    """What a loop's functions call a piece of its state, or a given value."""
    in_test, in_step = loop.arguments(index)
    outside = loop.inputs[index]
    if name := in_step.name_hint or in_test.name_hint:
        return name
    maker = outside.owner
    if index < len(loop.results):  # State is not its first value, so a constant's name would mislead.
        return "state" if isinstance(maker, t.GlobalOp) else outside.name_hint or "state"
    if outside.name_hint is None and isinstance(maker, Operation):
        return f"given_{maker.name.partition('.')[2].removeprefix('ragged_')}"
    return outside.name_hint or "given"


class Method:
    """What a method shares with the functions of its loops, which are all defined at its top level."""

    def __init__(self, info: ModuleInfo, function: FuncOp, sources: list[Operation] | None = None) -> None:
        """`sources` collects the ops whose values the build supplies. Without it they are refused."""
        self.info, self.sources = info, sources
        self.lines: list[str] = []
        self.names = Names(_OURS, helper_names())
        self.loops: dict[Operation, tuple[str, str]] = {}
        self.locals: dict[Global, str] = {}
        """Constants that loops use. They are read once, since a module's attributes are slow."""
        self._ops, self._block = info.ops[function.sym_name.data], function.body.block
        self._shared: frozenset[str] | None = None

    def loop_scope(self) -> Names:
        """The names of one of a loop's functions, which must not hide what it takes from the method."""
        if self._shared is None:
            for op in self._ops:
                if isinstance(op, t.LoopOp):
                    self.loops[op] = self.names.fresh("test"), self.names.fresh("step")
                used = None if op.parent is self._block else self.info.global_read_by(op)
                if used is not None and used not in self.locals and self.sources is None:
                    self.locals[used] = self.names.fresh(used.name)
                    self.lines += wrapped(f"{self.locals[used]} = {used.read()}", 2)
            self._shared = frozenset([*self.locals.values(), *(name for pair in self.loops.values() for name in pair)])
        return Names(_OURS, helper_names(), self._shared)


class Body:
    """Writes the ops of one block."""

    def __init__(self, method: Method, names: Names | None = None) -> None:
        """With `names`, the block is one of a loop's functions."""
        self.method, self.info = method, method.info
        self.names = names or method.names
        self.lines = [] if names else method.lines
        self.depth = 3 if names else 2
        self.values: dict[SSAValue, Expr] = {}
        self._folded: dict[SSAValue, Operation] = {}
        self.unread: set[SSAValue] = set()
        """Vectors that still stand for an argument as it came. The product that joins them reads them."""
        self._joined: dict[Operation | None, Operation] = {}
        """For an op, the one before it that is written with it."""
        self._line = 0

    def add(self, statement: str) -> None:
        self.lines += wrapped(statement, self.depth)

    def name(self, value: SSAValue, otherwise: str | None = None) -> str:
        hint = value.name_hint or otherwise
        name = self.names.fresh(hint) if hint else self.names.temporary()
        self.values[value] = Expr(name)
        return name

    def write(self, block: Block) -> list[Expr]:
        """Writes all but the terminator, and gives that one's operands."""
        *body, last = ops_of(block)
        for op in body:
            if not (op.results and op.results[0] in self.values):  # It may have come with an argument.
                self._write_op(op)
        results = self._operands(last, _FOLDED_WIDTH + 10)
        if folded := [self._folded[value] for value in last.operands if value in self._folded]:
            self._comment(folded[-1])
        return results

    def _line_of(self, op: Operation) -> int:
        """Where the op stands in the program's file, or 0 if it is from elsewhere."""
        place = nearest_location(op)
        return place.line.data if place and place.filename.data == self.info.file else 0

    def _comment(self, op: Operation) -> None:
        """The source line, when it changes. A failing torch call is located by the comment above it."""
        if self._line_of(op) in (0, self._line) or (place := location_of(op)) is None:
            return
        self._line, source = place.line, self.info.source
        text = source.at(place.line, place.column).text if source and source.name == place.file else None
        self._add_comment(f"{place.line}:{place.column}  ", text or "")

    def _add_comment(self, label: str, users_text: str) -> None:
        shown = printable(re.sub(r"[\t\n]", " ", users_text.strip()[:WIDTH]))
        comment = f"{INDENT * self.depth}# {label}{shown}".rstrip()
        self.lines.append(comment if len(comment) <= WIDTH else f"{comment[: WIDTH - 4]} ...")

    def _operands(self, op: Operation, room: int) -> list[Expr]:
        """The operands' expressions. Folded ones get a line of their own, longest first, until they fit `room`."""
        expressions, size = [], 0
        for index, value in enumerate(operands := operands_of(op)):
            if (expression := self.values.get(value)) is not None:
                size += len(expression.text) + 2
            elif t.is_inline_number(op, index):
                expression = number(cast(float, t.scalar_value(value)))
            else:
                raise CompileError("cannot emit a literal here; run hoist-constants first", location_of(op))
            expressions.append(expression)
        if size <= room:
            return expressions
        folded = sorted((v for v in operands if v in self._folded), key=lambda v: len(self.values[v].text))
        while folded and size > room:
            expression = self.values[value := folded.pop()]
            self._comment(self._folded.pop(value))
            self.add(f"{self.name(value)} = {expression}")
            size -= len(expression.text) - 3
        return [self.values.get(value, written) for value, written in zip(operands, expressions, strict=True)]

    def _read(self, used: Global) -> Expr:
        return Expr(self.method.locals[used]) if used in self.method.locals else used.read()

    def _write_op(self, op: Operation) -> None:
        if type(op) in ops.RULES:
            self._write_expression(op, None)
        elif (used := self.info.global_read_by(op)) and isinstance(op, t.GlobalOp):
            self.values[op.result] = self._read(used)
        elif isinstance(op, _SOURCES) and self.method.sources is not None:
            self.values[op.result] = Expr(f"self._sources[{len(self.method.sources)}]")
            self.method.sources.append(op)
        elif isinstance(op, t.ConstantOp):
            pass  # Its users write it as a Python number.
        elif isinstance(op, t.BUILD_TIME_OPS) and self.method.sources is None:
            raise CompileError(f"cannot emit {op.name} in a function; run hoist-constants first", location_of(op))
        elif isinstance(op, t.DefineOp):
            attributes = [f"self.{name}" for name in self.info.globals[op.symbol.data].attributes]
            value = self.values[op.value]
            self._comment(op)
            self.add(f"{bare(attributes)} = {call('parts_of', value) if len(attributes) > 1 else value}")
        elif isinstance(op, t.LoopOp):
            self._write_loop(op)
        elif isinstance(op, kernel.LaunchOp):
            launch = call("self._launch", data(op.symbol.data), *self._operands(op, _FOLDED_WIDTH - 50))
            self._assign(op, launch, unpack=True)
        elif type(op) is CallOp:
            inner = self.info.inner[self.info.callee(op).sym_name.data]
            self._assign(op, call(f"self.{inner}", *self._operands(op, _FOLDED_WIDTH - 30)))
        else:
            self._write_expression(op, used)

    def _write_expression(self, op: Operation, used: Global | None) -> None:
        if joins_its_user(op):
            self._joined[op.results[0].get_user_of_unique_use()] = op
            return
        expression = self._expression(op, used)
        if self._folds(op):
            self.values[op.results[0]] = expression
            self._folded[op.results[0]] = op
        else:
            self._assign(op, expression)

    def _expression(self, op: Operation, used: Global | None) -> Expr:
        if isinstance(op, t.ParameterOp):
            return self.values[op.initial]
        if isinstance(op, t.NearestStringOp) and used:
            return ops.nearest_string(self._operands(op, 0)[0], self._read(used), self.info.uses_index(op))
        if isinstance(op, t.NewStackOp):
            like = self._operands(op, _FOLDED_WIDTH - 30)[0]
            return call("new_stack", like, ops.rank_of(op.like.type), self.info.options.max_depth + 1)
        if isinstance(op, t.JointLinearOp):
            return self._joint_linear(op)
        if (first := self._joined.get(op)) is not None:
            if isinstance(first, t.JointLinearOp):
                return self._joint_linear(first, self.values[op.operands[1]])
            helper = "best_item" if isinstance(op, t.RaggedGetOp) else "best_row"
            return call(helper, self.values[op.operands[0]], *self._operands(first, _FOLDED_WIDTH - 30))
        if (rule := ops.RULES.get(type(op))) is None:
            raise CompileError(f"cannot emit {op.name}; run sutra-lower first", location_of(op))
        frame = len(rule(op, *[_BLANK] * len(operands_of(op))).text)
        expression: Expr = rule(op, *self._operands(op, _FOLDED_WIDTH - frame))
        return expression

    def _joint_linear(self, op: t.JointLinearOp, *bias: Expr) -> Expr:
        weight, *parts = self._operands(op, _FOLDED_WIDTH - 20)
        if op.parts[0] in self.unread:
            return call("linear_of_arguments", "self", listed(parts), weight, *bias)
        return call("joint_linear", listed(parts), weight, *bias)

    def _folds(self, op: Operation) -> bool:
        """Whether the result is a temporary, used once: on the same line of the source, or returned at once."""
        result = op.results[0]
        if result.name_hint or isinstance(op, _ORDERED) or not result.has_one_use():
            return False
        if op in self.info.failures_raised:
            return False
        user = cast(Use, result.first_use).operation
        if user.next_op is None and user is op.next_op:
            return True
        if user.parent is not op.parent:
            return False
        return user.location is op.location or self._line_of(op) in (0, self._line_of(user))

    def _assign(self, op: Operation, expression: Expr, unpack: bool = False) -> None:
        self._comment(op)
        for code, message in self.info.failures_raised.get(op, ()):
            self._add_comment(f"status {code}: ", message)
        targets = [self.name(result) if result.first_use else "_" for result in op.results]
        if not targets:
            self.add(expression.text)
        else:
            self.add(f"{tupled(targets) if unpack and len(targets) == 1 else bare(targets)} = {expression}")

    def _write_loop(self, op: t.LoopOp) -> None:
        scopes = self.method.loop_scope(), self.method.loop_scope()
        test, step = self.method.loops[op]
        hints = [_input_name(op, index) for index in range(len(op.inputs))]
        self._write_function(test, op.test.block, scopes[0], hints, single=True)
        self._write_function(step, op.step.block, scopes[1], ["running", *hints], single=False)
        reach, *inputs = self._operands(op, _FOLDED_WIDTH - 40)
        arguments = [test, step, reach, listed(inputs[: len(op.state)])]
        if op.given:
            arguments.append(listed(inputs[len(op.state) :]))
        if any(ranks := [ops.rank_of(value.type) for value in op.inputs]):
            arguments.append(f"ranks={ranks}")
        if any(not isinstance(value.type, t.DenseType) for value in op.state):
            arguments.append(f"capacity={self.info.options.padded_capacity}")
        self._line = 0
        self._assign(op, call("loop", *arguments), unpack=True)

    def _write_function(self, name: str, block: Block, names: Names, hints: Sequence[str], single: bool) -> None:
        body = Body(self.method, names)
        header = wrapped(f"def {name}({', '.join(map(body.name, block.args, hints))}):", 2)
        results = body.write(block)
        is_one_tuple = len(results) == 1 and not single
        body.add(f"return {tupled(results) if is_one_tuple else bare(results)}")
        lines = self.method.lines
        if not lines or lines[-1] != "":
            lines.append("")
        lines += [*header, *body.lines, ""]
