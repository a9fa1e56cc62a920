"""For a language whose programs read files while they compile: what was loaded, and what was trained."""

from sutra.base.diagnostics import DataError
from sutra.base.files import Loaded, MissingFileError, Request
from sutra.base.trained import Trained, classes_in_record, trained_on

__all__ = ["DataError", "Loaded", "MissingFileError", "Request", "Trained", "classes_in_record", "trained_on"]
