"""For a primitive that steers elaboration itself, as lazy evaluation must."""

from sutra.frontends.core.elaborate.calls import run_body
from sutra.frontends.core.elaborate.exits import Leave
from sutra.frontends.core.elaborate.specialise import EndlessRecursion

__all__ = ["EndlessRecursion", "Leave", "run_body"]
