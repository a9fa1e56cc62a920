"""The functions of a file, which are told apart by name and arity, and translated when first asked for."""

from sutra.frontends.core.dynamic.definitions import *
