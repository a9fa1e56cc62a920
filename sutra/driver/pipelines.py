"""Pass pipelines written as text, with our passes and those of the `sutra.passes` entry point group."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from typing import TypeAlias

from xdsl.passes import ModulePass
from xdsl.utils.arg_spec import ArgSpec, ArgSpecConvertible, parse_pipeline
from xdsl.utils.exceptions import ArgSpecParseError
from xdsl.utils.hints import type_repr

from sutra.base.diagnostics import CompileError, did_you_mean
from sutra.base.docstrings import member_docs
from sutra.base.plugins import Registry, is_subclass
from sutra.dialects.verification import first_line
from sutra.passes.lower_plugins import LOWERINGS
from sutra.passes.registry import PASSES

MODULE = "builtin.module"
FUNCTION = "func.func"

KnownPasses: TypeAlias = Mapping[str, Callable[[], type[ModulePass]]]
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_NESTED = re.compile(r"([\w.]+)\s*\((.*)\)", re.DOTALL)


@dataclass(frozen=True)
class Nested:
    """`anchor(steps)`: the steps run on each op of that name in the module."""

    anchor: str
    steps: Sequence[Step]

    def __str__(self) -> str:
        return f"{self.anchor}({','.join(map(str, self.steps))})"


Step: TypeAlias = ModulePass | Nested


def _fault(name: str, value: type[ModulePass]) -> str | None:
    if not is_subclass(value, ModulePass):
        return "it is not a subclass of xdsl's ModulePass"
    return None if getattr(value, "name", None) == name else f"its class must have name = '{name}'"


_PLUGINS: Registry[type[ModulePass]] = Registry("sutra.passes", "pass", _fault, reserved=PASSES)


def available_passes() -> dict[str, Callable[[], type[ModulePass]]]:
    """Every pass by name, lowerings too. A plugin that cannot be used is left out, with a warning."""
    added = [*LOWERINGS.try_all().values(), *_PLUGINS.try_all().values()]
    return {found.name: _constant(found) for found in added} | PASSES


def _constant(found: type[ModulePass]) -> Callable[[], type[ModulePass]]:
    return lambda: found


def runs_on_functions(kind: type[ModulePass]) -> bool:
    """Whether a pass says that it changes only the bodies of functions, so that it may stand in `func.func(...)`."""
    return getattr(kind, "runs_on_functions", False)


def find_pass(name: str, known: KnownPasses) -> type[ModulePass]:
    if name not in known:
        hint = did_you_mean(name, known) or "; --list-passes shows them all"
        raise CompileError(f"unknown pass '{name}'{hint}")
    return known[name]()


def parse_steps(text: str, known: KnownPasses) -> Sequence[Step]:
    """The steps of `builtin.module(a, func.func(b{option=1}))`, or of the bare list."""
    steps = [_step(item, MODULE, known) for item in _items(text)]
    match steps:
        case [Nested(anchor, inner)] if anchor == MODULE:
            return inner
    return steps


def _step(text: str, anchor: str, known: KnownPasses) -> Step:
    if nested := _NESTED.fullmatch(text):
        inner = nested[1]
        if inner not in (MODULE, FUNCTION):
            raise CompileError(f"a pipeline cannot be nested on '{inner}', only on {MODULE} or {FUNCTION}")
        if anchor == FUNCTION:
            raise CompileError(f"'{inner}(...)' cannot stand inside '{FUNCTION}(...)'")
        return Nested(inner, [_step(item, inner, known) for item in _items(nested[2])])
    spec = read_spec(text)
    kind = find_pass(spec.name, known)
    if anchor == FUNCTION and not runs_on_functions(kind):
        remedy = f"it needs the whole module, so put it outside '{FUNCTION}(...)'"
        raise CompileError(f"the pass '{spec.name}' cannot run on a function: {remedy}")
    try:
        return kind.from_spec(spec)
    except ValueError as error:
        raise CompileError(f"bad options for the pass '{spec.name}': {first_line(error)}") from None


def _items(text: str) -> Iterator[str]:
    """The parts between the commas that no bracket or string encloses."""
    depth = start = 0
    for token in re.finditer(rf"{_QUOTED}|[(){{}},]", text):
        if token[0] in ("(", "{"):
            depth += 1
        elif token[0] in (")", "}"):
            depth -= 1
        elif token[0] == "," and depth == 0:
            yield text[start : token.start()].strip()
            start = token.end()
        if depth < 0:
            break
    if depth != 0:
        raise CompileError(f"cannot read the pipeline '{text}': its brackets do not match")
    if last := text[start:].strip():
        yield last


def read_spec(text: str) -> ArgSpec:
    """`name` or `name{option=1 other=2}`, which is how passes and targets are written."""
    tight = re.sub(rf"({_QUOTED})|\s*([,{{}}])\s*", lambda match: match[1] or match[2], text)
    try:
        (spec,) = parse_pipeline(tight)
    except (ArgSpecParseError, ValueError):
        raise CompileError(f"cannot read '{text}': write it as name or name{{option=value option=value}}") from None
    return spec


@dataclass(frozen=True)
class PassOption:
    """One field of a pass or a target, as `name{option=value}` sets it."""

    name: str
    type: str
    default: str | None
    doc: str


def options_of(kind: type[ArgSpecConvertible]) -> list[PassOption]:
    docs = member_docs(kind)
    found = []
    for field in fields(kind):
        if field.init:
            type_ = field.type if isinstance(field.type, str) else type_repr(field.type)
            default = None if field.default in (MISSING, None) else json.dumps(field.default)
            found.append(PassOption(field.name, type_.removesuffix(" | None"), default, docs.get(field.name, "")))
    return found
