"""Reading a table, a list of lines or a matrix from a file."""

from sutra.base.tables import *
