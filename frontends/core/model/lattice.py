"""The least type that holds the values of two others."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from itertools import zip_longest

from sutra.dialects import vsa
from sutra.frontends.core.model.type_rules import TypeRules
from sutra.frontends.core.model.types import NEVER, NUMBER, TRUTH, Heap, Items, Leaf, List, Tuple, Type, Variant


class Mismatch(Exception):
    """No type holds both `a` and `b`."""

    def __init__(self, a: Type, b: Type) -> None:
        self.a, self.b = a, b


def join(a: Type, b: Type, language: TypeRules | None) -> Type:
    """With no language, only joins that change no value: empty lists, more constructors, unknown lengths."""
    if a == b or b == NEVER:
        return a
    if a == NEVER:
        return b
    try:
        return _join_alike(a, b, language)
    except Mismatch:
        if language is None or (joined := language.join(a, b)) is None:
            raise
        return joined


def element_type(type_: Items | List, language: TypeRules | None) -> Type:
    """The join of a list's items. Raises `Mismatch` if they have none."""
    return reduce(lambda a, b: join(a, b, language), type_.parts, NEVER)


def _join_alike(a: Type, b: Type, language: TypeRules | None) -> Type:
    if isinstance(a, Heap) and isinstance(b, Heap):
        return a.with_parts([join(x, y, language) for x, y in zip_longest(a.items, b.items, fillvalue=NEVER)])
    if isinstance(a, Tuple) and len(a.items) == len(b.parts) and a == b.with_parts(a.items):
        return a.with_parts([join(x, y, language) for x, y in zip(a.items, b.parts, strict=True)])
    if isinstance(a, Items | List) and isinstance(b, Items | List):
        return List(join(element_type(a, language), element_type(b, language), language))
    if isinstance(a, Variant) and isinstance(b, Variant):
        payloads: dict[object, Type] = dict(zip(a.cases, a.payloads, strict=True))
        for case, payload in zip(b.cases, b.payloads, strict=True):
            payloads[case] = join(payloads.get(case, NEVER), payload, language)
        cases = sorted({*a.cases, *b.cases}, key=lambda case: case.tag)
        if len(cases) == len({case.tag for case in cases}) == len({case.name for case in cases}):
            return replace(a, cases=tuple(cases)).with_parts([payloads[case] for case in cases])
    if isinstance(a, Leaf) and isinstance(b, Leaf) and language and not a.name and not b.name:
        if {a.ir, b.ir} == {vsa.BOOL, vsa.TRUTH}:
            return TRUTH
        if {a.ir, b.ir} == {vsa.INT, vsa.NUMBER} and language.widens_ints:
            return NUMBER
    raise Mismatch(a, b)


def without_lengths(type_: Type) -> Type:
    """`type_` with each list of known length made a `List`, where its items allow it."""
    type_ = type_.with_parts([without_lengths(part) for part in type_.parts])
    if isinstance(type_, Items) and not type_.cells:
        try:
            return List(element_type(type_, None))
        except Mismatch:
            pass  # a mixed list keeps each item's own type
    return type_
