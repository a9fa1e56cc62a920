"""Exceptions, which are values of a variant type."""

from sutra.frontends.core.elaborate.exceptions import *
