"""Text in a language whose strings are UTF-16. Below U+10000 a code point is one unit, so the rest is refused."""

from sutra.frontends.core.library.utf16 import *
