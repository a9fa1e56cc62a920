"""Derived instances, written out as Haskell."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.haskell.model import Binding

CLASSES = ("Eq", "Ord", "Show", "Enum", "Bounded")


def _variables(binding: Binding, letter: str) -> list[str]:
    assert binding.constructor
    return [f"{letter}{position}" for position in range(len(binding.constructor.payload))]


def _pattern(index: int, binding: Binding, letter: str) -> str:
    return f"({' '.join([f'C{index}', *_variables(binding, letter)])})"


def _quoted(text: str) -> str:
    return '"' + "".join(f"\\{ord(character)}" for character in text) + '"'


def _shown(binding: Binding, is_infix: bool) -> str:
    names, level = _variables(binding, "a"), binding.fixity[0]
    is_symbol = binding.name.startswith(":")
    if is_infix:
        middle = _quoted(f" {binding.name} " if is_symbol else f" `{binding.name}` ")
        return f'brackets_ (d > {level}) (showsPrec {level + 1} a0 {middle} ++ showsPrec {level + 1} a1 "")'
    parts = [_quoted(f"({binding.name})" if is_symbol else binding.name)]
    for position, name in enumerate(names):
        if binding.fields:
            parts += [_quoted(f"{', ' if position else ' {'}{binding.fields[position]} = "), f"show {name}"]
        else:
            parts += ['" "', f'showsPrec 11 {name} ""']
    if binding.fields:
        parts.append('"}"')
    text = " ++ ".join(parts)
    return f"brackets_ (d > 10) ({text})" if names else text


def methods(class_: str, constructors: Sequence[Binding], infix: Sequence[bool]) -> str:
    """The equations of an instance. The constructors are called `C0`, `C1`..., so that no name can clash."""
    lines, last = [], len(constructors) - 1
    for i, binding in enumerate(constructors):
        a, b = _pattern(i, binding, "a"), _pattern(i, binding, "b")
        pairs = list(zip(_variables(binding, "a"), _variables(binding, "b"), strict=True))
        if class_ == "Eq" and pairs:
            lines.append(f"{a} == {b} = {' && '.join(f'{x} == {y}' for x, y in pairs)}")
        elif class_ == "Ord" and pairs:
            steps = "".join(f"case compare {x} {y} of {{ LT -> LT; GT -> GT; EQ -> " for x, y in pairs)
            lines.append(f"compare {a} {b} = {steps}EQ{' }' * len(pairs)}")
            steps = "".join(f"case compare {x} {y} of {{ LT -> True; GT -> False; EQ -> " for x, y in pairs[:-1])
            lines.append(f"{a} < {b} = {steps}{' < '.join(pairs[-1])}{' }' * len(pairs[:-1])}")
        elif class_ == "Show":
            lines.append(f"showsPrec d {a} s = {_shown(binding, infix[i])} ++ s")
        elif class_ == "Enum":
            lines.append(f"toEnum {i} = C{i}")
    first, final = (len(_variables(constructors[i], "a")) for i in (0, last))
    lines += {
        "Eq": ["a == b = tag_ a == tag_ b"],
        "Ord": [  # as GHC derives them, which shows with a NaN
            "compare a b = compare (tag_ a) (tag_ b)",
            "a < b = tag_ a < tag_ b",
            "a > b = b < a",
            "a <= b = not (b < a)",
            "a >= b = not (a < b)",
        ],
        "Enum": [
            'toEnum _ = error "toEnum: bad argument"',
            "fromEnum a = tag_ a",
            f"enumFrom a = enumFromTo a C{last}",
            f"enumFromThen a b = enumFromThenTo a b (if tag_ b >= tag_ a then C{last} else C0)",
        ],
        "Bounded": [f"minBound = C0{' minBound' * first}", f"maxBound = C{last}{' maxBound' * final}"],
    }.get(class_, [])
    return "\n".join(lines) + "\n"
