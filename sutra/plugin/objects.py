"""Heap objects, such as arrays and mutable records, with exact aliasing wherever they go."""

from sutra.frontends.core.elaborate.objects import *
