"""The earlier name of `sutra.passes.support.rewriting`."""

import sys

from sutra.passes.support import rewriting

sys.modules[__name__] = rewriting
