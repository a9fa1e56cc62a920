"""The layout of a full vector: `[semantic | synthetic]`, with the synthetic axes counted from 0."""

from sutra.base.layout import *
