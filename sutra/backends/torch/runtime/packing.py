"""Python values to and from the tensors of a batch, by shape."""

from __future__ import annotations

import itertools
import json
import math
import numbers
import reprlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.runtime.arguments import as_tensor, as_vector
from sutra.backends.torch.runtime.ragged import Ragged, each, places_of


def over(change: Callable[[Any], Any], value: Any) -> Any:
    """`value` with `change` applied to each tensor and list in its tuples and records."""
    if type(value) is tuple:
        return tuple(over(change, part) for part in value)
    if type(value) is dict:
        return {name: over(change, part) for name, part in value.items()}
    return None if value is None else change(value)


def leaves_of(value: Any) -> list[Any]:
    leaves: list[Any] = []
    over(leaves.append, value)
    return leaves


def pick_rows(value: Any, index: Any) -> Any:
    return over(lambda leaf: each(lambda tensor: tensor[index], leaf), value)


def place_rows(value: Any, mask: Tensor) -> Any:
    """The rows of `value` at the places where `mask` holds, and zeros elsewhere."""

    def place(tensor: Tensor) -> Tensor:
        return tensor.new_zeros((*mask.shape, *tensor.shape[1:])).index_put((mask,), tensor)

    return over(lambda leaf: each(place, leaf), value)


def expect(values: Sequence[Any], what: str, holds: Callable[[Any], Any]) -> list[Any]:
    """`values`, with array scalars as Python's own, if each is `what`."""
    values = [value.item() if getattr(value, "ndim", None) == 0 else value for value in values]
    for value in values:
        if not holds(value):
            huge = isinstance(value, int) and value.bit_length() > 1000
            raise ValueError(f"expected {what}, got {'a far larger number' if huge else reprlib.repr(value)}")
    return values


def is_number(value: Any) -> bool:
    return isinstance(value, float) or (
        isinstance(value, numbers.Real) and not isinstance(value, bool) and -(2**1023) < value < 2**1023  # type: ignore[operator]
    )


def is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def pack_lists(program: Any, item: Any, values: Sequence[Any]) -> Any:
    items = pack(program, item, [entry for value in values for entry in value])
    length = torch.tensor([len(value) for value in values], dtype=torch.int64, device=program._like.device)
    mask = torch.arange(max([1, *map(len, values)]), device=length.device) < length[:, None]
    if not leaves_of(items):
        return Ragged(torch.zeros_like(mask, dtype=torch.int64), length)
    return over(lambda leaf: Ragged(leaf, length), place_rows(items, mask))


def pack_variants(program: Any, cases: Sequence[Any], values: Sequence[Any]) -> tuple[Any, ...]:
    tags, sizes = {case[0]: case[1] for case in cases}, {case[0]: len(case) - 2 for case in cases}

    def is_case(value: Any) -> bool:
        if isinstance(value, str):
            return sizes.get(value) == 0
        return isinstance(value, Mapping) and len(value) == 1 and sizes.get(next(iter(value)), 0) > 0

    forms = " or ".join(f'{{"{name}": ...}}' if size else f'"{name}"' for name, size in sizes.items())
    names = [value if isinstance(value, str) else next(iter(value)) for value in expect(values, forms, is_case)]
    packed = [pack(program, "int", [tags[name] for name in names])]
    for name, tag, *shapes in cases:
        held = [value[name] for value, its in zip(values, names, strict=True) if its == name and shapes]
        payload = pack(program, shapes[0] if len(shapes) == 1 else ["tuple", *shapes], held)
        packed.append(place_rows(payload, packed[0] == tag))
    return tuple(packed)


def pack(program: Any, param: Any, values: Sequence[Any]) -> Any:
    """One argument of a method, with a row for each of `values`. A wrong value is a ValueError."""
    device = program._like.device
    match param:
        case "int":
            return pack(program, ["int", "64 bits", -(2**63), 2**63 - 1], values)
        case ["int", name, low, high]:
            values = expect(values, "an int", lambda v: type(v) is int)
            what = f"an int that fits {name} ({low} to {high})"
            values = expect(values, what, lambda v: low <= v <= high)
            return torch.tensor([v - 2**64 if v >= 2**63 else v for v in values], dtype=torch.int64, device=device)
        case "number":
            values = expect(values, "a number", is_number)
            return torch.tensor([float(v) for v in values], dtype=torch.float64, device=device)
        case "truth":
            values = expect(values, "true, false or a number", lambda v: isinstance(v, bool) or is_number(v))
            return torch.tensor([-1.0 if v is False else float(v) for v in values], dtype=torch.float64, device=device)
        case "bool":
            what = "a bool: true, false, 1 or -1"
            values = expect(values, what, lambda v: isinstance(v, bool) or (is_number(v) and v in (1, -1)))
            return torch.tensor([v > 0 for v in values], dtype=torch.bool, device=device)
        case "complex":
            values = [complex(*v) if is_sequence(v) and len(v) == 2 and all(map(is_number, v)) else v for v in values]
            values = expect(values, "a complex number", lambda v: isinstance(v, complex) or is_number(v))
            pairs = torch.tensor([[float(v.real), float(v.imag)] for v in values], dtype=torch.float64, device=device)
            return pairs.view(-1, 2).unbind(1)
        case "char":
            values = expect(values, "one character", lambda v: isinstance(v, str) and len(v) == 1)
            return torch.tensor([ord(v) for v in values], dtype=torch.int64, device=device)
        case "bytes":
            values = expect(values, "text", lambda v: isinstance(v, str))
            return pack(program, "text", [v.encode(errors="surrogateescape").decode("latin-1") for v in values])
        case "text":
            values = expect(values, "text", lambda v: isinstance(v, str))
            width = max([1, *map(len, values)])
            points = torch.tensor([list(map(ord, v.ljust(width, "\0"))) for v in values], dtype=torch.int64)
            length = torch.tensor([len(v) for v in values], dtype=torch.int64, device=device)
            return Ragged(points.view(-1, width).to(device), length)
        case "vector":
            values = [lifted(program, v) if is_number(v) and math.isfinite(v) else v for v in values]
            values = expect(values, "text or a vector", lambda v: isinstance(v, str) or is_sequence(v))
            texts = [v for v in values if isinstance(v, str)]
            embedded = iter(as_vector(program, texts) if texts else ())
            rows = [next(embedded) if isinstance(v, str) else as_vector(program, dense(program, v, 1)) for v in values]
            return torch.stack(rows) if rows else program._like.new_zeros(0, program._stored["metadata"]["dim"] + 100)
        case ["tensor", rank]:
            rows = [dense(program, v, rank) for v in values]
            if len({row.shape for row in rows}) > 1:
                raise ValueError("expected tensors of one size")
            return torch.stack(rows) if rows else program._like.new_zeros(0, *[1] * rank)
        case "unit":
            expect(values, "null", lambda v: v is None or (is_sequence(v) and not len(v)))
            return None
        case ["tuple", *shapes]:
            expect(values, f"a tuple of {len(shapes)}", lambda v: is_sequence(v) and len(v) == len(shapes))
            return tuple(pack(program, shape, [v[i] for v in values]) for i, shape in enumerate(shapes))
        case ["record", name, *fields]:
            what = f"a record {name} with the fields {', '.join(dict(fields))}"
            expect(values, what, lambda v: isinstance(v, Mapping) and v.keys() == dict(fields).keys())
            return {field: pack(program, shape, [v[field] for v in values]) for field, shape in fields}
        case ["variant", *cases]:
            return pack_variants(program, cases, values)
        case ["list", item]:
            return pack_lists(program, item, expect(values, "a list", is_sequence))
        case ["array", count, item]:
            expect(values, f"a list of {count}", lambda v: is_sequence(v) and len(v) == count)
            return pack_lists(program, item, values)
    raise ValueError(f"unknown shape {param!r}")


def lifted(program: Any, number: float) -> list[float]:
    """The full vector that is `number` on the real axis."""
    return [*[0.0] * program._stored["metadata"]["dim"], float(number), *[0.0] * 99]


def dense(program: Any, value: Any, rank: int) -> Tensor:
    """One tensor of exactly `rank` axes."""
    try:
        if isinstance(value, list | tuple) and value and isinstance(value[0], Tensor):
            value = torch.stack(list(value))
        tensor = as_tensor(program, value, 0)
    except (TypeError, ValueError, RuntimeError, OverflowError):
        raise ValueError(f"expected an array of numbers, got {reprlib.repr(value)}") from None
    if tensor.ndim != rank:
        raise ValueError(f"expected an array of rank {rank}, got one of rank {tensor.ndim}")
    return tensor


def text_of(points: Sequence[int]) -> str:
    return "".join(chr(p) if 0 <= p < 0xD800 or 0xE000 <= p < 0x110000 else "\ufffd" for p in points)


def unpack_lists(item: Any, value: Any, count: int) -> list[list[Any]]:
    def flat(leaf: Any) -> Any:
        if isinstance(leaf, Ragged) and leaf.length.ndim == 1:
            return pick_rows(leaf.items, places_of(leaf) < leaf.length[:, None])
        return each(lambda tensor: tensor.flatten(0, 1), leaf)  # An array: its rows are all full.

    first = leaves_of(value)[0]
    sizes = first.length if isinstance(first, Ragged) else first
    lengths = sizes.tolist() if sizes.ndim == 1 else [sizes.shape[1]] * count
    items = iter(unpack(item, over(flat, value), sum(lengths)))
    return [list(itertools.islice(items, length)) for length in lengths]


def unpack_variants(cases: Sequence[Any], value: Any) -> list[Any]:
    held = {}
    for (name, tag, *shapes), payload in zip(cases, value[1:], strict=True):
        mask, shape = value[0] == tag, shapes[0] if len(shapes) == 1 else ["tuple", *shapes]
        parts = unpack(shape, pick_rows(payload, mask), int(mask.sum()))
        named = [{name: list(part) if len(shapes) > 1 else part} if shapes else name for part in parts]
        held[tag] = iter(parts if shapes and not name else named)
    return [next(held[tag]) for tag in value[0].tolist()]


def dict_of(pairs: list[Any]) -> Any:
    """The pairs themselves, if two keys would read the same."""
    keyed = {key if isinstance(key, str) else json.dumps(key, ensure_ascii=False): value for key, value in pairs}
    return keyed if len(keyed) == len(pairs) else pairs


def has_data(shape: Any) -> bool:
    """Whether a value of this shape holds any tensor."""
    if shape[0] in ("tuple", "record"):
        return any(map(has_data, shape[1:] if shape[0] == "tuple" else dict(shape[2:]).values()))
    return bool(shape != "unit")


def unpack(result: Any, value: Any, count: int) -> list[Any]:
    """The Python value of each of the `count` rows of a method's result."""
    match result:
        case "int" | "number" | "bool":
            return list(value.tolist())
        case ["int", _, _, high]:
            return [v % 2**64 if high >= 2**63 else v for v in value.tolist()]
        case "truth":
            return [v > 0 if abs(v) == 1 else v + 0.0 for v in value.tolist()]
        case "complex":
            return list(map(complex, value[0].tolist(), value[1].tolist()))
        case "char":
            return list(text_of(value.tolist()))
        case "bytes":
            rows = zip(value.items.tolist(), value.length.tolist(), strict=True)
            return [bytes(row[:n]).decode(errors="backslashreplace") for row, n in rows]
        case "text":
            return [text_of(row[:n]) for row, n in zip(value.items.tolist(), value.length.tolist(), strict=True)]
        case "vector" | ["tensor", _]:
            return list(value.detach().clone())
        case "unit":
            return [None] * count
        case ["tuple", *shapes]:
            parts = [unpack(s, value[i] if has_data(s) else None, count) for i, s in enumerate(shapes)]
            return [tuple(part[row] for part in parts) for row in range(count)]
        case ["record", _, *fields]:
            named = {field: unpack(s, value[field] if has_data(s) else None, count) for field, s in fields}
            return [{field: part[row] for field, part in named.items()} for row in range(count)]
        case ["variant", *cases]:
            return unpack_variants(cases, value)
        case ["list", item] | ["array", _, item]:
            return unpack_lists(item, value, count)
        case ["dict", item]:
            return list(map(dict_of, unpack_lists(item, value, count)))
    raise ValueError(f"unknown shape {result!r}")
