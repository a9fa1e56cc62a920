"""Substrates: where embeddings come from. docs/reference/embeddings.md is the manual.

Nothing here imports torch or a model's libraries until a text is missing from the cache.
"""

from sutra.substrates.builtin import CentredSubstrate
from sutra.substrates.names import MODELS, open_substrate
from sutra.substrates.substrate import Substrate

__all__ = ["MODELS", "CentredSubstrate", "Substrate", "open_substrate"]
