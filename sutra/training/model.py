"""A `.su` program that is being trained or calibrated, and the folder that it becomes."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from xdsl.dialects.builtin import ModuleOp

from sutra.base.diagnostics import CompileError, DataError, Diagnostic, Location
from sutra.base.files import digest_of
from sutra.base.options import DEFAULT_CAPACITY, Options
from sutra.base.source import SourceFile
from sutra.base.trained import RECORD_FILE, SOURCE_FILE, Trained, trained_on
from sutra.dialects import program
from sutra.driver.executable import CODE_FILE, Executable
from sutra.driver.publish import publishing
from sutra.driver.recorded import overridden
from sutra.driver.settings import Settings
from sutra.driver.stored import changed_file
from sutra.driver.unit import Unit
from sutra.frontends.su import SuFrontend, syntax
from sutra.frontends.su.editing import Editor
from sutra.frontends.su.notes import Notes
from sutra.frontends.su.settings import resolve_embedding
from sutra.substrates import MODELS, Substrate
from sutra.substrates.identity import mark_of
from sutra.training.checkpoint import CHECKPOINT_FILE, Arrays
from sutra.training.classes import trained_classes
from sutra.training.record import claim, edited_files, read_record, write_record
from sutra.training.sources import Draft, Inputs

_FIXED_NAMES = (SOURCE_FILE, RECORD_FILE, CODE_FILE, "program.sdb", CHECKPOINT_FILE)
_ALWAYS = ("embedding", "dim", "binding", "seed")
"""The options that are recorded even at their defaults."""


class Model:
    """`content` is the bytes of `unit`'s file. `entry` is that of the folder to write."""

    def __init__(
        self, unit: Unit, content: bytes, entry: str | None, settings: Settings, substrate: Substrate | None = None
    ) -> None:
        if unit.language != "su":
            raise CompileError("only a .su program can be trained or calibrated", Location(unit.source.name))
        self.unit, self.content, self.entry, self.settings = unit, content, entry, settings
        self.notes = Notes()
        module = unit.to_ir(settings.warn, entry=entry, frontend=SuFrontend(self.notes))
        self.executable = Executable.build(unit, module, settings, substrate)
        self._inputs = Inputs(self.editor(), self.notes)
        classes = trained_classes(self.executable) or None
        self.trained = replace(trained_on(unit.source) or Trained(), classes=classes, count=None)
        """What the source to write will say about its training."""
        self.tuned: Arrays = {}
        """The trainables whose values in a build are not those of its source, as after `Program.save`."""

    @classmethod
    def open(cls, path: Path | Unit, entry: str | None, options: dict[str, Any], settings: Settings) -> Model:
        """A source file, or a folder. A folder's `program.su` counts over its build, if it has been edited."""
        if isinstance(path, Unit):
            return cls(replace(path, options=options), path.source.text.encode(), entry, settings)
        if not path.is_dir():
            if str(path) == "-" or (path.exists() and not path.is_file()):
                raise CompileError("training needs a source file, since it writes it back", Location(str(path)))
            return cls(Unit.read(path, options), path.read_bytes(), entry, settings)
        built = Executable.load(path, silent(settings))
        unit, content = built.unit, built.unit.source.text.encode()
        if Path(unit.source.name).name == SOURCE_FILE and (file := path / SOURCE_FILE).is_file():
            unit, content = Unit.read(file, built.unit.options), file.read_bytes()
        edited = unit is not built.unit and changed_file(built.unit.source) is not None
        unit = replace(unit, options=options if edited else overridden(unit.options, options))
        model = cls(unit, content, entry or built.entry, settings)
        if not edited:
            own, weights = model.executable.codebook.weights, built.codebook.weights
            same_shape = [name for name in own if name in weights and weights[name].shape == own[name].shape]
            changed = {name: weights[name] for name in same_shape if not np.allclose(weights[name], own[name], 0, 1e-6)}
            model.tuned = model.by_source_name(changed)
            own.update(changed)
        return model

    def editor(self) -> Editor:
        return Editor(self.unit.source, self.content)

    def by_source_name(self, weights: Arrays, executable: Executable | None = None) -> Arrays:
        names = (executable or self.executable).codebook.metadata["trainables"]
        return {names[name]: array for name, array in weights.items()}

    def declaration(self, editor: Editor, name: str) -> syntax.Declaration | None:
        return next((node for node in reversed(editor.declarations()) if node.name == name), None)

    def claim(self, folder: Path, force: bool, keeps_record: bool = False) -> set[str]:
        """The files in `folder` that an earlier run wrote. Refuses a folder where work of the user's would be lost."""
        return claim(folder, self._read_from(folder, keeps_record), force)

    def _read_from(self, folder: Path, keeps_record: bool) -> set[str]:
        """The files in `folder` that are, as they stand, this program's own source and inputs."""
        loads = self.unit.source.files.loaded.values()
        names = {load.request.name for load in loads if digest_of(folder / load.request.name) == load.sha256}
        with suppress(CompileError):
            if SourceFile.read(folder / SOURCE_FILE).text == self.unit.source.text:
                return names | {SOURCE_FILE} | ({RECORD_FILE} if keeps_record else set())
        return set()

    def write(
        self,
        folder: Path,
        weights: Arrays,
        constants: Mapping[str, str],
        record: dict[str, Any],
        check: Callable[[Executable], None],
        *,
        force: bool = False,
        keeps_record: bool = False,
    ) -> None:
        """Replace our files in `folder` as one step, if `check` passes on the build of the source as written.

        `keeps_record` says that `record` is the one of the program's own folder.
        """
        with publishing(folder) as stage:
            ours = self.claim(folder, force, keeps_record)
            edited = [] if force else edited_files(folder, read_record(folder))
            draft = self._draft(weights, constants, {*_FIXED_NAMES, *set(os.listdir(folder)) - ours})
            unit, module = self._staged(draft, stage)
            kept = set(program.get_strings(module))
            if lost := [text for text in self.executable.codebook.strings if text not in kept]:
                draft.keep_texts(lost)
                unit, module = self._staged(draft, stage, unit.source)
            built = Executable.build(unit, module, silent(self.settings), self.executable.substrate)
            check(built)
            built.write(stage / CODE_FILE)
            write_record(stage, record, files := [SOURCE_FILE, *draft.files], edited)
        for name in ours.intersection(os.listdir(folder)).difference(files, _FIXED_NAMES):
            with suppress(OSError):
                (folder / name).unlink()

    def _draft(self, weights: Arrays, constants: Mapping[str, str], reserved: set[str]) -> Draft:
        draft, options = Draft(self.editor(), reserved), self.executable.options
        draft.set_trainables({name: array for name, array in weights.items() if name not in constants}, self.notes)
        for name, literal in constants.items():
            if node := self.declaration(draft.editor, name):
                draft.editor.set_value(node, literal)
        draft.set_loads(self._inputs)
        if self.trained != Trained():
            draft.set_trained(self.trained)
        # What the directive would choose in another folder.
        asked = resolve_embedding(SourceFile(SOURCE_FILE, self.unit.source.text), Options())
        model = MODELS[asked.embedding][0] if asked.embedding in MODELS else asked.embedding
        usual = asdict(Options(capacity=DEFAULT_CAPACITY))
        recorded = {name: value for name, value in asdict(options).items() if name in _ALWAYS or value != usual[name]}
        if encoder := self.executable.encoder():
            recorded.update(revision=encoder.get("revision"), encoder=mark_of(encoder))
        draft.set_options(recorded, model == options.embedding and asked.dim in (None, options.dim))
        return draft

    def _staged(self, draft: Draft, stage: Path, earlier: SourceFile | None = None) -> tuple[Unit, ModuleOp]:
        """Write the draft, and compile it with no option but those that it records. `earlier` has read its files."""
        for name, content in (draft.files | {SOURCE_FILE: draft.editor.result()}).items():
            (stage / name).write_bytes(content)
        unit = Unit(SourceFile.decode(SOURCE_FILE, draft.editor.result(), stage / SOURCE_FILE), "su")
        unit.source.files = (earlier or unit.source).files
        return unit, unit.to_ir(_ignore, entry=self.entry)


def save_with_source(executable: Executable, folder: Path, force: bool, record: dict[str, Any] | None = None) -> None:
    """Save a program that was trained, with its present weights in its source as well as in its build."""
    unit, weights = executable.unit, executable.present_weights()
    if not all(np.isfinite(array).all() for array in weights.values()):
        raise DataError("a trainable is NaN or infinite, so it cannot be written as source", Location(unit.source.name))
    content = unit.source.text.encode()
    with suppress(CompileError):
        if unit.source.path and SourceFile.read(unit.source.path).text == unit.source.text:
            content = unit.source.path.read_bytes()  # with its own line ends and encoding
    try:
        model = Model(unit, content, executable.entry, silent(executable.settings), executable.substrate)
    except (CompileError, DataError) as error:  # The encoder is not here, or a build of release 0.1 lacks its files.
        executable.save(folder / CODE_FILE, force)
        message = f"only the build is saved, and no {SOURCE_FILE} with these weights: {error.message}"
        executable.settings.warn(Diagnostic("warning", message, Location(str(folder))))
        return
    model.trained = replace(model.trained, classes=trained_classes(executable) or None)
    if record is None:
        record = read_record(unit.source.path.parent) if unit.source.path else {}

    def take_weights(built: Executable) -> None:
        """A number in the source has nine digits, but the build can have them all."""
        if built.codebook.weights.keys() != weights.keys():
            raise CompileError("the source changes when its trainables are written in", Location(unit.source.name))
        built.codebook.weights.update(weights)

    model.write(folder, model.by_source_name(weights), {}, record, take_weights, force=force, keeps_record=True)


def silent(settings: Settings) -> Settings:
    """For compiling a program again, whose warnings the user has seen."""
    return replace(settings, warn=_ignore)


def _ignore(_: Diagnostic) -> None:
    pass
