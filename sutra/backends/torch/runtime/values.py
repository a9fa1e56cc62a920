"""Checking and finishing Python values, by shape. It needs no torch, so the native back end uses it too."""

from __future__ import annotations

import json
import numbers
import reprlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sutra.backends.torch.runtime.links import Link, linked, unlinked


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


def payload_of(case: Sequence[Any]) -> Any:
    """The shape of what a variant's case holds."""
    return case[2] if len(case) == 3 else ["tuple", *case[2:]]


def checked_cases(cases: Sequence[Any], values: Sequence[Any]) -> list[tuple[int, Any]]:
    """The tag and the payload of each variant."""
    tags, sizes = {case[0]: case[1] for case in cases}, {case[0]: len(case) - 2 for case in cases}

    def is_case(value: Any) -> bool:
        if isinstance(value, str):
            return sizes.get(value) == 0
        return isinstance(value, Mapping) and len(value) == 1 and sizes.get(next(iter(value)), 0) > 0

    forms = " or ".join(f'{{"{name}": ...}}' if size else f'"{name}"' for name, size in sizes.items())
    pairs = [(v, ()) if isinstance(v, str) else next(iter(v.items())) for v in expect(values, forms, is_case)]
    return [(tags[name], payload) for name, payload in pairs]


def checked(param: Any, values: Sequence[Any]) -> Sequence[Any]:
    """`values` as a program holds them, or a ValueError. The parts of lists and tuples are left to the caller."""
    types = set(map(type, values))  # Values of the very type need no look at each.
    match param:
        case "int":
            return checked(["int", "64 bits", -(2**63), 2**63 - 1], values)
        case ["int", name, low, high]:
            values = values if types <= {int} else expect(values, "an int", lambda v: type(v) is int)
            if len(values) and not low <= min(values) <= max(values) <= high:
                expect(values, f"an int that fits {name} ({low} to {high})", lambda v: low <= v <= high)
            return values if high < 2**63 else [v - 2**64 if v >= 2**63 else v for v in values]
        case "number":
            fit = types <= {float} or (types <= {int} and max(map(abs, values)) < 2**1023)
            return list(map(float, values if fit else expect(values, "a number", is_number)))
        case "truth":
            values = expect(values, "true, false or a number", lambda v: isinstance(v, bool) or is_number(v))
            return [-1.0 if v is False else float(v) for v in values]
        case "bool" if not types <= {bool}:
            what = "a bool: true, false, 1 or -1"
            return [
                v > 0 for v in expect(values, what, lambda v: isinstance(v, bool) or (is_number(v) and v in (1, -1)))
            ]
        case "complex":
            values = [complex(*v) if is_sequence(v) and len(v) == 2 and all(map(is_number, v)) else v for v in values]
            return list(
                map(complex, expect(values, "a complex number", lambda v: isinstance(v, complex) or is_number(v)))
            )
        case "char":
            return [ord(v) for v in expect(values, "one character", lambda v: isinstance(v, str) and len(v) == 1)]
        case "bytes":
            texts = checked("text", values)
            return [v if v.isascii() else v.encode(errors="surrogateescape").decode("latin-1") for v in texts]
        case "text" if not types <= {str}:
            return expect(values, "text", lambda v: isinstance(v, str))
        case "unit":
            return expect(values, "null", lambda v: v is None or (is_sequence(v) and not len(v)))
        case ["tuple", *shapes]:
            return expect(values, f"a tuple of {len(shapes)}", lambda v: is_sequence(v) and len(v) == len(shapes))
        case ["record", "%linked", *fields]:
            return [unlinked(fields, value, checked) for value in values]
        case ["record", name, *fields]:
            what, names = f"a record {name} with the fields {', '.join(dict(fields))}", dict(fields).keys()
            return expect(values, what, lambda v: isinstance(v, Mapping) and v.keys() == names)
        case ["variant", *cases]:
            return checked_cases(cases, values)
        case ["list", _] if not types <= {list}:
            return expect(values, "a list", is_sequence)
        case ["array", count, _]:
            return expect(values, f"a list of {count}", lambda v: is_sequence(v) and len(v) == count)
    return values


def text_of(points: Sequence[int]) -> str:
    return "".join(chr(p) if 0 <= p < 0xD800 or 0xE000 <= p < 0x110000 else "\ufffd" for p in points)


def plain(result: Any, values: list[Any]) -> list[Any]:
    """The Python values for the scalars, the lists of bytes or the records that a program gave."""
    match result:
        case ["record", "%linked", *_]:
            return list(map(linked, values))
        case ["int", name, _, _] if name.startswith("link "):
            return [Link(name, v) for v in values]
        case ["int", _, _, high] if high >= 2**63:
            return [v % 2**64 for v in values]
        case "truth":
            return [v > 0 if abs(v) == 1 else v + 0.0 for v in values]
        case "char":
            return list(text_of(values))
        case "bytes":
            return [bytes(row).decode(errors="backslashreplace") for row in values]
    return values


def named_case(case: Sequence[Any], payload: Any) -> Any:
    """A variant as Python sees it. A case with no name is its payload alone."""
    name, _, *shapes = case
    if not shapes:
        return name
    return {name: list(payload) if len(shapes) > 1 else payload} if name else payload


def dict_of(pairs: list[Any]) -> Any:
    """The pairs themselves, if two keys would read the same, or one has no JSON."""
    try:
        keyed = {key if isinstance(key, str) else json.dumps(key, ensure_ascii=False): value for key, value in pairs}
    except TypeError:
        return pairs
    return keyed if len(keyed) == len(pairs) else pairs
