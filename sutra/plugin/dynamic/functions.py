"""Calls of values: a closure, a union of closures, or a function with a closure for each of several arities."""

from sutra.frontends.core.dynamic.functions import *
