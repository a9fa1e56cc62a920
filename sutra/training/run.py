"""A whole training run: from a source file and a table to a folder."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import torch
from tqdm import tqdm

from sutra.base.diagnostics import CompileError, DataError, Diagnostic, Location, RunError
from sutra.base.options import Options
from sutra.base.tables import as_class
from sutra.base.trained import Trained
from sutra.driver.executable import Executable
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit
from sutra.training import checkpoint
from sutra.training.checkpoint import CHECKPOINT_FILE, State
from sutra.training.data import Data, Examples, Loaded
from sutra.training.distributed import Group, joined
from sutra.training.fitting import Fitter, NotFinite
from sutra.training.model import Model, silent
from sutra.training.objectives import Names, Objective, objective_for
from sutra.training.plan import Plan

_SECONDS_BETWEEN_CHECKPOINTS = 2.0
_CHECKED_ROWS = 256

Say = Callable[[str], None]


def train(
    source: Path | Unit,
    entry: str | None,
    data: Data,
    output: Path,
    plan: Plan,
    options: dict[str, Any],
    settings: Settings,
    *,
    resume: bool = False,
    force: bool = False,
    say: Say = lambda _: None,
) -> dict[str, Any] | None:
    """Gives what `training.json` holds; under torchrun, None in all processes but the first."""
    with joined(device := settings.torch_device(is_heavy=True)) as group:
        settings = replace(settings, device=group.device or device)
        if group.rank:
            settings, say = silent(settings), lambda _: None
        with group.in_turn():
            model = Model.open(source, entry, options, settings)
            if not group.rank:
                model.claim(output, force)
                if not (resume or force):
                    checkpoint.claim(output / CHECKPOINT_FILE)
            are_sorted = resume and checkpoint.has_sorted_classes(output / CHECKPOINT_FILE)
            objective = _objective(model, replace(data, separator=options.get("separator")), plan, are_sorted)
        run = _Run(model, objective, plan, output, group, say, force)
        if are_sorted:
            run.identity["order"] = checkpoint.SORTED
        return run.finish(run.resumed() if resume else run.fitter.start)


def _objective(model: Model, data: Data, plan: Plan, are_sorted: bool) -> Objective:
    file = Location(model.unit.source.name)
    if not model.executable.codebook.weights:
        example = "trainable number gain = 20;" if model.unit.language == "su" else "gain = trainable(20.0)"
        raise CompileError(f"there is nothing to train: declare a value as in '{example}'", file)
    loaded = Loaded(Examples(data, model.executable.function(model.entry)))
    lists = [(place, [as_class(text) for text in texts]) for place, texts in model.notes.lists()]
    objective = objective_for(loaded, Names([texts for _, texts in lists], model.notes.labels(), are_sorted))
    if plan.class_weight:
        objective.balance()
    examples = loaded.examples
    has_choice = len(examples.table.columns) > len(examples.inputs) + examples.has_labels
    for doubt in (*(examples.doubts if has_choice else ()), *loaded.empty_texts(), *objective.doubts()):
        model.settings.warn(doubt)
    # A list of the classes in another order would probably give the scores the wrong names.
    order = "the sorted order of the labels" if objective.classes == sorted(objective.classes) else "one list's order"
    for place, texts in lists:
        if texts != objective.classes and sorted(texts) == sorted(objective.classes):
            message = f"scores are trained in {order}, but this list has them in another"
            model.settings.warn(Diagnostic("warning", message, place))
    loaded.embed()
    return objective


class _Run:
    def __init__(
        self, model: Model, objective: Objective, plan: Plan, output: Path, group: Group, say: Say, force: bool
    ) -> None:
        self.force = force
        self.model, self.objective, self.output, self.group, self.say = model, objective, output, group, say
        self.loaded, self.checkpoint = objective.loaded, output / CHECKPOINT_FILE
        self.plan = plan.for_rows(len(self.loaded), model.executable.options.seed)
        names = self.loaded.runner.codebook.metadata["trainables"]
        vectors = {name for name, written in names.items() if any(model.notes.full_axes[written])}
        self.fitter = Fitter(objective, self.plan, vectors, group)
        self.fitter.check_start()
        examples = self.loaded.examples
        columns = [*examples.inputs, examples.label_column] if examples.has_labels else examples.inputs
        self.identity = {
            "program": checkpoint.BY_SOURCE + _digest([*_meaning(model), self.loaded.name]),
            "data": _digest([[row.cells[n] for n in columns] for row in self.loaded.rows]),
            "settings": _digest([self.plan, self.plan.class_weight] if self.plan.class_weight else self.plan),
        }

    def resumed(self) -> State:
        if not self.checkpoint.exists():
            self.say(f"{self.output} has no checkpoint, so training starts at the beginning")
            return self.fitter.start
        state = checkpoint.load(self.checkpoint, self.identity, self.fitter.start.weights)
        self.say(f"resuming after epoch {len(state.history) + state.refitted}")
        return state

    def finish(self, state: State) -> dict[str, Any] | None:
        """Train on from `state`, and write the folder."""
        shared = [self.identity["data"], self.identity["settings"], len(state.history), state.refitted]
        if not self.group.agree(int(_digest(shared)[:10], 16)):
            raise RunError("the processes differ in their data, flags or checkpoint; give all the same files")
        self._announce()
        self._save(state)  # a folder that cannot be written is an error now
        saved, failure, earlier = time.monotonic(), None, self.fitter.start
        try:
            hidden = bool(self.group.rank) or None  # None: unless there is a terminal
            with tqdm(total=self.fitter.epochs, desc="training", unit="epoch", leave=False, disable=hidden) as bar:
                for latest in self.fitter.run(state):
                    earlier, state = earlier if latest.best is state.best else state, latest
                    self._show(bar, state)
                    if time.monotonic() - saved > _SECONDS_BETWEEN_CHECKPOINTS:
                        self._save(state)
                        saved = time.monotonic()
        except NotFinite as error:
            failure = error
        except KeyboardInterrupt:
            self._save(state)
            self.say("the same command with --resume goes on from here")
            raise
        # An epoch's last step may be the one that went wrong, which no later loss has shown yet.
        if fault := self.fitter.fault_of(state):
            failure, state = failure or fault, self.fitter.start if self.fitter.fault_of(earlier) else earlier
        record = None if self.group.rank else self._write(state, failure)
        self.group.wait()
        if failure:
            kept = f"the weights of epoch {state.best_epoch}" if state.best_epoch else "the starting weights"
            raise RunError(f"{failure.message}. {self.output} holds {kept}", failure.location)
        return record

    def _announce(self) -> None:
        examples, held = self.loaded.examples, len(self.fitter.held_out)
        inputs = ", ".join(repr(examples.table.columns[column]) for column in examples.inputs)
        aim = repr(examples.label_name) if examples.has_labels else "what it observes"
        self.say(
            f"training {self.loaded.name}({inputs}) on {aim}: {len(self.loaded):,} rows, "
            f"{held:,} held out, {self.plan.epochs} epochs in batches of {self.plan.batch_size}"
        )

    def _show(self, bar: Any, state: State) -> None:
        figures = {name: f"{value:.4g}" for name, value in state.history[-1].items() if isinstance(value, float)}
        bar.total = self.fitter.epochs + (state.best_epoch if state.refitted else 0)
        bar.set_postfix({"rows": "all"} if state.refitted else figures, refresh=False)
        bar.update(len(state.history) + state.refitted - bar.n)

    def _save(self, state: State) -> None:
        if not self.group.rank:
            try:
                self.output.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise DataError(f"cannot write the output: {error.strerror}", Location(str(self.output))) from None
            checkpoint.save(self.checkpoint, self.identity, state)

    def _write(self, state: State, failure: NotFinite | None) -> dict[str, Any]:
        self._save(state)
        fitter, loaded = self.fitter, self.loaded
        fitter.restore(state.best, {})
        if fitter.reached and not failure:
            for name in sorted(state.best.keys() - fitter.reached):
                message = f"'{fitter.source_name(name)}' got no gradient from '{loaded.name}', and keeps its value"
                self.model.settings.warn(Diagnostic("warning", message))
        best = state.history[state.best_epoch - 1] if state.best_epoch else {}
        record = {
            "entry": loaded.name,
            "classes": self.objective.classes,
            "rows": len(loaded),
            "held_out": len(fitter.held_out),
            "settings": asdict(self.plan),
            "best_epoch": state.best_epoch,
            "refitted": fitter.refits and not failure,
            **{name: value for name, value in best.items() if name != "epoch"},
            "history": state.history,
        }
        examples, weights = loaded.examples, self.model.by_source_name(state.best, loaded.runner)
        params = zip(examples.function.params, examples.inputs, strict=True)
        inputs = {name: examples.table.columns[column] for (name, _), column in params}
        label = examples.label_name if examples.has_labels else None
        self.model.trained = Trained(inputs, label, self.objective.classes, tags=self.objective.is_tagged)
        self.model.write(self.output, weights, {}, record, self._check, force=self.force)
        self.checkpoint.unlink(missing_ok=True)
        return record

    @torch.no_grad()
    def _check(self, built: Executable) -> None:
        """The source as written must compute what was trained."""
        index = self.fitter.all_rows[:: max(1, len(self.loaded) // _CHECKED_ROWS)]
        trained = self.objective.outputs(index)
        written = self.objective.outputs(index, self.loaded.through(built))
        size = float(trained.nan_to_num(0, 0, 0).abs().max())
        if not torch.allclose(written.double(), trained.double(), 0, 1e-5 * max(1.0, size), equal_nan=True):
            message = "the program changes when its trainables' starting values are replaced by the trained ones"
            remedy = "if one of them is the only use of an Axon's key, start that trainable without the key"
            raise CompileError(f"{message}; {remedy}", Location(self.model.unit.source.name))


def _meaning(model: Model) -> list[object]:
    """What decides the program's answers, in a form that a later compiler gives too."""
    source, options, usual = model.unit.source, asdict(model.executable.options), asdict(Options())
    files = sorted((load.request.name, load.sha256, load.texts) for load in source.files.loaded.values())
    return [source.text, files, {name: value for name, value in options.items() if value != usual[name]}]


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()
