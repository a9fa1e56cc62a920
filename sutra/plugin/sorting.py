"""The sort of every language: a stable merge of the runs that are already in order, or `radix` for plain ints."""

from sutra.frontends.core.library.sorting import *
