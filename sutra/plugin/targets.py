"""For a value of `--emit`. It gets the module as it was written, and takes it to the stage that it prints."""

from sutra.backends.signatures import add_signatures, public_signatures, require_vsa
from sutra.backends.targets import SourceContext
from sutra.passes.lower_plugins import lower_plugins
from sutra.passes.pipeline import lower, optimise

__all__ = ["SourceContext", "add_signatures", "lower", "lower_plugins", "optimise", "public_signatures", "require_vsa"]
