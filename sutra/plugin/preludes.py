"""Preludes: the part of a language's library that is written in the language, and shipped in its package."""

from sutra.frontends.core.translate.preludes import *
