"""Made-up arguments, on which an export is compared with the module."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

from sutra.base.host_types import HostType, List, RangedInt, Record, Simple, Tensor, Tuple, Variant, parse
from sutra.base.signature import Signature

SENTENCES = ("hello", "My card has not arrived yet.", "What's the fee for a €250 transfer, if I send it on a Sunday?")
_ROWS = 24
_INTS = (0, 1, 2, 3, 4, 5, 7, 10, 12, -1, -3)
"""Small, since a loop may count to one."""
_CHOICES: dict[Simple, Sequence[Any]] = {
    Simple.INT: _INTS,
    Simple.NUMBER: (0.0, 1.0, 0.37, 2.5, 7.25, -1.5, 640.0),
    Simple.BOOL: (True, False),
    Simple.TRUTH: (True, False, 0.0, 0.6),
    Simple.TEXT: ("", "a", "42", "to be or", "Né à (x)"),
    Simple.BYTES: ("", "a", "42", "to be or", "Né à (x)"),
    Simple.CHAR: "aZ7 ",
    Simple.COMPLEX: (0j, 1 + 2j, -0.5 + 0.25j),
    Simple.UNIT: (None,),
}


def sample_rows(signature: Signature, texts: Sequence[str], dim: int) -> list[list[Any]]:
    """The same rows each time. A vector is one of `texts`, or random if there are none."""
    draw = random.Random(0)

    def numbers(rank: int, size: int) -> Any:
        return [numbers(rank - 1, size) for _ in range(size)] if rank else draw.gauss(0, size**-0.5)

    def sample(type_: HostType) -> Any:
        match type_:
            case Simple.VECTOR:
                return draw.choice(texts) if texts else numbers(1, dim)
            case Simple():
                return draw.choice(_CHOICES[type_])
            case RangedInt(low=low, high=high):
                return max(low, min(draw.choice(_INTS), high))
            case Tensor(rank):
                return numbers(rank, 3)
            case Tuple(items):
                return tuple(map(sample, items))
            case Record(fields=fields, items=items):
                return dict(zip(fields, map(sample, items), strict=True))
            case Variant(cases):
                case = draw.choice(cases)
                payload = sample(case.payload)
                return {case.name: payload[0] if len(payload) == 1 else payload} if payload else case.name
            case List(item, length):
                return [sample(item) for _ in range(draw.randrange(5) if length is None else length)]
        raise ValueError(f"no argument has the type {type_}")

    types = [parse(shape) for _, shape in signature.params]
    return [[sample(type_) for type_ in types] for _ in range(_ROWS if types else 1)]
