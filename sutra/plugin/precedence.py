"""Regroups a flat chain of operands and operators by their fixities, for grammars that nest them wrongly."""

from sutra.frontends.core.translate.precedence import *
