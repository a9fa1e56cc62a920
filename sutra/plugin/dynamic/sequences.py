"""Primitives on lists and tuples. They check the kinds of their operands, and take the program's functions."""

from sutra.frontends.core.dynamic.sequences import *
