"""Regular expressions whose pattern is known at compile time, in each language's dialect.

A *match* is a list of ints: where the whole starts and ends, then each group. A start of -1 means that it took no part.
"""

from sutra.frontends.core.library.regex import *
from sutra.frontends.core.library.regex_automaton import Anchor as Anchor
from sutra.frontends.core.library.regex_automaton import Pattern as Pattern
from sutra.frontends.core.library.regex_dialects import *
