"""Where each value of a module can go, through branches, loops, calls and globals."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue

from sutra.plugin import vsa
from sutra.plugin.ir import PureOp, program


class Dataflow:
    def __init__(self, module: ModuleOp) -> None:
        functions = program.functions(module)
        self.ops = list(module.walk())
        self.copies: dict[SSAValue, list[SSAValue]] = defaultdict(list)
        """The values that a value can become unchanged."""
        self.origins: dict[SSAValue, list[SSAValue]] = defaultdict(list)
        """The reverse of `copies`, over calls and globals only."""
        self.from_host = {arg for each in functions.values() if program.is_public(each) for arg in each.args}
        self._numbers: dict[Hashable, int] = {}
        self._identities: dict[SSAValue, int | None] = {}
        defined = {op.symbol.data: op.value for op in self.ops if isinstance(op, vsa.DefineOp)}
        for op in self.ops:
            if isinstance(op, vsa.IfOp) or op.name == "prob.query":
                for region in op.regions:
                    self._link(vsa.yielded(region), op.results)
            elif isinstance(op, vsa.WhileOp):
                for state in (op.test.block.args, op.body.block.args, op.results):
                    self._link(op.initial, state)
                    self._link(vsa.yielded(op.body), state)
            elif isinstance(op, func.CallOp):
                body = functions[op.callee.root_reference.data].body.block
                self._link(op.arguments, body.args, traceable=True)
                self._link(body.last_op.operands if body.last_op else (), op.results, traceable=True)
            elif isinstance(op, vsa.GlobalOp):
                self._link([defined[op.symbol.data]], op.results, traceable=True)

    def _link(self, sources: Sequence[SSAValue], targets: Sequence[SSAValue], traceable: bool = False) -> None:
        for source, target in zip(sources, targets, strict=False):  # a call that never returns has no results
            self.copies[source].append(target)
            if traceable:
                self.origins[target].append(source)

    def successors(self, value: SSAValue) -> list[SSAValue]:
        """The copies of a value, and the results that are computed from it."""
        users = (use.operation for use in value.uses)
        return [*self.copies[value], *(r for op in users if isinstance(op, PureOp | vsa.IfOp) for r in op.results)]

    def reached_from(self, values: Iterable[SSAValue]) -> set[SSAValue]:
        pending = list(values)
        reached = set(pending)
        while pending:
            new = set(self.successors(pending.pop())) - reached
            reached |= new
            pending += new
        return reached

    def sources(self, value: SSAValue) -> list[SSAValue]:
        """What a value can be, looking through calls and globals."""
        found, seen = [value], {value}
        for current in found:
            new = [origin for origin in dict.fromkeys(self.origins[current]) if origin not in seen]
            found += new
            seen.update(new)
        return [current for current in found if not self.origins[current] or current in self.from_host]

    def definition(self, value: SSAValue) -> Operation | None:
        """The pure op that computes a value, here or in the initialiser."""
        if isinstance(value.owner, vsa.GlobalOp):
            return self.definition(self.origins[value][0])
        return value.owner if isinstance(value.owner, PureOp) and not isinstance(value.owner, vsa.TrainableOp) else None

    def identity(self, value: SSAValue) -> int | None:
        """A number that constants share if they are computed in the same way; None if `value` is not a constant."""
        if value not in self._identities:
            op = self.definition(value)
            operands = tuple(map(self.identity, op.operands)) if op else (None,)
            key = op and (op.name, tuple(op.properties.items()), op.results[0].type, operands)
            self._identities[value] = None if None in operands else self._numbers.setdefault(key, len(self._numbers))
        return self._identities[value]
