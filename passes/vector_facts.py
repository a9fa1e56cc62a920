"""The earlier name of `sutra.passes.support.vector_facts`."""

import sys

from sutra.passes.support import vector_facts

sys.modules[__name__] = vector_facts
