"""Primitives on text. `lists` has the rest, since a text is a sequence of chars."""

from sutra.frontends.core.library.text import *
