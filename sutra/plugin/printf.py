"""Formats in the style of C's `printf`, which are taken apart at compile time. A prelude writes each value."""

from sutra.frontends.core.translate.printf import *
