"""Ops that no frontend makes: a pass fuses them from others, so that they can be lowered as a whole."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.dialects.builtin import IntAttr
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, prop_def, var_operand_def
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.support import PureOp
from sutra.dialects.vsa.types import VECTOR, VectorType


@irdl_op_definition
class BundleOfBindsOp(PureOp):
    """bundle(bind(r₁, f₁), ..., bind(rₖ, fₖ), others...), where k is `count`.

    The operands are the k roles, the k fillers, and then the bundle's other inputs, if it has any.
    """

    name = "vsa.bundle_of_binds"
    LITERALS: ClassVar = ("count",)
    count = prop_def(IntAttr)
    inputs = var_operand_def(VectorType)

    @property
    def roles(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[: self.count.data])

    @property
    def fillers(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[self.count.data : 2 * self.count.data])

    @property
    def others(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[2 * self.count.data :])

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR

    def verify_(self) -> None:
        super().verify_()
        if not 0 < 2 * self.count.data <= len(self.inputs):
            raise VerifyException("expected a count above 0, and that many roles and fillers")
