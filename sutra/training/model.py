"""A program that is being trained or calibrated, and the folder that it becomes.

Trained values are written into a source in `.su` or Python. In any other language they are only in the build.
"""

from __future__ import annotations

import copy
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from xdsl.dialects.builtin import ModuleOp

from sutra.base.diagnostics import CompileError, DataError, Diagnostic, Location, did_you_mean
from sutra.base.editing import SourceEditor
from sutra.base.files import Request, digest_of
from sutra.base.options import DEFAULT_CAPACITY, Options
from sutra.base.recorded import overridden
from sutra.base.source import IMPORT, SourceFile
from sutra.base.trained import RECORD_FILE, SOURCE_FILES, Trained, trained_on
from sutra.dialects import program, vsa
from sutra.dialects.links import ops_in
from sutra.driver.executable import CODE_FILE, Executable
from sutra.driver.publish import publishing
from sutra.driver.settings import Settings
from sutra.driver.stored import changed_file
from sutra.driver.unit import Unit
from sutra.frontends.core.library.notes import Notes
from sutra.frontends.core.translate.directives import resolve_embedding
from sutra.frontends.core.translate.frontend import Frontend
from sutra.substrates import MODELS, Substrate
from sutra.substrates.identity import mark_of
from sutra.training.checkpoint import CHECKPOINT_FILE, Arrays
from sutra.training.classes import trained_classes
from sutra.training.record import claim, edited_files, read_record, write_record
from sutra.training.sources import Draft, Editors, Inputs

_FIXED_NAMES = (RECORD_FILE, CODE_FILE, "program.sdb", CHECKPOINT_FILE)
_ALWAYS = ("embedding", "dim", "binding", "seed")
"""The options that are recorded even at their defaults."""


def _writing(language: str, notes: Notes) -> tuple[Frontend, type[SourceEditor]]:
    """For one of `SOURCE_FILES`: a frontend that fills in `notes`, and its editor."""
    if language == "py":
        from sutra.frontends import python
        from sutra.frontends.python.editing import Editor as PythonEditor

        return python.PythonFrontend(notes), PythonEditor
    from sutra.frontends import su
    from sutra.frontends.su.editing import Editor

    return su.SuFrontend(notes), Editor


class Model:
    """`content` is the bytes of `unit`'s file. `entry` is that of the folder to write."""

    def __init__(
        self, unit: Unit, content: bytes, entry: str | None, settings: Settings, substrate: Substrate | None = None
    ) -> None:
        self.unit, self.content, self.entry, self.settings = unit, content, entry, settings
        self.notes = Notes()
        self.source_file = SOURCE_FILES.get(unit.language)
        """Its name in the folder, if it is written back."""
        frontend = _writing(unit.language, self.notes)[0] if self.source_file else None
        module = unit.to_ir(settings.warn, entry=entry, frontend=frontend)
        if self.source_file:
            self._inputs = Inputs(self.editors(), self.notes)
        else:
            _note_trainables(module, self.notes)
        self.executable = Executable.build(unit, module, settings, substrate)
        classes = trained_classes(self.executable) or None
        self.trained = replace(trained_on(unit.source) or Trained(), classes=classes, count=None)
        """What the source to write will say about its training."""
        self.tuned: Arrays = {}
        """The trainables whose values in a build are not those of its source, as after `Program.save`."""

    @classmethod
    def open(cls, path: Path | Unit, entry: str | None, options: dict[str, Any], settings: Settings) -> Model:
        """A source file, or a folder. A folder's source counts over its build, if it has been edited."""
        if isinstance(path, Unit):
            return cls(replace(path, options=options), path.source.text.encode(), entry, settings)
        if not path.is_dir():
            if str(path) == "-" or (path.exists() and not path.is_file()):
                raise CompileError("training needs a source file, since it writes it back", Location(str(path)))
            return cls(Unit.read(path, options), path.read_bytes(), entry, settings)
        built = Executable.load(path, silent(settings))
        unit, content = built.unit, built.unit.source.text.encode()
        if (name := Path(unit.source.name).name) in SOURCE_FILES.values() and (file := path / name).is_file():
            unit, content = Unit.read(file, built.unit.options), file.read_bytes()
        edited = unit is not built.unit and changed_file(built.unit.source) is not None
        unit = replace(unit, options=options if edited else overridden(unit.options, options))
        model = cls(unit, content, entry or built.entry, settings)
        if not model.source_file:
            model.trained = replace(model.trained, classes=trained_classes(built) or None)
            model.executable.codebook.metadata["classes"] = model.trained.classes or []
        if not edited:
            own, weights = model.executable.codebook.weights, built.codebook.weights
            same_shape = [name for name in own if name in weights and weights[name].shape == own[name].shape]
            changed = {name: weights[name] for name in same_shape if not np.allclose(weights[name], own[name], 0, 1e-6)}
            model.tuned = model.by_source_name(changed)
            own.update(changed)
        return model

    def editors(self) -> Editors:
        return Editors(_writing(self.unit.language, self.notes)[1], self.unit.source, self.content)

    def by_source_name(self, weights: Arrays, executable: Executable | None = None) -> Arrays:
        names = (executable or self.executable).codebook.metadata["trainables"]
        return {names[name]: array for name, array in weights.items()}

    def with_knob(self, constant: str) -> tuple[Unit, str]:
        """The program with a trainable that decides the number `constant`, and that trainable's name."""
        source, built = self.unit.source, self.executable
        if not self.source_file:
            if self.notes.full_axes.get(constant) != ():
                message = f"there is no trainable number '{constant}'; in this language only one of those can be set"
                raise CompileError(message + did_you_mean(constant, self.notes.full_axes), Location(source.name))
            return built.unit, constant
        editors = self.editors()
        if (knob := next(filter(None, (editor.make_trainable(constant) for editor in editors)), None)) is None:
            hint = did_you_mean(constant, [name for editor in editors for name in editor.names()])
            raise CompileError(f"there is no top-level constant '{constant}'{hint}", Location(source.name))
        changed = SourceFile.decode(source.name, editors.main.result(), source.path)
        changed.files = copy.copy(source.files)
        changed.files.loaded = dict(source.files.loaded)
        for path, editor in editors.imported.items():
            text, request = SourceFile.decode(path, editor.result()).text, Request(IMPORT, path)
            changed.files.loaded[request] = replace(source.files.loaded[request], texts=(text,))
        return Unit(changed, self.unit.language, built.unit.options), knob

    def claim(self, folder: Path, force: bool, keeps_record: bool = False) -> set[str]:
        """The files in `folder` that an earlier run wrote. Refuses a folder where work of the user's would be lost."""
        return claim(folder, self.source_file, self._read_from(folder, keeps_record), force)

    def _read_from(self, folder: Path, keeps_record: bool) -> set[str]:
        """The files in `folder` that are, as they stand, this program's own source and inputs."""
        loads = self.unit.source.files.loaded.values()
        names = {load.request.name for load in loads if digest_of(folder / load.request.name) == load.sha256}
        with suppress(CompileError):
            if self.source_file and SourceFile.read(folder / self.source_file).text == self.unit.source.text:
                return names | {self.source_file} | ({RECORD_FILE} if keeps_record else set())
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
            if self.source_file:
                reserved = {*_FIXED_NAMES, self.source_file, *set(os.listdir(folder)) - ours}
                built, files = self._written_back(self._draft(weights, constants, reserved), stage, self.source_file)
            else:
                built, files = (
                    self._holding({**weights, **{name: np.array(float(x)) for name, x in constants.items()}}),
                    [],
                )
            check(built)
            built.write(stage / CODE_FILE)
            write_record(stage, record, files, edited)
        for name in ours.intersection(os.listdir(folder)).difference(files, _FIXED_NAMES):
            with suppress(OSError):
                (folder / name).unlink()

    def _draft(self, weights: Arrays, constants: Mapping[str, str], reserved: set[str]) -> Draft:
        draft, options = Draft(self.editors(), reserved), self.executable.options
        draft.set_trainables({name: array for name, array in weights.items() if name not in constants}, self.notes)
        draft.set_constants(constants)
        draft.set_loads(self._inputs)
        if self.trained != Trained():
            draft.set_trained(self.trained)
        # What the directive would choose in another folder.
        asked = resolve_embedding(SourceFile("", self.unit.source.text), Options())
        model = MODELS[asked.embedding][0] if asked.embedding in MODELS else asked.embedding
        usual = asdict(Options(capacity=DEFAULT_CAPACITY))
        recorded = {name: value for name, value in asdict(options).items() if name in _ALWAYS or value != usual[name]}
        if encoder := self.executable.encoder():
            recorded.update(revision=encoder.get("revision"), encoder=mark_of(encoder))
        draft.set_options(recorded, model == options.embedding and asked.dim in (None, options.dim))
        return draft

    def _written_back(self, draft: Draft, stage: Path, name: str) -> tuple[Executable, list[str]]:
        """Write the draft, and build it with no option but those that it records. Also gives the names of its files."""

        def staged() -> tuple[Unit, ModuleOp]:
            for file, content in (draft.files() | {name: draft.editor.result()}).items():
                (stage / file).write_bytes(content)
            unit = Unit(SourceFile.decode(name, draft.editor.result(), stage / name), self.unit.language)
            return unit, unit.to_ir(_ignore, entry=self.entry)

        unit, module = staged()
        kept = set(program.get_strings(module))
        if lost := [text for text in self.executable.codebook.strings if text not in kept]:
            draft.keep_texts(lost)
            unit, module = staged()
        return Executable.build(unit, module, silent(self.settings), self.executable.substrate), [name, *draft.files()]

    def _holding(self, weights: Arrays) -> Executable:
        """A build of the source as it is, with these weights and with what it was trained on."""
        source = copy.copy(self.unit.source)
        source.trained = asdict(self.trained)
        unit = replace(self.executable.unit, source=source)
        module = unit.to_ir(_ignore, entry=self.entry)
        program.set_classes(module, list(self.trained.classes or ()))
        built = Executable.build(unit, module, silent(self.settings), self.executable.substrate)
        own = built.codebook.weights
        for name, written in built.codebook.metadata["trainables"].items():
            own[name] = np.asarray(weights.get(written, own[name]), own[name].dtype)
        return built


def _note_trainables(module: ModuleOp, notes: Notes) -> None:
    """What the IR shows of them, where no frontend has said more."""
    for op in ops_in(module):
        if isinstance(op, vsa.TrainableOp):
            notes.full_axes[op.symbol.data] = (op.result.type == vsa.VECTOR,) * vsa.rank_of(op.result.type)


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
        message = f"only the build is saved, and no {SOURCE_FILES[unit.language]} with these weights: {error.message}"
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
