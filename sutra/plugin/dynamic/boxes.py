"""Data that nests without a bound, such as a tree of tuples."""

from sutra.frontends.core.dynamic.boxes import *
