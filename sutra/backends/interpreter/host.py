"""Python values to flat IR values and back, by shape (see `sutra.base.signature`)."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from xdsl.ir import Attribute

from sutra.backends.interpreter.lists import zero
from sutra.backends.interpreter.scalars import wrap
from sutra.backends.interpreter.space import Space
from sutra.base import host_types
from sutra.base.host_types import Dict, HostType, List, RangedInt, Record, Simple, Tensor, Tuple, Variant
from sutra.base.signature import LINKED, Shape
from sutra.dialects import vsa

_FLAT_TYPES: dict[Simple, list[Attribute]] = {
    Simple.INT: [vsa.INT],
    Simple.NUMBER: [vsa.NUMBER],
    Simple.BOOL: [vsa.BOOL],
    Simple.TRUTH: [vsa.TRUTH],
    Simple.TEXT: [vsa.TEXT],
    Simple.BYTES: [vsa.TEXT],
    Simple.CHAR: [vsa.INT],
    Simple.COMPLEX: [vsa.NUMBER, vsa.NUMBER],
    Simple.VECTOR: [vsa.VECTOR],
    Simple.UNIT: [],
}


def shape_of(type_: Attribute) -> Shape:
    if isinstance(type_, vsa.ListType):
        return ["list", shape_of(type_.element)]
    return ["tensor", type_.rank.data] if isinstance(type_, vsa.TensorType) else type_.name.removeprefix("vsa.")


def flat_types(shape: Shape) -> list[Attribute]:
    return _flat_types(host_types.parse(shape))


def to_flat(shape: Shape, value: Any, space: Space) -> list[Any]:
    """Raises ValueError if the value does not have the shape."""
    if shape[:2] == ["record", LINKED]:
        value = _host_side().checked(shape, [value])[0]
    return _to_flat(host_types.parse(shape), value, space)


def from_flat(shape: Shape, flat: Iterator[Any]) -> Any:
    """The Python value made of the next flat values."""
    value = _from_flat(host_types.parse(shape), flat)
    return _host_side().plain(shape, [value])[0] if shape[:2] == ["record", LINKED] else value


def _host_side() -> Any:
    """How links and dicts are written for the host is a format, which the back ends share. The evaluator needs none."""
    from sutra.backends.torch.runtime import values

    return values


def _flat_types(type_: HostType) -> list[Attribute]:
    match type_:
        case Simple():
            return _FLAT_TYPES[type_].copy()
        case RangedInt():
            return [vsa.INT]
        case Tensor():
            return [vsa.tensor(type_.rank)]
        case Tuple() | Record():
            return [flat for item in type_.items for flat in _flat_types(item)]
        case Variant():
            return [vsa.INT, *(flat for case in type_.cases for flat in _flat_types(case.payload))]
        case List(item) | Dict(item):
            return [vsa.ListType(flat) for flat in _flat_types(item) or [vsa.INT]]


def _to_flat(type_: HostType, value: Any, space: Space) -> list[Any]:
    def each(items: Sequence[HostType], values: Sequence[Any]) -> list[Any]:
        return [flat for item, part in zip(items, values, strict=True) for flat in _to_flat(item, part, space)]

    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    is_int = is_number and isinstance(value, numbers.Integral)
    is_sequence = isinstance(value, list | tuple | np.ndarray)
    match type_:
        case Simple.INT if is_int and -(2**63) <= int(value) < 2**63:
            return [int(value)]
        case RangedInt(low=low, high=high) if is_int and low <= int(value) <= high:
            return [wrap(int(value))]
        case Simple.NUMBER | Simple.TRUTH if is_number:
            return [float(value)]
        case Simple.TRUTH if isinstance(value, bool):
            return [1.0 if value else -1.0]
        case Simple.BOOL if isinstance(value, bool) or (is_number and abs(value) == 1):
            return [bool(value > 0)]
        case Simple.TEXT if isinstance(value, str):
            return [tuple(map(ord, value))]
        case Simple.BYTES if isinstance(value, str):
            return [tuple(value.encode(errors="surrogateescape"))]
        case Simple.CHAR if isinstance(value, str) and len(value) == 1:
            return [ord(value)]
        case Simple.COMPLEX if is_number or isinstance(value, complex):
            return [float(value.real), float(value.imag)]
        case Simple.UNIT if value is None:
            return []
        case Simple.VECTOR if isinstance(value, str):
            return [space.embed([value])[0]]
        case Simple.VECTOR if is_number:
            return [np.eye(1, space.width, space.dim, dtype=np.float32)[0] * np.float32(value)]
        case Simple.VECTOR if np.ndim(value) == 1:
            array = np.asarray(value, dtype=np.float32)
            return [space.full(np.pad(array, (0, space.width - space.dim)) if len(array) == space.dim else array)]
        case Tensor(rank) if np.ndim(value) == rank:
            return [np.asarray(value, dtype=np.float32)]
        case Tuple(items) if is_sequence and len(value) == len(items):
            return each(items, value)
        case Record(fields=fields, items=items) if isinstance(value, dict) and set(value) == set(fields):
            return each(items, [value[field] for field in fields])
        case Variant(cases) if isinstance(value, str) or (isinstance(value, dict) and len(value) == 1):
            ((chosen, payload),) = ({value: []} if isinstance(value, str) else value).items()
            tags, flat = [], []
            for case in cases:
                if case.name == chosen:
                    tags.append(case.tag)
                    items = case.payload.items
                    flat += _to_flat(items[0] if len(items) == 1 else case.payload, payload, space)
                else:
                    flat += [zero(space, unused) for unused in _flat_types(case.payload)]
            if tags:
                return tags + flat
        case List(item, length) if is_sequence and length in (None, len(value)):
            rows = [_to_flat(item, part, space) or [0] for part in value]
            return [tuple(row[i] for row in rows) for i in range(len(_flat_types(type_)))]
    raise ValueError(f"expected a value of type {host_types.kind_of(type_)}, got {value!r:.60}")


def _character(code: int) -> str:
    return chr(code) if 0 <= code <= sys.maxunicode else "\ufffd"


def _from_flat(type_: HostType, flat: Iterator[Any]) -> Any:
    match type_:
        case RangedInt(name=name) if name.startswith("link "):
            return _host_side().Link(name, next(flat))
        case RangedInt(low=low) if low >= 0:
            return next(flat) % 2**64
        case Simple.TRUTH:
            truth = next(flat)
            return truth > 0 if abs(truth) == 1 else truth
        case Simple.TEXT:
            return "".join(map(_character, next(flat)))
        case Simple.BYTES:
            return bytes(next(flat)).decode(errors="backslashreplace")
        case Simple.CHAR:
            return _character(next(flat))
        case Simple.COMPLEX:
            return complex(next(flat), next(flat))
        case Simple.UNIT:
            return None
        case Tuple(items):
            return tuple(_from_flat(item, flat) for item in items)
        case Record(fields=fields, items=items):
            return {field: _from_flat(item, flat) for field, item in zip(fields, items, strict=True)}
        case Variant(cases):
            held = next(flat)
            payloads = {case.tag: (case.name, _from_flat(case.payload, flat)) for case in cases}
            name, payload = payloads.get(held, ("", ()))  # a variant inside a case not held has any tag
            if payload and not name:
                return payload[0]
            if not payload:
                return name
            return {name: payload[0] if len(payload) == 1 else list(payload)}
        case List(item):
            columns = [next(flat) for _ in _flat_types(type_)]
            return [_from_flat(item, iter(row)) for row in zip(*columns, strict=False)]
        case Dict(entry):
            pairs = _from_flat(List(entry), flat)
            return _host_side().dict_of(pairs)
    return next(flat)
