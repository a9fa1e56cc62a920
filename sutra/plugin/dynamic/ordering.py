"""Equality and order between values of any kinds."""

from sutra.frontends.core.dynamic.ordering import *
