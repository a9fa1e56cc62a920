"""The ways to get a `Program`, and to train one. `sutra` exports them."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, Unpack

from sutra.base.diagnostics import CompileError, Diagnostic, Location
from sutra.base.source import SourceFile
from sutra.driver.compiled import Compiled
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit
from sutra.program import Program

if TYPE_CHECKING:
    import torch

    from sutra.backends.base import Backend
    from sutra.base.tables import TableLike
    from sutra.training.calibration import Calibration
    from sutra.training.metrics import Evaluation

PathName: TypeAlias = str | os.PathLike[str]
Encoder: TypeAlias = Callable[[list[str]], Any]
"""A function from texts to an array with a row for each, or a loaded SentenceTransformer."""

_KEPT_WARNINGS = 1000
"""A service may be warned of ever new texts."""


class SutraWarning(UserWarning):
    """A warning about a program or its run. `diagnostic` has the message and the location."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic

    def __str__(self) -> str:
        return self.diagnostic.message


class RunKeywords(TypedDict, total=False):
    device: str | torch.device | None
    torch_compile: bool | None
    trust_remote_code: bool
    accept_changed_encoder: bool
    backend: str | Backend


class CompileKeywords(RunKeywords, total=False):
    embedding: PathName | Encoder | None
    prompt: str
    separator: str | None
    revision: str | None
    dim: int | None
    binding: str
    seed: int
    capacity: int | None
    max_steps: int | None
    max_depth: int
    max_states: int
    optimize: bool
    subtract_mean: bool
    dtype: str | torch.dtype


class Keywords(CompileKeywords, total=False):
    entry: str | None


def compile(path: str | os.PathLike[str], *, language: str | None = None, **keywords: Unpack[Keywords]) -> Program:
    """Compile a file, in the language that its extension names. Raises `CompileError`.

    `entry` is the function that `module.forward` calls (default: `main`, if there is one). The other keywords are
    the command line's options, with `optimize=False` for `-O0` and `torch_compile=True` for `--compile`.
    """
    return _compile(Unit.read(Path(path), {}, language), keywords)


def compile_source(text: str, language: str = "su", *, name: str = "<source>", **keywords: Unpack[Keywords]) -> Program:
    """`compile` for a program in a string. `language` is a file extension; messages call the source `name`."""
    return _compile(Unit(SourceFile(name, text), language), keywords)


def load(folder: PathName, *, embedding: Encoder | None = None, **keywords: Unpack[RunKeywords]) -> Program:
    """The build that `Program.save` or `sutra build` wrote. This runs its `program.py`, as importing it would.

    `embedding` is the function or the loaded model that it was built with.
    """
    from sutra.driver.executable import Executable

    settings, seen = _settings(embedding, **keywords)
    return Program(Executable.load(Path(folder), settings), seen)


def train(
    source: PathName,
    entry: str,
    data: TableLike,
    output: PathName,
    *,
    inputs: str | Sequence[str] = (),
    label: str | None = None,
    epochs: int | None = None,
    batch_size: int | None = None,
    learning_rate: float | None = None,
    validation: float | None = None,
    refit: bool = True,
    shuffle_seed: int | None = None,
    class_weight: str | None = None,
    resume: bool = False,
    force: bool = False,
    **keywords: Unpack[CompileKeywords],
) -> dict[str, Any] | None:
    """`sutra train`. Gives the run's record, as in `training.json`; `load(output)` gives the program.

    Under torchrun, all processes but the first get None.
    """
    from sutra.training import data as tables
    from sutra.training import plan, run

    options, settings, _ = split_keywords(keywords)
    choices = plan.Plan(epochs, batch_size, learning_rate, validation, refit, shuffle_seed, class_weight)
    rows = tables.Data(data, inputs, label)
    return run.train(Path(source), entry, rows, Path(output), choices, options, settings, resume=resume, force=force)


def evaluate(
    program: Program | PathName,
    entry: str,
    data: TableLike,
    *,
    inputs: str | Sequence[str] = (),
    label: str | None = None,
    separator: str | None = None,
    top_k: int | Sequence[int] = (),
    refusal: str | None = None,
    **keywords: Any,
) -> Evaluation:
    """`sutra eval`, of a program, a folder or a source file. The other keywords are `load`'s or `compile`'s."""
    if isinstance(program, Program):
        if keywords:
            raise CompileError(f"{', '.join(keywords)} cannot change a program that is compiled already")
    elif os.path.isdir(program):
        program = load(program, **keywords)
    else:
        program = compile(program, separator=separator, **keywords)
    return program.evaluate(entry, data, inputs=inputs, label=label, separator=separator, top_k=top_k, refusal=refusal)


def calibrate(
    folder: PathName,
    constant: str,
    entry: str,
    data: TableLike,
    *,
    inputs: str | Sequence[str] = (),
    label: str | None = None,
    keep: float | None = None,
    objective: str | None = None,
    plot: PathName | None = None,
    embedding: Encoder | None = None,
    force: bool = False,
    **keywords: Unpack[RunKeywords],
) -> Calibration:
    """`sutra calibrate`. Gives the constant's `value`, with the figures that it reaches on `data`."""
    from sutra.training import calibration
    from sutra.training.data import Data

    if plot is not None:
        from sutra.training import plots

        plots.check_picture(Path(plot), replaces_any=True)
    rows, settings = Data(data, inputs, label), _settings(embedding, **keywords)[0]
    found = calibration.calibrate(Path(folder), constant, entry, rows, keep, settings, force=force, objective=objective)
    if plot is not None:
        plots.save_figure(plots.trade_off_figure(found), Path(plot))
    return found


def _compile(unit: Unit, keywords: Keywords) -> Program:
    from sutra.frontends.lowering import NeedsArguments

    options, settings, seen = split_keywords(keywords)
    entry = options.pop("entry", None)
    unit = replace(unit, options=options, interpreted=settings.backend == "interpreter")
    try:
        module = unit.to_ir(settings.warn, entry=entry)
    except NeedsArguments:  # A generic entry is compiled at its first call, like any generic function.
        module = None
    program = Program(Compiled(unit, settings, module or unit.to_ir(settings.warn)), seen)
    _ = program.signatures  # This makes the module, if one runs, so a wrong device is an error now.
    return program


def split_keywords(keywords: CompileKeywords) -> tuple[dict[str, Any], Settings, list[Diagnostic]]:
    """The compile options that were given, the run options, and the list that warnings will go into."""
    options: dict[str, Any] = {name: value for name, value in keywords.items() if value is not None}
    running = {name: options.pop(name) for name in RunKeywords.__annotations__ if name in options}
    given = None
    if isinstance(embedding := options.get("embedding"), str | os.PathLike):
        options["embedding"] = os.fspath(embedding)
    elif embedding is not None:
        from sutra.substrates.given import name_of

        given, options["embedding"] = embedding, name_of(embedding)
    settings, seen = _settings(given, **running)
    if not isinstance(options.get("optimize", True), bool):
        raise CompileError(f"optimize must be True or False, not {options['optimize']!r}")
    if "dtype" in options:
        options["dtype"] = str(options["dtype"]).removeprefix("torch.")
    return options, settings, seen


def _settings(given: Encoder | None, **keywords: Unpack[RunKeywords]) -> tuple[Settings, list[Diagnostic]]:
    if given is not None and not callable(given):
        raise CompileError(f"a build knows its embedding's name; give only a function or a loaded model, not {given!r}")
    warn = _Warner()
    return Settings(warn, given_encoder=given, **keywords), warn.seen


class _Warner:
    """Issues each warning once, and keeps it. It is a class so that it pickles."""

    def __init__(self) -> None:
        self.seen: list[Diagnostic] = []
        self._known: set[Diagnostic] = set()

    def __call__(self, diagnostic: Diagnostic) -> None:
        if diagnostic in self._known:
            return
        if len(self.seen) < _KEPT_WARNINGS:
            self._known.add(diagnostic)
            self.seen.append(diagnostic)
        place = diagnostic.location or Location("sutra")
        warnings.warn_explicit(SutraWarning(diagnostic), SutraWarning, place.file, place.line, "sutra")
