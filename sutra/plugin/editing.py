"""Writing trained values back into a source file."""

from sutra.base.editing import *
