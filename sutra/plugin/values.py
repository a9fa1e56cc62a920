"""A value during elaboration: a type, and one SSA value for each of its leaves."""

from sutra.frontends.core.model.values import *
