"""Python values to and from the text of a command line. It needs no torch."""

from __future__ import annotations

import contextlib
import json
import math
import struct
from collections.abc import Callable
from typing import Any


def shortest(number: float) -> float:
    """The double with the fewest digits that rounds to the same float32."""
    for digits in range(1, 10):
        short = float(f"{number:.{digits}g}")
        if abs(short) < 3.4028235677973366e38 and struct.pack("f", short) == struct.pack("f", number):
            return short
    return number


def to_json(value: Any) -> Any:
    """A result as plain data. A complex number is [real, imaginary]."""
    if hasattr(value, "itemsize"):  # a tensor or an array
        if value.itemsize == 8:
            return value.tolist()
        if value.ndim > 1:
            return [to_json(row) for row in value]
        return [shortest(entry) for entry in value.tolist()] if value.ndim else shortest(value.item())
    if isinstance(value, dict):
        return {name: to_json(part) for name, part in value.items()}
    if isinstance(value, complex):
        return [value.real, value.imag]
    return [to_json(part) for part in value] if isinstance(value, list | tuple) else value


def show_number(number: Any) -> str:
    """A whole number has no fraction. Nested lists of numbers print as arrays."""
    if isinstance(number, list):
        return f"[{', '.join(map(show_number, number))}]"
    return repr(number + 0.0).removesuffix(".0")


def reported(result: Any, value: Any) -> Any:
    """A returned full vector that is zero outside the real axis is reported as that number."""
    match result:
        case "vector":
            if not value[:-100].any() and not value[-99:].any():
                return to_json(value[-100])
    return value


def show(nearest: Callable[[Any], Any], result: Any, value: Any, nested: bool = False) -> str:
    """A result as the command line prints it. `nearest` may name a vector, by a text and its cosine."""
    match result:
        case "int" | ["int", *_]:
            return str(value)
        case "number":
            return show_number(value)
        case "bool" | "truth":
            return str(value).lower() if isinstance(value, bool) else show_number(value) if value else "unknown"
        case "complex":
            sign = "-" if math.copysign(1, value.imag + 0.0) < 0 else "+"
            return f"{show_number(value.real)} {sign} {show_number(abs(value.imag))}i"
        case "text" | "bytes" | "char":
            return json.dumps(value, ensure_ascii=False) if nested else str(value)
        case "vector":
            if not isinstance(value, float) and (found := nearest(value)):
                text, cosine = found
                return f"{json.dumps(text, ensure_ascii=False) if nested else text} (cosine {cosine:.3f})"
            return show_number(to_json(value))
        case ["tensor", _]:
            return show_number(to_json(value))
        case "unit":
            return "()" if nested else ""
        case ["tuple", *shapes]:
            return f"({', '.join(show(nearest, s, part, True) for s, part in zip(shapes, value, strict=True))})"
        case ["record", "%linked", *_]:
            return json.dumps(to_json(value), ensure_ascii=False) if not isinstance(value, str) else value
        case ["record", _, *fields]:
            return "{" + ", ".join(f"{name}: {show(nearest, s, value[name], True)}" for name, s in fields) + "}"
        case ["dict", _]:
            return json.dumps(to_json(value), ensure_ascii=False)
        case ["variant", *cases]:
            plain = isinstance(value, str) and (not nested or any(case[0] == value != "" for case in cases))
            if any(not case[0] for case in cases) and not plain:
                data = json.loads(json.dumps(to_json(value)), parse_float=lambda x: json.loads(x.removesuffix(".0")))
                return json.dumps(data, ensure_ascii=False)  # a whole number has no fraction here either
            if isinstance(value, str):
                return value
            name, _, *shapes = next(case for case in cases if case[0] in value)
            parts = zip(shapes, value[name] if len(shapes) > 1 else [value[name]], strict=True)
            return f"{name}({', '.join(show(nearest, s, part, True) for s, part in parts)})"
        case ["list", item] | ["array", _, item]:
            return f"[{', '.join(show(nearest, item, part, True) for part in value)}]"
    raise ValueError(f"unknown shape {result!r}")


def parse_argument(param: Any, word: str) -> Any:
    """The Python value of one word of a command line. A word that does not parse is left for `pack` to refuse."""
    with contextlib.suppress(ValueError, RecursionError):
        match param:
            case "text" | "bytes" | "char":
                return word
            case "vector":
                value = json.loads(word) if word.lstrip().startswith("[") else None
                return value if value and all(type(entry) in (int, float) for entry in value) else word
            case "int" | ["int", *_]:
                return int(word)
            case "number":
                return float(word)
            case "bool" | "truth":
                known = {"true": True, "false": False, "unknown": 0.0}
                return known[word.strip().lower()] if word.strip().lower() in known else float(word)
            case "complex":
                return json.loads(word) if "[" in word else complex(word.replace(" ", "").replace("i", "j"))
            case "unit" | ["tensor" | "tuple" | "record" | "variant" | "list" | "array", *_]:
                return json.loads(word)
    return word
