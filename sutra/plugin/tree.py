"""The core tree: what every frontend translates its syntax into."""

from sutra.frontends.core.model.tree import *
