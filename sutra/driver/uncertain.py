"""Other questions about a function than its likeliest result: its distribution, its evidence and its best world."""

from __future__ import annotations

import json
import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp, ReturnOp
from xdsl.ir import Block, Region

from sutra.backends.signatures import public_signatures, require_vsa, signature_of
from sutra.backends.torch.runtime.printing import to_json
from sutra.base.signature import Shape
from sutra.dialects import prob, program, vsa
from sutra.dialects.links import ops_of
from sutra.dialects.prob import Question
from sutra.driver.calls import Function
from sutra.passes.support.building import Builder, discard, retype, terminator

if TYPE_CHECKING:
    from sutra.driver.executable import Executable


class Drawn(NamedTuple):
    """What the draw at a place in the source gave."""

    line: int
    column: int
    outcome: int


def uncertain_functions(module: ModuleOp) -> list[str]:
    """Those whose result is the likeliest of several, by their names in the source."""
    return [signature_of(f).name for f in program.functions(module).values() if prob.UNCERTAIN in f.attributes]


def is_uncertain(built: Executable, name: str) -> bool:
    return name in built.codebook.metadata.get("uncertain", ())


def asking(function: Function, question: Question) -> Function:
    """A function with the same parameters and weights, whose result answers `question` about that of `function`."""
    return function.variant(question, lambda module: _rephrase(module, function.name, question))


def _rephrase(module: ModuleOp, name: str, question: Question) -> None:
    require_vsa(module, "a distribution")
    name = public_signatures(module)[1] or name  # in full, where the user gave its last part
    for function in filter(program.is_public, program.functions(module).values()):
        if (signature := signature_of(function)).name == name:
            builder = Builder(function.body.block, function.location)
            worlds = Region(_worlds_of(function))
            if question == Question.DISTRIBUTION and not (end := terminator(worlds)).operands:
                end.operands = [Builder.before(end).constant(0)]  # A list of units is a list of zeros.
            builder.add(ReturnOp(*builder.add(prob.QueryOp(question, worlds)).results))
            retype(function)
            program.set_signature(function, replace(signature, result=_shape_for(question, signature.result)))
            program.set_entry(module, function.sym_name.data)


def _worlds_of(function: FuncOp) -> Block:
    """Take out the function's ops, as the region of a query."""
    *ops, end = ops_of(body := function.body.block)
    results = list(end.operands)
    discard(end)
    if prob.UNCERTAIN in function.attributes:
        return body.detach_op(ops[-1]).regions[0].detach_block(0)
    return Block([*map(body.detach_op, ops), vsa.YieldOp(*results)])


def _shape_for(question: Question, result: Shape) -> Shape:
    if question == Question.DISTRIBUTION:
        return ["tuple", ["list", _as_lists(result)], ["list", "number"]]
    return ["list", "int"] if question == Question.OUTCOMES else "number"


def _as_lists(shape: Any) -> Any:
    """A list of known length is an ordinary one inside another list."""
    if not isinstance(shape, list):
        return shape
    is_array = shape[0] == "array" and isinstance(shape[1], int) and len(shape) == 3
    return ["list", _as_lists(shape[2])] if is_array else [_as_lists(part) for part in shape]


def key_of(value: Any) -> str:
    """Equal for equal values."""
    return json.dumps(to_json(value + 0.0 if isinstance(value, float) else value))


def ranked(values: list[Any], logarithms: list[float]) -> list[tuple[Any, float]]:
    """Each possible value with its probability, the most probable first."""
    totals: dict[str, tuple[Any, float]] = {}
    for value, logarithm in zip(values, logarithms, strict=True):
        if logarithm > -math.inf:
            first, total = totals.get(key := key_of(value), (value, 0.0))
            totals[key] = first, total + math.exp(logarithm)
    return sorted(totals.values(), key=lambda pair: -pair[1])


def distribution(function: Function, arguments: Any) -> list[tuple[Any, float]]:
    return ranked(*asking(function, Question.DISTRIBUTION).call(arguments)[1])


def best_outcomes(function: Function, arguments: Any) -> list[Drawn]:
    """The draws of the most probable world, in order."""
    flat = asking(function, Question.OUTCOMES).call(arguments)[1]
    return [Drawn(*flat[start : start + 3]) for start in range(0, len(flat), 3)]
