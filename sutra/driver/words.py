"""A function's arguments, from the words of a command line. It loads none of the readers of tables."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any

from sutra.backends.torch.runtime.printing import parse_argument
from sutra.base.signature import Shape
from sutra.driver.shapes import array_sizes


def from_word(declared: Shape | None, word: str) -> Any:
    """A word as its parameter's type. An int may be given a number, and a vector a raw tensor."""
    if declared is None:
        with suppress(ValueError, RecursionError):
            return json.loads(word)
        return word
    value = parse_argument(declared, word)
    if isinstance(value, str) and declared == "int":
        return parse_argument("number", word)
    if isinstance(value, str) and declared == "vector" and array_sizes(nested := from_word(None, word)):
        return nested
    return value
