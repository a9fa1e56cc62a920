"""Python values to and from flat columns, by shape (see `sutra.base.signature`). Each step takes a whole column."""

from __future__ import annotations

import itertools
from array import array
from collections.abc import Iterator, Sequence
from typing import Any

from xdsl.ir import Attribute

from sutra.backends.native.memory import TYPECODES, Flat, Lists, code_points, text_of
from sutra.backends.torch.runtime.values import checked, dict_of, named_case, payload_of, plain
from sutra.base.signature import Shape
from sutra.dialects import vsa

_TYPECODES = {"int": "q", "char": "q", "number": "d", "truth": "d", "bool": "b"}


def flatten(shape: Shape, values: Sequence[Any]) -> list[Flat]:
    """The flat values of one argument, with a row for each of `values`. A wrong value is a ValueError."""
    values = checked(shape, values)
    match shape:
        case "unit":
            return []
        case "complex":
            return [array("d", [value.real for value in values]), array("d", [value.imag for value in values])]
        case "text" | "bytes":
            return [Lists(list(map(len, values)), code_points("".join(values)))]
        case ["tuple", *parts]:
            return [flat for n, part in enumerate(parts) for flat in flatten(part, [value[n] for value in values])]
        case ["record", _, *fields]:
            return [flat for name, part in fields for flat in flatten(part, [value[name] for value in values])]
        case ["variant", *cases]:
            columns: list[Flat] = [array("q", [tag for tag, _ in values])]
            for case in cases:
                filler = _any_value(payload_of(case))
                columns += flatten(payload_of(case), [held if tag == case[1] else filler for tag, held in values])
            return columns
        case ["list", item] | ["array", _, item]:
            lengths, rows = list(map(len, values)), [v.tolist() if hasattr(v, "tolist") else v for v in values]
            items = flatten(item, rows[0] if len(rows) == 1 else list(itertools.chain.from_iterable(rows)))
            return [Lists(lengths, column) for column in items or [array("q", [0]) * sum(lengths)]]
    return [array(_TYPECODES[shape if isinstance(shape, str) else shape[0]], values)]


def _any_value(shape: Shape) -> Any:
    """A Python value of the shape, for the cases that a variant does not hold."""
    match shape:
        case ["int", _, low, _]:
            return low
        case ["tuple", *parts]:
            return tuple(map(_any_value, parts))
        case ["record", _, *fields]:
            return {name: _any_value(part) for name, part in fields}
        case ["variant", first, *_]:
            return {first[0]: _any_value(payload_of(first))} if first[2:] else first[0]
        case ["list", _]:
            return []
        case ["array", count, item]:
            return [_any_value(item)] * count
    return None if shape == "unit" else " " if shape in ("text", "bytes", "char") else 1


def literals(type_: Attribute, values: Sequence[Any]) -> Flat:
    """The values of `vsa.constant`s."""
    if type_ in TYPECODES:
        return array(TYPECODES[type_], values)
    items = [item for value in values for item in (map(ord, value) if isinstance(value, str) else value)]
    return Lists(list(map(len, values)), literals(vsa.element_of(type_), items))


def _cut(whole: Any, lengths: Sequence[int]) -> list[Any]:
    if len(lengths) == 1:
        return [whole]
    return [whole[start:stop] for start, stop in itertools.pairwise(itertools.accumulate(lengths, initial=0))]


def _pick(flat: Flat, rows: Sequence[int]) -> Flat:
    if not isinstance(flat, Lists):
        return array(flat.typecode, [flat[row] for row in rows])
    starts = list(itertools.accumulate(flat.lengths, initial=0))
    items = [place for row in rows for place in range(starts[row], starts[row + 1])]
    return Lists([flat.lengths[row] for row in rows], _pick(flat.items, items))


def _width(shape: Shape) -> int:
    """How many flat values the shape has."""
    match shape:
        case ["tuple", *parts]:
            return sum(map(_width, parts))
        case ["record", _, *fields]:
            return sum(_width(part) for _, part in fields)
        case ["variant", *cases]:
            return 1 + sum(_width(payload_of(case)) for case in cases)
        case ["list" | "array" | "dict", *_, item]:
            return max(1, _width(item))
    return 0 if shape == "unit" else 2 if shape == "complex" else 1


def assemble(shape: Shape, flats: Iterator[Any], count: int) -> list[Any]:
    """The Python value of each of `count` rows, made of the next flat values."""
    match shape:
        case "unit":
            return [None] * count
        case "complex":
            return list(map(complex, next(flats), next(flats)))
        case "bool":
            return list(map(bool, next(flats)))
        case "text":
            lengths, points = next(flats)
            return _cut(text_of(points), lengths)
        case "bytes":
            lengths, points = next(flats)
            return plain(shape, _cut(points.tolist(), lengths))
        case ["tuple", *parts]:
            return list(zip(*(assemble(part, flats, count) for part in parts), strict=True)) if parts else [()] * count
        case ["record", _, *fields]:
            rows = assemble(["tuple", *(part for _, part in fields)], flats, count)
            names = [name for name, _ in fields]
            return plain(shape, [dict(zip(names, row, strict=True)) for row in rows])
        case ["variant", *cases]:
            return _assemble_variants(cases, flats)
        case ["list" | "array" | "dict" as kind, *_, item]:
            columns = list(itertools.islice(flats, _width(shape)))
            lengths = columns[0].lengths
            lists = _cut(assemble(item, (column.items for column in columns), sum(lengths)), lengths)
            return list(map(dict_of, lists)) if kind == "dict" else lists
    return plain(shape, next(flats).tolist())


def _assemble_variants(cases: Sequence[Any], flats: Iterator[Any]) -> list[Any]:
    """A case's flat values are arbitrary in the rows that hold another, so those are left out first."""
    tags, held = next(flats), {}
    for case in cases:
        rows, shape = [row for row, tag in enumerate(tags) if tag == case[1]], payload_of(case)
        columns = list(itertools.islice(flats, _width(shape)))
        columns = columns if len(rows) == len(tags) else [_pick(column, rows) for column in columns]
        held[case[1]] = iter([named_case(case, part) for part in assemble(shape, iter(columns), len(rows))])
    return [next(held[tag]) for tag in tags]
