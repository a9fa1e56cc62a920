"""Primitives that several languages' preludes are written over."""

from sutra.frontends.core.translate.primitives import *
