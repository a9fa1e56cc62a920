"""Structural equality and order: tuples and lists from the left, variants by tag and then by payload."""

from sutra.frontends.core.library.comparison import *
