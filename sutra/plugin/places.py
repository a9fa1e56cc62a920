"""The earlier name of `aggregates`."""

from sutra.frontends.core.elaborate.aggregates import *
