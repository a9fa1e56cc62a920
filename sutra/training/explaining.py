"""An entry's named values for one input. The reference interpreter computes them, with the build's weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import torch

from sutra.backends.interpreter import Evaluator, host
from sutra.backends.interpreter.backend import with_tensors
from sutra.backends.torch.runtime import printing
from sutra.base import layout
from sutra.base.diagnostics import Location, RunError, printable
from sutra.base.signature import Shape
from sutra.driver.executable import Executable
from sutra.driver.uncertain import best_outcomes, is_uncertain
from sutra.driver.unit import IR_LANGUAGE
from sutra.frontends.core.translate.instrumentation import Instrumented
from sutra.frontends.registry import frontend_for
from sutra.training.classes import known_classes
from sutra.training.one_world import Event, OneWorld
from sutra.training.results import kind_of

_SHOWN = 3
_LONGEST = 100


@dataclass
class Named:
    name: str
    shape: Shape
    value: Any
    times: int = 1
    """How often it was set. `value` is the last."""
    probability: float | None = None
    """Of a draw's outcome, given the draws before it."""


def explain(built: Executable, entry: str, arguments: Sequence[Any], result: Any) -> list[Named]:
    """What `--explain` shows of a call that gave `result`."""
    return named_values(built, entry, arguments) + labelled_result(built, entry, result)


def explanation(built: Executable, entry: str, arguments: Sequence[Any], result: Any) -> list[str]:
    """The lines that `--explain` prints."""
    return [*lines(built, explain(built, entry, arguments, result)), built.format(entry, result)]


def named_values(built: Executable, entry: str, arguments: Sequence[Any]) -> list[Named]:
    """In the order in which they were first set. Those of a branch that was not taken are missing.

    Those of an uncertain entry are from its most probable world, whose draws and result follow them.
    """
    if built.unit.language == IR_LANGUAGE:
        raise RunError("--explain needs a source file, or a build of one", Location(built.unit.source.name))
    watching = Instrumented(frontend_for(built.unit.language), entry)
    shapes = [shape for _, shape in built.signatures[entry].params]
    unit = replace(built.unit, options=built.unit.options | {"dtype": "float32"})  # the interpreter has no other
    module = unit.to_ir(lambda _: None, entry=entry, entry_shapes=shapes, entry_only=True, frontend=watching)
    found: dict[str, Named] = {}
    flat: dict[str, Any] = {}

    def note(symbol: str, value: Any) -> None:
        flat[symbol] = value
        if watch := watching.watches.get(symbol):
            whole = with_tensors(host.from_flat(watch.shape, (flat[leaf] for leaf in watch.symbols)))
            times = found[watch.name].times + 1 if watch.name in found else 1
            found[watch.name] = Named(watch.name, watch.shape, whole, times)

    best = best_outcomes(built.function(entry), arguments) if is_uncertain(built, entry) else None
    events: list[Event] = []
    machine = partial(OneWorld, build=built, planned=best or [], on_define=note, events=events)
    with built.unit.excerpts():
        result = Evaluator(module, built.substrate, machine, built.weights()).call(entry, *arguments)
    values = list(found.values())
    values += [Named(event.name, event.shape, with_tensors(event.value), 1, event.probability) for event in events]
    if best is not None and result is not None:
        values.append(Named("best case", built.signatures[entry].result, with_tensors(result)))
    return values


def labelled_result(built: Executable, entry: str, result: Any) -> list[Named]:
    """The result as one more named value, if it is scores that have labels."""
    named = Named(f"{entry}(...)", built.signatures[entry].result, result)
    return [named] if kind_of(named.shape) == "scores" and "scores" in describe(built, named) else []


def describe(built: Executable, named: Named) -> dict[str, Any]:
    """Plain data: a vector's nearest strings, scores by their labels, and any other value as it is."""
    described: dict[str, Any] = {"name": named.name, "times": named.times}
    if named.probability is not None:
        described["probability"] = named.probability
    value = printing.reported(named.shape, named.value)
    if named.shape == "vector" and isinstance(value, torch.Tensor):
        book, vector = built.codebook, value.double().numpy()
        length = float(np.linalg.norm(vector))
        cosines = book.vectors @ vector[: -layout.SYNTHETIC] / (length or 1) if book.strings else []
        return described | {"norm": length, "nearest": dict(_ranked(book.strings, cosines)[:_SHOWN])}
    if kind_of(named.shape) == "scores" and (classes := known_classes(built, (), len(value))):
        return described | {"scores": dict(_ranked(classes, [-1.0 if v is False else v for v in value]))}
    return described | {"value": printing.to_json(value)}


def lines(built: Executable, values: Sequence[Named]) -> list[str]:
    width = max((len(named.name) for named in values), default=0)

    def line(named: Named) -> str:
        shown = f"{named.name:{width}} = {printable(_text(built, named))}"
        if named.probability is not None:
            return f"{shown}  (probability {named.probability:.3g})"
        return f"{shown}  (last of {named.times:,})" if named.times > 1 else shown

    return [line(named) for named in values]


def _text(built: Executable, named: Named) -> str:
    match describe(built, named):
        case {"nearest": nearest, "norm": norm}:
            near = ", ".join(f'"{_cut(text)}" {cosine:.3f}' for text, cosine in nearest.items())
            return f"a vector near {near}" if near and norm else f"a vector of length {norm:.4g}"
        case {"scores": scores}:
            best = ", ".join(f"{label} {score:.4g}" for label, score in list(scores.items())[:_SHOWN])
            return best + (f", and {len(scores) - _SHOWN:,} lower" if len(scores) > _SHOWN else "")
        case {"value": float(number)} if number or named.shape != "truth":
            return f"{number:.6g}"
    if isinstance(named.value, torch.Tensor) and named.value.ndim > 1:
        return f"a tensor of {' × '.join(map(str, named.value.shape))}"
    return _cut(printing.show(built.nearest, named.shape, named.value, True))


def _ranked(names: Sequence[str], scores: Any) -> list[tuple[str, float]]:
    return sorted(zip(names, map(float, scores), strict=True), key=lambda pair: -pair[1])


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 3]}..."
