"""Functions that are chosen at run time, as a variant with one case for each. A call tests the tag."""

from sutra.frontends.core.elaborate.choices import *
