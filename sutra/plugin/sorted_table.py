"""Ordered maps and sets: the entries in order, cut into chunks."""

from sutra.frontends.core.library.sorted_table import *
