"""Moves what depends on no argument and no trainable into the initialiser, which a build runs once.

Each constant op gets a *twin* in the initialiser, and equal ops share one. Where an op that stays behind uses
a constant, the twin is published as a global. The rest of the twins are only steps on the way: they are not
stored, and those that lead nowhere are erased.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation, OpResult, Region, SSAValue
from xdsl.passes import ModulePass
from xdsl.rewriter import Rewriter

from sutra.dialects import program
from sutra.dialects import tensor_op as t
from sutra.dialects.definitions import Op
from sutra.dialects.links import create, insert_before, operands_of, ops_in, ops_of, set_operand
from sutra.dialects.support import suggest_name
from sutra.passes.support.constness import trained_symbols
from sutra.passes.support.rewriting import erase_unused, is_pure

_LARGEST_STORED_REPEAT = 1024
_LONGEST_NAME = 32
_WORDS = {0: "zero", 0.5: "half", 1: "one", 2: "two", math.inf: "infinity", math.pi: "pi"}
_INT_LIMITS = {-(2**63): "smallest_int", 2**63 - 1: "largest_int"}
_MOVABLE = set(t.TENSOR_OP.operations) - {t.ParameterOp, t.GlobalOp}


def _expands(op: Operation) -> bool:
    """Whether the result is far larger than the operands, and about as quick to make as to read."""
    if isinstance(op, t.RaggedRepeatOp):
        return int(op.count.data) > _LARGEST_STORED_REPEAT
    if isinstance(op, t.FlattenOp):
        return isinstance(op.input.owner, Operation) and _expands(op.input.owner)
    if isinstance(op, t.MulOp):  # an outer or a Kronecker product
        a, b = op.lhs.owner, op.rhs.owner
        return isinstance(a, t.UnsqueezeOp) and isinstance(b, t.UnsqueezeOp) and a.axis != b.axis
    return False


def _default_name(value: SSAValue) -> str:
    if isinstance(value.owner, t.EmbedOp):
        return value.owner.text.data
    known = t.scalar_value(value)
    if known is None:
        return "text" if value.type == t.TEXT else "constant"
    if isinstance(known, bool):
        return "always" if known else "never"
    return _number_name(known)


def _number_name(number: int | float) -> str:
    """Such as `one`, `int_42` or `minus_float_2_point_5`."""
    if isinstance(number, int) and number in _INT_LIMITS:
        return _INT_LIMITS[number]
    if number < 0:
        return f"minus_{_number_name(-number)}"
    if math.isnan(number):
        return "not_a_number"
    if number in _WORDS:
        return _WORDS[number]
    exponent = math.frexp(number)[1] - 1
    if exponent >= 20 and number == 2**exponent:
        return f"two_to_the_{exponent}"
    if isinstance(number, int):
        return f"int_{number}"
    digits = f"{number:.8g}".replace(".", "_point_").replace("e-", "e_minus_").replace("e+", "e")
    return f"float_{digits}"


class _Initialiser:
    """The twins and their globals.

    The initialiser may call a function, so a twin must be ready before any call that could read it. Twins go
    at the very start, or else right after the last of the initialiser's own ops that they depend on.
    """

    def __init__(self, block: Block, taken: set[str]) -> None:
        self.block = block
        self.taken = taken
        self.suffixes: Counter[str] = Counter()
        self.twins: dict[Hashable, SSAValue] = {}
        self.symbols: dict[SSAValue, str] = {}
        self.stage_of: dict[SSAValue, int] = {}
        self.stage_ends: dict[int, Operation] = {}
        for stage, op in enumerate(block.ops, 1):
            self.stage_ends[stage] = op
            self.stage_of.update(dict.fromkeys(op.results, stage))

    def twin(self, op: Operation, operands: list[SSAValue]) -> SSAValue:
        if isinstance(op, t.ElementwiseOp):
            operands = [self._at_rank(x, t.type_of(op.result).rank, op) for x in operands]
        # Attributes compare 0.0 and -0.0 as equal.
        literals = repr(op.literal("value")) if isinstance(op, t.ConstantOp) else tuple(op.properties.values())
        key = (type(op), literals, type_ := op.results[0].type, *operands)
        if (twin := self.twins.get(key)) is None:
            twin = self.twins[key] = self._append(create(type(op), operands, (type_,), like=op), op)
        if t.scalar_value(twin) is None:  # one 0 serves all uses, so the name of a variable would mislead
            twin.name_hint = twin.name_hint or op.results[0].name_hint
        return twin

    def _at_rank(self, value: SSAValue, rank: int, user: Operation) -> SSAValue:
        """A scalar global meets any rank, but the value that it stands for needs the axes."""
        while t.type_of(value).rank < rank and not isinstance(value.owner, t.ConstantOp):
            value = self._append(t.UnsqueezeOp(-1, value), user)
        return value

    def _append(self, op: Operation, origin: Operation) -> SSAValue:
        op.location = origin.location
        stage = max(map(self.stage_of.__getitem__, operands_of(op)), default=0)
        if stage in self.stage_ends:
            self.block.insert_op_after(op, self.stage_ends[stage])
        else:
            assert self.block.first_op is not None
            insert_before(op, self.block.first_op)
        self.stage_ends[stage] = op
        self.stage_of[op.results[0]] = stage
        return op.results[0]

    def publish(self, twin: SSAValue) -> str:
        """The symbol of the global that holds `twin`."""
        if twin not in self.symbols:
            assert isinstance(twin, OpResult)
            default = _default_name(twin)[:_LONGEST_NAME].strip()
            is_nameless_number = twin.name_hint is None and t.scalar_value(twin) is not None
            suggest_name(twin, default)
            # A value's name cannot end in `_42`, since that is how xdsl numbers them. A symbol can.
            wanted = default if is_nameless_number else twin.name_hint or "constant"
            symbol = stem = wanted
            while symbol in self.taken:
                self.suffixes[stem] += 1
                symbol = f"{stem}_{self.suffixes[stem] + 1}"
            self.taken.add(symbol)
            self.symbols[twin] = symbol
            define = t.DefineOp(symbol, twin)
            define.location = twin.op.location
            self.block.insert_op_after(define, twin.op)
            if self.stage_ends[self.stage_of[twin]] is twin.op:
                self.stage_ends[self.stage_of[twin]] = define
        return self.symbols[twin]


class _Hoister:
    def __init__(self, module: ModuleOp, initialiser: func.FuncOp) -> None:
        self.optimize = program.get_options(module).optimize
        self.trained = trained_symbols(module)
        self.home = _Initialiser(initialiser.body.block, set(self.trained))
        self.twin_of: dict[SSAValue, SSAValue] = {}
        self.defined: dict[str, SSAValue] = {}
        self.drawn: set[SSAValue] = set()
        self.reads: dict[Block, dict[SSAValue, Operation]] = {}
        self.staying: set[Operation] = set()

    def hoist_from(self, function: func.FuncOp) -> None:
        for op in ops_in(function):
            if isinstance(op, t.GlobalOp) and op.symbol.data in self.defined:
                self.twin_of[op.result] = self.defined[op.symbol.data]
            elif self._is_constant(op):
                self.twin_of[op.results[0]] = self.home.twin(op, [self.twin_of[x] for x in operands_of(op)])
            elif isinstance(op, t.DefineOp) and op.parent is self.home.block and op.symbol.data not in self.trained:
                self._take_over(op)
            else:
                if isinstance(op, t.LoopOp) and self.optimize:
                    self._pass_constants_in(op)
                self._keep(op)

    def _is_constant(self, op: Operation) -> bool:
        for operand in operands_of(op):
            if operand not in self.twin_of:
                return False
        if type(op) not in _MOVABLE or not is_pure(op):
            return False
        if self.optimize:
            return True
        # Without optimisation only the sources move, and what makes a rotation out of seeded draws.
        computed = [x for x in op.operands if t.scalar_value(x) is None]
        if isinstance(op, t.GaussianOp | t.HaarOp) or (computed and self.drawn.issuperset(computed)):
            self.drawn.update(op.results)
            return True
        return not op.operands

    def _take_over(self, define: t.DefineOp) -> None:
        """Drop one of the program's own globals. It is published again, under its name, if anything reads it."""
        value = self.twin_of.get(define.value, define.value)
        self.defined[define.symbol.data] = value
        value.name_hint = None
        suggest_name(value, define.symbol.data)
        Rewriter.erase_op(define)

    def _pass_constants_in(self, loop: t.LoopOp) -> None:
        """What a loop is given as a constant is a constant inside it."""
        for from_end, value in enumerate(reversed(loop.given), 1):
            if value in self.twin_of:
                for region in loop.regions:
                    self.twin_of[region.block.args[-from_end]] = self.twin_of[value]

    def _keep(self, op: Operation) -> None:
        """Leave `op` where it is, reading its constant operands from the initialiser."""
        assert op.parent is not None
        for index, operand in enumerate(operands_of(op)):
            if operand not in self.twin_of or self._stays_a_number(op, index):
                continue
            maker = operand.owner
            if op.parent is self.home.block:
                set_operand(op, index, self.twin_of[operand])
            elif not (isinstance(maker, Op) and _expands(maker)):
                set_operand(op, index, self._read(self.twin_of[operand], op.parent))
            elif maker not in self.staying:
                self.staying.add(maker)
                self._keep(maker)

    def _stays_a_number(self, op: Operation, index: int) -> bool:
        """torch makes a tensor of a Python number each time, which a tick cannot afford.

        A divisor is the exception: a compiler of ticks that sees it needs no division.
        """
        in_tick = self.optimize and isinstance(op.parent_op(), t.LoopOp)
        return t.is_inline_number(op, index) and (not in_tick or isinstance(op, t.DIVISIONS))

    def _read(self, twin: SSAValue, block: Block) -> SSAValue:
        """One `tensor_op.global` for each constant, at the top of the block, in the order of first use."""
        reads = self.reads.setdefault(block, {})
        if twin not in reads:
            assert isinstance(twin, OpResult) and block.first_op is not None
            read = t.GlobalOp(self.home.publish(twin), result=twin.type)
            read.location, read.result.name_hint = twin.op.location, twin.name_hint
            if reads:
                block.insert_op_after(read, next(reversed(reads.values())))
            else:
                block.insert_op_before(read, block.first_op)
            reads[twin] = read
        return reads[twin].results[0]


def _globals_read(function: func.FuncOp) -> set[str]:
    return {op.symbol.data for op in ops_in(function) if type(op) is t.GlobalOp}


def _tidy(initialiser: func.FuncOp, read: set[str]) -> None:
    """Erase what is not `read` any more. A parameter stays: it is part of the module's interface."""
    erase_unused(initialiser)
    read |= _globals_read(initialiser)
    for op in ops_of(initialiser.body.block):
        if isinstance(op, t.DefineOp) and op.symbol.data not in read and not isinstance(op.value.owner, t.ParameterOp):
            Rewriter.erase_op(op)
    erase_unused(initialiser)
    if isinstance(initialiser.body.block.first_op, func.ReturnOp):
        Rewriter.erase_op(initialiser)


@dataclass(frozen=True)
class HoistConstantsPass(ModulePass):
    """Moves what depends on no argument and no trainable into the initialiser, which a build runs once.

    Loops and calls stay where they are.
    """

    name = "hoist-constants"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        functions = program.functions(op)
        initialiser = functions.pop(program.INITIALISER, None)
        if initialiser is None:
            initialiser = func.FuncOp(program.INITIALISER, ((), ()), Region(Block([func.ReturnOp()])))
            if op.body.block.first_op is None:
                return
            op.body.block.insert_op_before(initialiser, op.body.block.first_op)
        hoister = _Hoister(op, initialiser)
        hoister.hoist_from(initialiser)
        read: set[str] = set()
        for function in functions.values():
            hoister.hoist_from(function)
            erase_unused(function)
            read |= _globals_read(function)
        _tidy(initialiser, read)
