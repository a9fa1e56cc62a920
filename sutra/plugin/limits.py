"""The limits on input, which a frontend checks so that its refusal is quick."""

from sutra.base.limits import *
from sutra.base.options import AMPLE_CAPACITY as AMPLE_CAPACITY
