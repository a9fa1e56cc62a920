"""The earlier name of `sutra.passes.support.building`."""

import sys

from sutra.passes.support import building

sys.modules[__name__] = building
