"""The primitives by name. A prelude calls them as the functions of a module `prim`, which programs cannot see."""

from sutra.frontends.core.dynamic.primitives import *
