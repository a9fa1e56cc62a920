"""Sutra's vector builtins, for languages that declare them as foreign functions."""

from sutra.frontends.core.library.vectors import *
