"""Trees that the dynamic languages all build: patterns, clauses with guards, short-circuits and `try`."""

from sutra.frontends.core.dynamic.matching import *
