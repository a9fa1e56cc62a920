"""For code that reads or changes the module itself, such as `Language.finish` or a pass."""

from sutra.dialects import program
from sutra.dialects.links import ops_in
from sutra.dialects.support import PureOp, location_of, pack_numbers
from sutra.dialects.vsa.folding import wrap

__all__ = ["PureOp", "location_of", "ops_in", "pack_numbers", "program", "wrap"]
