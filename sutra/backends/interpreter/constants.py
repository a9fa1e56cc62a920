"""One op on constants, by the interpreter's rules: what a frontend uses in place of the folds on the reference path."""

from __future__ import annotations

from typing import Any

import numpy as np
from xdsl.ir import Attribute, Operation

from sutra.backends.interpreter import rules
from sutra.dialects import vsa


def constant_result(op: Operation) -> Any:
    """The literal of the result of `op`, whose operands are constants and no tensors; None if it has no rule."""
    if not rules.has_rule(type(op)):
        return None
    with np.errstate(all="ignore"):
        operands = [rules.apply_without_space(operand.owner) for operand in op.operands]
        return _to_literal(rules.apply_without_space(op, *operands), op.results[0].type)


def _to_literal(value: Any, type_: Attribute) -> Any:
    if isinstance(type_, vsa.ListType):
        return tuple(_to_literal(item, type_.element) for item in value)
    return "".join(map(chr, value)) if type_ == vsa.TEXT else value
