"""Types for languages that infer them, and unification with levels for `let`-polymorphism."""

from sutra.frontends.core.translate.unification import *
