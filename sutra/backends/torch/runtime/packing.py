"""Python values to and from the tensors of a batch, by shape."""

from __future__ import annotations

import itertools
import math
import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch import Tensor

from sutra.backends.torch.runtime.arguments import as_tensor, as_vector
from sutra.backends.torch.runtime.ragged import Ragged, each, places_of
from sutra.backends.torch.runtime.values import (
    checked,
    dict_of,
    expect,
    is_number,
    is_sequence,
    named_case,
    payload_of,
    plain,
    text_of,
)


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


def pack_lists(program: Any, item: Any, values: Sequence[Any]) -> Any:
    items = pack(program, item, [entry for value in values for entry in value])
    length = torch.tensor([len(value) for value in values], dtype=torch.int64, device=program._like.device)
    mask = torch.arange(max([1, *map(len, values)]), device=length.device) < length[:, None]
    if not leaves_of(items):
        return Ragged(torch.zeros_like(mask, dtype=torch.int64), length)
    return over(lambda leaf: Ragged(leaf, length), place_rows(items, mask))


def pack_variants(program: Any, cases: Sequence[Any], pairs: Sequence[tuple[int, Any]]) -> tuple[Any, ...]:
    tags = pack(program, "int", [tag for tag, _ in pairs])
    held = [pack(program, payload_of(case), [part for tag, part in pairs if tag == case[1]]) for case in cases]
    return tags, *(place_rows(payload, tags == case[1]) for payload, case in zip(held, cases, strict=True))


def pack(program: Any, param: Any, values: Sequence[Any]) -> Any:
    """One argument of a method, with a row for each of `values`. A wrong value is a ValueError."""
    values, device = checked(param, values), program._like.device
    match param:
        case "int" | ["int", *_] | "char":
            return torch.tensor(values, dtype=torch.int64, device=device)
        case "number" | "truth":
            return torch.tensor(values, dtype=torch.float64, device=device)
        case "bool":
            return torch.tensor(values, dtype=torch.bool, device=device)
        case "complex":
            pairs = torch.tensor([[v.real, v.imag] for v in values], dtype=torch.float64, device=device)
            return pairs.view(-1, 2).unbind(1)
        case "text" | "bytes":
            width = max([1, *map(len, values)])
            encoded = "".join([v.ljust(width, "\0") for v in values]).encode("utf-32", "surrogatepass")
            points = torch.frombuffer(bytearray(encoded), dtype=torch.int32)[1:].long()  # less the byte order mark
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
            return None
        case ["tuple", *shapes]:
            return tuple(pack(program, shape, [v[i] for v in values]) for i, shape in enumerate(shapes))
        case ["record", _, *fields]:
            return {field: pack(program, shape, [v[field] for v in values]) for field, shape in fields}
        case ["variant", *cases]:
            return pack_variants(program, cases, values)
        case ["list", item] | ["array", _, item]:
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
    for case, payload in zip(cases, value[1:], strict=True):
        mask = value[0] == case[1]
        parts = unpack(payload_of(case), pick_rows(payload, mask), int(mask.sum()))
        held[case[1]] = iter([named_case(case, part) for part in parts])
    return [next(held[tag]) for tag in value[0].tolist()]


def has_data(shape: Any) -> bool:
    """Whether a value of this shape holds any tensor."""
    if shape[0] in ("tuple", "record"):
        return any(map(has_data, shape[1:] if shape[0] == "tuple" else dict(shape[2:]).values()))
    return bool(shape != "unit")


def unpack(result: Any, value: Any, count: int) -> list[Any]:
    """The Python value of each of the `count` rows of a method's result."""
    match result:
        case "int" | ["int", *_] | "number" | "bool" | "truth" | "char":
            return plain(result, value.tolist())
        case "complex":
            return list(map(complex, value[0].tolist(), value[1].tolist()))
        case "bytes":
            return plain(result, [row[:n] for row, n in zip(value.items.tolist(), value.length.tolist(), strict=True)])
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
            return plain(result, [{field: part[row] for field, part in named.items()} for row in range(count)])
        case ["variant", *cases]:
            return unpack_variants(cases, value)
        case ["list", item] | ["array", _, item]:
            return unpack_lists(item, value, count)
        case ["dict", item]:
            return list(map(dict_of, unpack_lists(item, value, count)))
    raise ValueError(f"unknown shape {result!r}")
