"""What the four conversions to `tensor_op` share: a way to write formulas, and the driver that applies them."""

from sutra.passes.to_tensor.conversion import Rules, convert, lower_type
from sutra.passes.to_tensor.terms import Builder, Term

__all__ = ["Builder", "Rules", "Term", "convert", "lower_type"]
