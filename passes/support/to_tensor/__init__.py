"""What the four conversions to `tensor_op` share: a way to write formulas, and the driver that applies them."""

from sutra.passes.support.to_tensor.conversion import Rules, convert, lower_type
from sutra.passes.support.to_tensor.terms import Term, TermBuilder

__all__ = ["Rules", "Term", "TermBuilder", "convert", "lower_type"]
