"""The core tree: what every frontend translates its syntax into."""

from sutra.frontends.core.elaborate.program import Program as Program
from sutra.frontends.core.model.tree import *
