"""What PyTorch can do, with no trace of vector-symbolic meaning. The emitter has a case for each op."""

from sutra.dialects.definitions import dialect_of
from sutra.dialects.support import Materializer
from sutra.dialects.tensor_op import contractions, elementwise, loop, ragged, shapes, sources, states, types
from sutra.dialects.tensor_op.contractions import *
from sutra.dialects.tensor_op.elementwise import *
from sutra.dialects.tensor_op.loop import *
from sutra.dialects.tensor_op.ragged import *
from sutra.dialects.tensor_op.shapes import *
from sutra.dialects.tensor_op.sources import *
from sutra.dialects.tensor_op.states import *
from sutra.dialects.tensor_op.types import *

_MODULES = (types, sources, elementwise, shapes, contractions, ragged, states, loop)

TENSOR_OP = dialect_of("tensor_op", _MODULES, Materializer(sources.ConstantOp))
