"""Python values to flat IR values and back, by shape (see `sutra.base.signature`)."""

from __future__ import annotations

import json
import numbers
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from xdsl.ir import Attribute

from sutra.backends.interpreter.lists import zero
from sutra.backends.interpreter.scalars import wrap
from sutra.backends.interpreter.space import Space
from sutra.base.signature import Shape
from sutra.dialects import vsa


def shape_of(type_: Attribute) -> Shape:
    if isinstance(type_, vsa.ListType):
        return ["list", shape_of(type_.element)]
    return ["tensor", type_.rank.data] if isinstance(type_, vsa.TensorType) else type_.name.removeprefix("vsa.")


def _split(shape: Shape) -> tuple[str, list[Any]]:
    return (shape, []) if isinstance(shape, str) else (shape[0], shape[1:])


def flat_types(shape: Shape) -> list[Attribute]:
    match _split(shape):
        case "tensor", [rank]:
            return [vsa.tensor(rank)]
        case "tuple", parts:
            return [type_ for part in parts for type_ in flat_types(part)]
        case "record", [_, *fields]:
            return flat_types(["tuple", *(part for _, part in fields)])
        case "variant", cases:
            return flat_types(["tuple", "int", *(part for case in cases for part in case[2:])])
        case "list" | "array" | "dict", [*_, item]:
            return [vsa.ListType(type_) for type_ in flat_types(item) or [vsa.INT]]
        case kind, _:
            simple: dict[str, list[Attribute]] = {
                "bytes": [vsa.TEXT],
                "char": [vsa.INT],
                "complex": [vsa.NUMBER] * 2,
                "unit": [],
            }
            return simple[kind] if kind in simple else [getattr(vsa, kind.upper())]
    raise AssertionError(shape)


def to_flat(shape: Shape, value: Any, space: Space) -> list[Any]:
    """Raises ValueError if the value does not have the shape."""

    def each(shapes: Sequence[Shape], values: Sequence[Any]) -> list[Any]:
        return [flat for pair in zip(shapes, values, strict=True) for flat in to_flat(*pair, space)]

    kind, details = _split(shape)
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    is_sequence = isinstance(value, list | tuple | np.ndarray)
    match kind:
        case "int" if is_number and isinstance(value, numbers.Integral):
            low, high = details[1:] or (-(2**63), 2**63 - 1)
            if low <= int(value) <= high:
                return [wrap(int(value))]
        case "number" | "truth" if is_number:
            return [float(value)]
        case "truth" if isinstance(value, bool):
            return [1.0 if value else -1.0]
        case "bool" if isinstance(value, bool) or (is_number and abs(value) == 1):
            return [bool(value > 0)]
        case "text" if isinstance(value, str):
            return [tuple(map(ord, value))]
        case "bytes" if isinstance(value, str):
            return [tuple(value.encode(errors="surrogateescape"))]
        case "char" if isinstance(value, str) and len(value) == 1:
            return [ord(value)]
        case "complex" if is_number or isinstance(value, complex):
            return [float(value.real), float(value.imag)]
        case "unit" if value is None:
            return []
        case "vector" if isinstance(value, str):
            return [space.embed([value])[0]]
        case "vector" if is_number:
            return [np.eye(1, space.width, space.dim, dtype=np.float32)[0] * np.float32(value)]
        case "vector" if np.ndim(value) == 1:
            array = np.asarray(value, dtype=np.float32)
            return [space.full(np.pad(array, (0, space.width - space.dim)) if len(array) == space.dim else array)]
        case "tensor" if np.ndim(value) == details[0]:
            return [np.asarray(value, dtype=np.float32)]
        case "tuple" if is_sequence and len(value) == len(details):
            return each(details, value)
        case "record" if isinstance(value, dict) and set(value) == {name for name, _ in details[1:]}:
            return each([part for _, part in details[1:]], [value[name] for name, _ in details[1:]])
        case "variant" if isinstance(value, str) or (isinstance(value, dict) and len(value) == 1):
            ((chosen, payload),) = ({value: []} if isinstance(value, str) else value).items()
            tags, flat = [], []
            for name, tag, *parts in details:
                if name == chosen:
                    tags.append(tag)
                    flat += to_flat(parts[0] if len(parts) == 1 else ["tuple", *parts], payload, space)
                else:
                    flat += [zero(space, type_) for type_ in flat_types(["tuple", *parts])]
            if tags:
                return tags + flat
        case "list" | "array" if is_sequence and (kind == "list" or len(value) == details[0]):
            rows = [to_flat(details[-1], item, space) or [0] for item in value]
            return [tuple(row[i] for row in rows) for i in range(len(flat_types(shape)))]
    raise ValueError(f"expected a value of type {kind}, got {value!r:.60}")


def _character(code: int) -> str:
    return chr(code) if 0 <= code <= sys.maxunicode else "\ufffd"


def from_flat(shape: Shape, flat: Iterator[Any]) -> Any:
    """The Python value made of the next flat values."""
    match _split(shape):
        case "int", [_, low, _]:
            return next(flat) % 2**64 if low >= 0 else next(flat)
        case "truth", _:
            truth = next(flat)
            return truth > 0 if abs(truth) == 1 else truth
        case "text", _:
            return "".join(map(_character, next(flat)))
        case "bytes", _:
            return bytes(next(flat)).decode(errors="backslashreplace")
        case "char", _:
            return _character(next(flat))
        case "complex", _:
            return complex(next(flat), next(flat))
        case "unit", _:
            return None
        case "tuple", parts:
            return tuple(from_flat(part, flat) for part in parts)
        case "record", [_, *fields]:
            return {name: from_flat(part, flat) for name, part in fields}
        case "variant", cases:
            held = next(flat)
            payloads = {tag: (name, from_flat(["tuple", *parts], flat)) for name, tag, *parts in cases}
            name, payload = payloads.get(held, ("", ()))  # a variant inside a case not held has any tag
            if payload and not name:
                return payload[0]
            return {name: payload[0] if len(payload) == 1 else list(payload)} if payload else name
        case "list" | "array", [*_, item]:
            columns = [next(flat) for _ in flat_types(shape)]
            return [from_flat(item, iter(row)) for row in zip(*columns, strict=False)]
        case "dict", [item]:
            pairs = from_flat(["list", item], flat)
            keyed = {k if isinstance(k, str) else json.dumps(k, ensure_ascii=False): v for k, v in pairs}
            return keyed if len(keyed) == len(pairs) else pairs
    return next(flat)
