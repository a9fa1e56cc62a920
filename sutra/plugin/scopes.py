"""Which names a piece of the tree uses from outside, and which it assigns."""

from sutra.frontends.core.model.scopes import *
