"""For declaring ops and types. Any xdsl `Dialect` will do; with these, an op needs only its typing rule."""

from sutra.dialects.definitions import UniqueType, type_definition
from sutra.dialects.literals import enum_def, int_def, literal_def, to_attribute
from sutra.dialects.support import Folded, PureOp, SimpleOp, require
from sutra.dialects.vsa.constants import MATERIALIZER
from sutra.dialects.vsa.folding import FoldableOp

__all__ = [
    "MATERIALIZER",
    "FoldableOp",
    "Folded",
    "PureOp",
    "SimpleOp",
    "UniqueType",
    "enum_def",
    "int_def",
    "literal_def",
    "require",
    "to_attribute",
    "type_definition",
]
