"""For a language whose programs read files while they compile: what was loaded, and what was trained."""

from sutra.base.diagnostics import DataError
from sutra.base.files import Loaded, MissingFileError, Request
from sutra.base.recorded import recorded_options
from sutra.base.trained import Trained, classes_in_record, trained_on
from sutra.frontends.core.library.notes import Notes
from sutra.frontends.core.library.trained_classes import record_classes

__all__ = [
    "DataError",
    "Loaded",
    "MissingFileError",
    "Notes",
    "Request",
    "Trained",
    "classes_in_record",
    "record_classes",
    "recorded_options",
    "trained_on",
]
