"""`python program.py`"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import torch

from sutra.backends.torch.runtime.packing import pack, pick_rows, unpack
from sutra.backends.torch.runtime.printing import parse_argument, reported, show
from sutra.backends.torch.runtime.ragged import Ragged
from sutra.backends.torch.runtime.strings import nearest_string
from sutra.backends.torch.runtime.values import text_of


def read_arguments(program: Any, words: list[str]) -> list[Any]:
    shapes = [shape for _, shape in program._signatures[program._entry][1]]
    return [pick_rows(pack(program, s, [parse_argument(s, w)]), 0) for s, w in zip(shapes, words, strict=True)]


def write_result(program: Any, value: Any, nearest: Any = None) -> str:
    result = program._signatures[program._entry][2]
    return show(nearest, result, reported(result, unpack(result, pick_rows(value, None), 1)[0]))


def write_vectors(program: Any, value: Any) -> str:
    return write_result(program, value, lambda vector: nearest_string(program, vector))


def write_text(program: Any, value: Ragged) -> str:
    return text_of(value.items[: value.length].tolist())


def run_script(make: Any, write: Callable[..., str], read: Callable[..., list[Any]] | None = None) -> None:
    """Call the entry on the command line's arguments, and print its result."""
    try:
        program, words = make(), sys.argv[1:]
        if len(words) != len(params := program._signatures[program._entry][1]):
            raise ValueError(f"expected the arguments ({', '.join(name for name, _ in params)}), got {len(words)}")
        with torch.no_grad():
            print(write(program, program(*read(program, words)) if read else program()))
    except (ImportError, OSError, ValueError, RuntimeError) as error:
        sys.exit(str(error) if hasattr(error, "place") else f"error: {error}")
