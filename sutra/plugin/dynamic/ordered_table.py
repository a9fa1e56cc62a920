"""A hash table that remembers the order of insertion, as JavaScript's `Map` and Python's `dict` do."""

from sutra.frontends.core.dynamic.ordered_table import *
