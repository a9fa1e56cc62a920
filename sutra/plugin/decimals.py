"""The decimal digits of a finite float, correctly rounded as C's `printf` rounds them, with no loop."""

from sutra.frontends.core.library.decimals import *
