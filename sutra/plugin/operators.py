"""The operators that most languages have: the op or predicate of each, and the two that short-circuit."""

from sutra.frontends.core.translate.operators import *
