"""Values as text: `str`, `repr`, and formats, whose specifications are taken apart at compile time."""

from __future__ import annotations

import re
import string
from collections.abc import Sequence
from functools import reduce

from sutra.frontends.python.semantics import calls, errors, numbers, values
from sutra.frontends.python.semantics.values import LIST, NUMBERS, each, family
from sutra.plugin import Context, Value, lists, text
from sutra.plugin.dynamic import kinds
from sutra.plugin.integers import choose
from sutra.plugin.types import Items

WIDTH = "\0"
"""In a specification, a width that is computed at run time."""
_SPECIFICATION = re.compile(
    rf"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?(?P<prefix>#)?(?P<zero>0)?(?P<width>\d+|{WIDTH})?"
    r"(?P<group>[,_])?(?:\.(?P<precision>\d+))?(?P<type>[bdefosxX%])?",
    re.DOTALL,
)
_PERCENT = re.compile(r"%(?P<flags>[-+0 ]*)(?P<width>\d*)(?P<precision>\.\d+)?(?P<type>.?)", re.DOTALL)


def concatenated(context: Context, *texts: Value) -> Value:
    return reduce(lambda a, b: lists.concat(context, a, b), texts) if texts else context.literal("")


def representation(context: Context, value: Value) -> Value:
    """`repr(value)`"""

    def show(one: Value) -> Value:
        match family(one):
            case "int":
                return text.of_int(context, one)
            case "bool":
                return choose(context, one, context.literal("True"), context.literal("False"))
            case "atom":
                return kinds.each_atom(
                    context, one, lambda name: context.literal("None" if name == kinds.NIL else name)
                )
            case "float" | "text" if one.constant is not None:
                return context.literal(repr(one.constant))
        with values.inside(context, "writing out", one):
            found = calls.special(context, one, "__repr__")
        return found or values.refuse(context, f"the text of a {values.class_of(context, one).name} with no '__repr__'")

    return each(context, value, show)


def as_text(context: Context, value: Value) -> Value:
    """`str(value)`"""

    def show(one: Value) -> Value:
        return one if family(one) == "text" else calls.special(context, one, "__str__") or representation(context, one)

    return each(context, value, show)


def formatted(context: Context, value: Value, specification: str, width: Value | None = None) -> Value:
    """`format(value, specification)`"""
    if not (found := _SPECIFICATION.fullmatch(specification)) or (found["width"] == WIDTH) != (width is not None):
        raise context.unsupported(f"the format '{specification.replace(WIDTH, '{…}')}'")

    def show(one: Value) -> Value:
        if width is None and (own := calls.special(context, one, "__format__", context.literal(specification))):
            return own
        if not specification:
            return as_text(context, one)
        if family(one) not in (*NUMBERS, "text"):
            errors.wrong_type(context, one, "a number or a str to format")
        is_text = family(one) == "text"
        sign, body = _of_text(context, one, found) if is_text else _of_number(context, one, found)
        fill = found["fill"] or ("0" if found["zero"] else " ")
        align = found["align"] or ("<" if is_text else "=" if found["zero"] else ">")
        if found["group"] and (fill, align) == ("0", "="):
            values.refuse(context, "padding a number with zeros and grouping its digits")
        if not found["width"]:
            return concatenated(context, sign, body)
        size = numbers.integer(context, width) if width else context.literal(int(found["width"]))
        context.fail_if(context.compare("lt", size, 0), "a negative width in a format is not supported")
        return calls.prelude(context, "_padded", sign, body, size, context.literal(fill), context.literal(align))

    return each(context, value, show)


def _of_text(context: Context, value: Value, found: re.Match[str]) -> tuple[Value, Value]:
    if found["type"] not in (None, "s") or found["sign"] or found["prefix"] or found["group"] or found["align"] == "=":
        errors.fault(context, "ValueError: this format is not for a str")
    if found["precision"]:
        value = lists.slice_of(context, value, context.literal(0), context.literal(int(found["precision"])))
    return context.literal(""), value


def _of_number(context: Context, value: Value, found: re.Match[str]) -> tuple[Value, Value]:
    """Its sign with any prefix, and its digits."""
    kind = found["type"] or ("" if family(value) == "float" else "d")
    is_whole = kind in ("b", "d", "o", "x", "X")
    if kind == "s" or (is_whole and (family(value) == "float" or found["precision"])):
        errors.fault(context, f"ValueError: this format is not for a value of type '{family(value)}'")
    if (not kind and found["precision"]) or (found["prefix"] and not is_whole):
        values.refuse(context, f"the format '{found[0]}'", "end it with 'f' or 'e'")
    if found["group"] and kind not in ("d", "f", "%", ""):
        values.refuse(context, f"grouping the digits of the format '{kind}'")
    number = numbers.integer(context, value) if is_whole else numbers.real(context, value)
    details = (kind, int(found["precision"] or 6), found["group"] or "", (found["sign"] or "").strip("-"))
    sign, digits = calls.prelude(context, "_sign_and_digits", number, *map(context.literal, details)).parts
    if found["prefix"] and kind != "d":
        sign = concatenated(context, sign, context.literal(f"0{kind}"))
    return sign, digits


def _known(context: Context, template: Value) -> str:
    if not isinstance(template.constant, str):
        values.refuse(context, "a format that is not known at compile time")
    return template.constant


def format_value(context: Context, value: Value, specification: Value) -> Value:
    return formatted(context, value, _known(context, specification))


def converted(context: Context, value: Value, conversion: str | None) -> Value:
    """After `!r` or `!s`."""
    if conversion not in (None, "r", "s"):
        raise context.unsupported(f"the conversion '!{conversion}'")
    return value if conversion is None else (as_text if conversion == "s" else representation)(context, value)


def _argument(context: Context, arguments: Sequence[Value], number: int) -> Value:
    if number >= len(arguments):
        errors.fault(context, "the format needs more arguments than it is given")
    return arguments[number]


def _fixed(context: Context, arguments: Value) -> list[Value]:
    if not isinstance((given := values.items_in(context, arguments)).type, Items):
        values.refuse(context, "a format whose number of arguments is known only at run time")
    return given.parts


def braces(context: Context, template: Value, arguments: Value) -> Value:
    """`template.format(*arguments)`"""
    pieces, given, used = [], _fixed(context, arguments), 0
    try:
        fields = list(string.Formatter().parse(_known(context, template)))
    except ValueError as error:
        errors.fault(context, f"ValueError: {error}")
    for literal, name, specification, conversion in fields:
        pieces.append(context.literal(literal))
        if name is None:
            continue
        if not re.fullmatch("[0-9]*", name):
            values.refuse(context, f"the field '{{{name}}}' in 'format'", "write an f-string")
        value, used = _argument(context, given, int(name or used)), used + 1
        pieces.append(formatted(context, converted(context, value, conversion), specification or ""))
    return concatenated(context, *pieces)


def percent(context: Context, template: Value, arguments: Value) -> Value:
    """`template % arguments`"""

    def fill_in(one: Value) -> Value:
        written, given = _known(context, template), _fixed(context, one) if family(one) == "tuple" else [one]
        pieces, done, used = [], 0, 0
        for found in _PERCENT.finditer(written):
            pieces.append(context.literal(written[done : found.start()] + "%" * (found[0] == "%%")))
            done = found.end()
            if found[0] != "%%":
                pieces.append(_percent_field(context, found, _argument(context, given, used)))
                used += 1
        if used < len(given) and family(one) not in (LIST, values.DICT):
            errors.fault(context, "TypeError: not all arguments converted during string formatting")
        return concatenated(context, *pieces, context.literal(written[done:]))

    return each(context, arguments, fill_in)


def _percent_field(context: Context, found: re.Match[str], value: Value) -> Value:
    kind, flags, precision = found["type"].replace("i", "d"), found["flags"], found["precision"] or ""
    if kind in ("s", "r"):
        align = "<" if "-" in flags else ">"
        return formatted(context, converted(context, value, kind), f"{align}{found['width']}{precision}")
    if kind not in ("d", "e", "f", "o", "x", "X") or (precision and kind not in "ef"):
        values.refuse(context, f"the format '{found[0]}'")
    if kind == "d":
        value = numbers.to_integer(context, context.literal("trunc"), value)
    sign = "+" if "+" in flags else " " if " " in flags else ""
    start = f"<{sign}" if "-" in flags else f"{sign}0" if "0" in flags else sign
    return formatted(context, value, f"{start}{found['width']}{precision}{kind}")
