"""Whether patterns cover every value, so that a match needs no failure and its last clause no test."""

from sutra.frontends.core.translate.exhaustiveness import *
