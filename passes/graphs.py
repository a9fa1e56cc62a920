"""The earlier name of `sutra.passes.support.graphs`."""

import sys

from sutra.passes.support import graphs

sys.modules[__name__] = graphs
