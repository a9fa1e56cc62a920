"""Primitives on texts, which are held as code points."""

from sutra.frontends.core.dynamic.texts import *
