"""The typed program, as the frontends make it: scalars, text, lists and vectors, with real branches and loops."""

from enum import StrEnum

from sutra.dialects.definitions import Op, UniqueType, defined_in, dialect_of
from sutra.dialects.enums import *
from sutra.dialects.vsa import (
    arranging,
    constants,
    control,
    conversion,
    folding,
    fused,
    lists,
    logic,
    scalars,
    tensors,
    types,
    vectors,
)
from sutra.dialects.vsa.arranging import *
from sutra.dialects.vsa.constants import *
from sutra.dialects.vsa.control import *
from sutra.dialects.vsa.conversion import *
from sutra.dialects.vsa.folding import *
from sutra.dialects.vsa.fused import *
from sutra.dialects.vsa.lists import *
from sutra.dialects.vsa.logic import *
from sutra.dialects.vsa.scalars import *
from sutra.dialects.vsa.tensors import *
from sutra.dialects.vsa.types import *
from sutra.dialects.vsa.vectors import *

_MODULES = (types, constants, folding, control, scalars, conversion, logic, lists, tensors, arranging, vectors, fused)

VSA = dialect_of("vsa", _MODULES, constants.MATERIALIZER)

__all__ = ["MATERIALIZER", "VSA", "MathFunction", "Predicate"]
__all__ += ["BOOL", "INT", "MATRIX", "NUMBER", "ROW", "TEXT", "TRUTH", "VECTOR"]
__all__ += ["blends", "blends_in_a_branch", "constant_value", "element_of", "is_plain", "rank_of", "tensor", "yielded"]
__all__ += [kind.__name__ for base in (Op, UniqueType, StrEnum) for kind in defined_in(_MODULES, base)]
