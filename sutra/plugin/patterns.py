"""Pattern matching, built out of `If` and `Let`."""

from sutra.frontends.core.translate.patterns import *
