"""Hash maps and sets: an index beside a plain list of distinct keys, which finds a key's *slot* in that list."""

from sutra.frontends.core.library.hash_index import *
