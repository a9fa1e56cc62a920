"""What the whole module holds, and what each part is called in Python."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp, ReturnOp
from xdsl.ir import Attribute, Operation, SSAValue

from sutra.backends.signatures import signature_of
from sutra.backends.torch.printer.names import MODULE_ATTRIBUTES, Names
from sutra.backends.torch.printer.statuses import failures_raised
from sutra.backends.torch.printer.text import Expr, call
from sutra.base.diagnostics import CompileError, printable
from sutra.base.source import SourceFile
from sutra.dialects import program, tensor_op
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of, nearest_location

STRINGS = "sutra.strings"
"""The global, made by the build, that lists the program's strings for `nearest_string`."""
_FRAMES_OF_A_LOOP = 3


@dataclass(frozen=True)
class Global:
    """A constant or a trainable. A list is held as several tensors: its lengths from the outside in, then its items."""

    type: Attribute
    name: str
    attributes: tuple[str, ...]
    trainable: str | None = None
    """Its name in the source, if it is a trainable."""

    def read(self) -> Expr:
        value = Expr(f"self.{self.attributes[-1]}")
        for length in reversed(self.attributes[:-1]):
            value = call("Ragged", value, f"self.{length}")
        return value


def unwrapped(type_: Attribute) -> tuple[int, tensor_op.DenseType]:
    """How deep a type's lists are nested, and the type of what they hold in the end."""
    depth = 0
    while isinstance(type_, tensor_op.RaggedType):
        depth, type_ = depth + 1, type_.item
    if not isinstance(type_, tensor_op.DenseType):
        raise CompileError(f"cannot emit a value of type {type_} here; run sutra-lower first")
    return depth, type_


class ModuleInfo:
    """The functions and globals of a lowered module, with their attribute names."""

    def __init__(self, module: ModuleOp, source: SourceFile | None) -> None:
        self.module, self.source = module, source
        self.options = program.get_options(module)
        self.functions = program.functions(module)
        self.ops = {symbol: ops_in(function) for symbol, function in self.functions.items()}
        self._calls = {symbol: [op for op in ops if type(op) is CallOp] for symbol, ops in self.ops.items()}
        self.signatures = {s: signature_of(f) for s, f in self.functions.items() if program.is_public(f)}
        located = (nearest_location(op) for ops in self.ops.values() for op in ops[:50])
        places = Counter(place.filename.data for place in located if place)
        known = source is not None and (source.name in places or not places)
        self.file = source.name if source and known else max(places, key=places.__getitem__, default="")

        # Trainables are named first, so that stored weights keep their names, and then the public functions.
        self._names = Names(MODULE_ATTRIBUTES)
        initialiser = self.ops.get(program.INITIALISER, ())
        defines = {op.symbol.data: op.value for op in initialiser if isinstance(op, tensor_op.DefineOp)}
        trainables: dict[SSAValue, Global] = {
            op.result: self._global(op.symbol.data, op.result.type, op.symbol.data)
            for op in initialiser
            if isinstance(op, tensor_op.ParameterOp)
        }
        self.methods = {symbol: self._names.fresh(signature.name) for symbol, signature in self.signatures.items()}
        self.globals = {
            symbol: trainables.get(value) or self._global(symbol, value.type) for symbol, value in defines.items()
        }
        self.globals[STRINGS] = self._global("strings", tensor_op.RaggedType(tensor_op.TEXT))
        self.inner = {symbol: self._names.fresh(f"run_{symbol}") for symbol in self.functions}
        self.failures_raised = failures_raised(module, defines)

    def _global(self, wanted: str, type_: Attribute, trainable: str | None = None) -> Global:
        name, depth = self._names.fresh(wanted), unwrapped(type_)[0]
        parts = [self._names.fresh(f"{name}_{part}") for part in ["length"] * depth + ["items"]] if depth else [name]
        return Global(type_, name, tuple(parts), trainable)

    def global_read_by(self, op: Operation) -> Global | None:
        if isinstance(op, tensor_op.NearestStringOp):
            return self.globals[STRINGS]
        if not isinstance(op, tensor_op.GlobalOp):
            return None
        if op.symbol.data not in self.globals:
            raise CompileError(f"the global '{printable(op.symbol.data)}' is not defined", location_of(op))
        return self.globals[op.symbol.data]

    def uses_index(self, op: tensor_op.NearestStringOp) -> bool:
        """Whether a search is over many strings and is the boundary's to do: the host alone gets its result."""
        function = op.parent_op()
        if not isinstance(function, FuncOp) or not all(isinstance(use.operation, ReturnOp) for use in op.result.uses):
            return False
        from sutra.codebook import index  # It imports numpy, which printing other programs can do without.

        if len(program.get_strings(self.module)) < index.INDEXED_FROM:
            return False
        return program.is_public(function) and function.sym_name.data not in self.called_from(self.functions)

    def calls(self, symbol: str) -> list[CallOp]:
        return self._calls[symbol]

    def callee(self, op: CallOp) -> FuncOp:
        function = self.functions.get(op.callee.root_reference.data)
        if function is None or function.is_declaration:
            raise CompileError(f"the function {op.callee} has no body", location_of(op))
        return function

    def called_from(self, roots: Iterable[str]) -> list[str]:
        """The functions that `roots` call, directly or not, in the module's order."""
        found: set[str] = set()
        work = list(roots)
        while work:
            callees = {self.callee(op).sym_name.data for op in self.calls(work.pop())} - found
            found |= callees
            work += callees
        return [symbol for symbol in self.functions if symbol in found]

    def call_depths(self) -> dict[str, int]:
        """For each function, about how many Python frames it stacks up."""
        depths: dict[str, int] = {}
        for root in self.functions:
            path = {root: iter(self.calls(root))}
            while path:
                symbol = next(reversed(path))
                if (op := next(path[symbol], None)) is None:
                    inside = [self._frames(op, depths) for op in self.ops[symbol] if op.regions or type(op) is CallOp]
                    depths[symbol] = 1 + max(inside, default=0)
                    del path[symbol]
                elif (callee := self.callee(op).sym_name.data) in path:
                    raise CompileError("cannot emit recursion; run sutra-lower first", location_of(op))
                elif callee not in depths:
                    path[callee] = iter(self.calls(callee))
        return depths

    def _frames(self, op: Operation, depths: dict[str, int]) -> int:
        frames = depths[self.callee(op).sym_name.data] if isinstance(op, CallOp) else 0
        around: Operation | None = op
        while around is not None:
            if isinstance(around, tensor_op.LoopOp):
                frames += _FRAMES_OF_A_LOOP
            around = around.parent_op()
        return frames
