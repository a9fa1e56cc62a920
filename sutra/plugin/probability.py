"""Draws, observations and queries, for languages that declare them as foreign functions."""

from sutra.frontends.core.library.probability import *
