"""Sutra's builtins by name, for languages that declare them as foreign functions."""

from sutra.frontends.core.library.foreign import *
