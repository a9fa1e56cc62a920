"""Draws, observations and queries, as primitives."""

from sutra.frontends.core.library.probability import *
