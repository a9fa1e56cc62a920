"""A hash of any value, for `hash_index`. It is no language's own, so nothing that a program sees may depend on it."""

from sutra.frontends.core.library.hashing import *
