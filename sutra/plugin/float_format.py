"""The shortest decimal that reads back as a given float, as JavaScript and Java print it, with no loop."""

from sutra.frontends.core.library.float_format import *
