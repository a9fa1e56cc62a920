"""Format strings, which are taken apart at compile time."""

from sutra.frontends.core.dynamic.formats import *
