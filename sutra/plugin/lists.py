"""Primitives on sequences: `Items`, `List`, text and, where it makes sense, the rows of a tensor."""

from sutra.frontends.core.elaborate.lists import *
