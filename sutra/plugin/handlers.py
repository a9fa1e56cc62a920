"""`try ... with`, whose handlers are the clauses of a match on the exception."""

from sutra.frontends.core.translate.handlers import *
