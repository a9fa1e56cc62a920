"""Integers of any width up to 64 bits, signed or not, on `vsa`'s wrapping int64."""

from sutra.frontends.core.library.integers import *
