"""Regular expressions as values. Each pattern is a kind of its own, so a list or a branch may hold several."""

from sutra.frontends.core.dynamic.regexes import *
