"""The kinds of value, and branching on the kind that a value has at run time."""

from sutra.frontends.core.dynamic.kinds import *
