"""Which top-level code must run before the entry, in a language whose translator can tell what writes."""

from sutra.frontends.core.translate.effects import *
