"""Ranges of ints, as lists."""

from sutra.frontends.core.library.ranges import *
