"""The least type that holds the values of two others."""

from sutra.frontends.core.model.lattice import *
