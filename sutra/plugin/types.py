"""The types that elaboration finds. Each flattens to a tuple of `vsa` types, its leaves."""

from sutra.frontends.core.model.types import *
