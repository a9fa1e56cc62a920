"""Arithmetic on ints, which must stay within 64 bits, and floats. An int that meets a float becomes one."""

from sutra.frontends.core.dynamic.numbers import *
