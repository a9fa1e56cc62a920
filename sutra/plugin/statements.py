"""Top-level code in a language where any call may write: which of it must run before the entry does."""

from sutra.frontends.core.translate.statements import *
