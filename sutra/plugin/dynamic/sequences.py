"""Primitives on lists and tuples. They check the kinds of their operands, and take the program's functions."""

from sutra.frontends.core.dynamic.sequences import *
from sutra.frontends.core.dynamic.sets import distinct as distinct
from sutra.frontends.core.elaborate.lists import column as column
