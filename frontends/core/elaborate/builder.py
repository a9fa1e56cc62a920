"""Emits `vsa` ops into one function, folding those whose operands are constants."""

from __future__ import annotations

from typing import Any

from xdsl.dialects.builtin import UNKNOWN_LOC, LocationAttr
from xdsl.ir import Attribute, Block, Operation, SSAValue

from sutra.base.diagnostics import CompileError, Location, unsupported
from sutra.dialects import vsa
from sutra.dialects.links import free
from sutra.dialects.support import to_location_attribute
from sutra.dialects.vsa.folding import constant_result
from sutra.frontends.core.elaborate.compilation import Compilation
from sutra.frontends.core.model.types import BOOL, INT, NUMBER, TEXT, Type
from sutra.frontends.core.model.values import UNIT_VALUE, Value, leaf

_LITERAL_TYPES: dict[type, Type] = {bool: BOOL, int: INT, float: NUMBER, str: TEXT}
_ZEROS: dict[Attribute, Any] = {vsa.INT: 0, vsa.NUMBER: 0.0, vsa.TRUTH: 0.0, vsa.BOOL: False, vsa.TEXT: ""}


class OpBuilder:
    """The part of a `Context` that emits single ops."""

    def __init__(self, compilation: Compilation, location: Location | None) -> None:
        self.compilation = compilation
        self.language = compilation.program.language
        self.location = location
        """Where the ops that are emitted now come from."""
        self.entry = self.block = Block()
        self._constants: dict[tuple[Any, ...], SSAValue] = {}
        self._last_constant: Operation | None = None
        self._place: tuple[Location | None, LocationAttr] = None, UNKNOWN_LOC

    def error(self, message: str) -> CompileError:
        """An error here, for the caller to raise."""
        return CompileError(message, self.location)

    def unsupported(self, what: str, remedy: str = "") -> CompileError:
        """The error "`what` is not supported" here, for the caller to raise."""
        return unsupported(what, self.location, remedy)

    def warn(self, message: str) -> None:
        """Record a warning here."""
        self.compilation.diagnostics.warn(message, self.location)

    def place(self) -> LocationAttr:
        """`location`, as the attribute that ops carry."""
        if self._place[0] is not self.location:
            self._place = self.location, to_location_attribute(self.location) if self.location else UNKNOWN_LOC
        return self._place[1]

    def spend(self, operations: int) -> None:
        """Count work towards the limit on growth, so that a program that explodes is refused in seconds."""
        self.compilation.operations += operations
        if self.compilation.operations > self.compilation.allowance:
            raise self.error(f"the program grows past the limit of {self.compilation.allowance:,} operations here")

    def insert(self, op: Operation) -> None:
        """Add an op here as it is, with no folding."""
        self.spend(1)
        op.location = self.place()
        self.block.add_op(op)

    def emit(self, op: Operation) -> SSAValue:
        """The result of an op that has one."""
        value = constant_result(op)
        if value is not None and self.compilation.reference is not None:
            value = self.compilation.reference(op)
        if value is not None:
            type_ = op.results[0].type
            free(op)
            self.spend(1)
            return self.constant(value, type_)
        self.insert(op)
        return op.results[0]

    def apply(self, kind: type[Operation], *arguments: Any, name: str = "", **keywords: Any) -> Value:
        """`emit(kind(*arguments))` over `Value`s of one leaf. `name` is the result's `Leaf.name`."""
        plain = [argument.ssa if isinstance(argument, Value) else argument for argument in arguments]
        return leaf(self.emit(kind(*plain, **keywords)), name)

    def shared(self, key: tuple[Any, ...], op: Operation) -> SSAValue:
        """An op with no operands, made once, at the top of the function, where every region can use it."""
        if key not in self._constants:
            op.location = self.place()
            if self._last_constant is not None:
                self.entry.insert_op_after(op, self._last_constant)
            elif (first := self.entry.first_op) is not None:
                self.entry.insert_op_before(op, first)
            else:
                self.entry.add_op(op)
            self._constants[key], self._last_constant = op.results[0], op
        return self._constants[key]

    def constant(self, value: Any, type_: Attribute) -> SSAValue:
        """The SSA value of a Python value, in one `vsa` type. `literal` gives a `Value`."""
        key = (repr(value), type_)  # by repr, since 0.0 == -0.0
        return self._constants.get(key) or self.shared(key, vsa.ConstantOp(value, result=type_))

    def literal(self, value: Any, type_: Type | None = None) -> Value:
        """A bool, an int, a float, a string, or None for the empty tuple. `type_` overrides the value's own."""
        if value is None:
            return UNIT_VALUE
        type_ = type_ or _LITERAL_TYPES[type(value)]
        if type_.leaves == (vsa.INT,) and not -(2**63) <= value < 2**63:
            raise self.error(f"the integer {value} does not fit in 64 bits")
        return Value(type_, tuple([self.constant(value, ir) for ir in type_.leaves]))

    def zero_leaf(self, type_: Attribute) -> SSAValue:
        """The SSA value of the zero of one `vsa` type."""
        if type_ in _ZEROS:
            return self.constant(_ZEROS[type_], type_)
        return self.shared(("zero", type_), vsa.ZeroOp(result=type_))

    def zero(self, type_: Type) -> Value:
        """0, false, the zero vector, or an empty text or list, in every leaf."""
        return Value(type_, tuple(map(self.zero_leaf, type_.leaves)))

    def embed(self, text: str) -> Value:
        """The embedding of `text`, which is put in the codebook whether or not it is used."""
        self.compilation.strings[text] = None
        return leaf(self.shared(("embed", text), vsa.EmbedOp(text)))

    def fail_if(self, condition: Value, message: str) -> None:
        """A run-time error in the rows where a bool holds."""
        if condition.constant is not False:
            self.insert(vsa.FailOp(message, condition.ssa))

    def compare(self, predicate: str, a: Value, b: Value | int | float) -> Value:
        """A bool: two scalars or texts of one type, under a `Predicate` or its word."""
        return self.apply(vsa.CompareOp, predicate, a, b if isinstance(b, Value) else self.literal(b))

    def both(self, a: Value, b: Value) -> Value:
        """`and` of two bools, with a constant operand folded away."""
        for known, other in ((a, b), (b, a)):
            if known.constant is not None:
                return other if known.constant else known
        return self.apply(vsa.AndOp, a, b)

    def either(self, a: Value, b: Value) -> Value:
        """`or` of two bools, with a constant operand folded away."""
        for known, other in ((a, b), (b, a)):
            if known.constant is not None:
                return known if known.constant else other
        return self.apply(vsa.OrOp, a, b)

    def negate(self, a: Value) -> Value:
        """`not` of a bool or a truth."""
        return self.apply(vsa.NotOp, a)
