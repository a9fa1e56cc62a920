"""The earlier name of `float_format`."""

from sutra.frontends.core.library.float_format import *
