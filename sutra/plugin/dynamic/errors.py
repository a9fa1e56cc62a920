"""Run-time errors, exceptions, and guards, in which an error only makes the guard false."""

from sutra.frontends.core.dynamic.errors import *
