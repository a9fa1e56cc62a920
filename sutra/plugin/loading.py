"""Primitives for the files that a program reads while it compiles, and for its trainables."""

from sutra.frontends.core.library.loading import *
