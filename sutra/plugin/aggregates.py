"""Primitives on tuples, records, variants and references."""

from sutra.frontends.core.elaborate.aggregates import *
