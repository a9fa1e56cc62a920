"""Emitted code with its data, running in this process; and the two files that store them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.backends import torch as emit
from sutra.base.diagnostics import CompileError, DataError, Diagnostic, Location, SutraError
from sutra.base.limits import with_deep_stack
from sutra.base.options import Options
from sutra.base.signature import Signature
from sutra.base.source import SourceFile
from sutra.codebook import Codebook, read_codebook, write_codebook
from sutra.driver.calls import Function
from sutra.driver.publish import locked, publishing
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

    from sutra.substrates import Substrate

CODE_FILE = "program.py"


class Executable:
    """A built program. `unit` has every option resolved, so compiling it again gives the same program."""

    def __init__(
        self, unit: Unit, code: str, codebook: Codebook, settings: Settings, substrate: Substrate | None = None
    ) -> None:
        self.unit, self.code, self.codebook = unit, code, codebook
        self.options = Options().updated(**unit.options)
        if self.options.dim is None:
            self.options = self.options.updated(dim=codebook.metadata["dim"])
        self.settings = settings
        self._substrate = substrate
        self._leader: Executable | None = None

    @classmethod
    def build(cls, unit: Unit, module: ModuleOp, settings: Settings, substrate: Substrate | None = None) -> Executable:
        """Lower `module`, which is `unit`'s IR, emit it, and run its initialiser."""
        from sutra.dialects import program

        options = program.get_options(module)
        substrate = substrate or settings.open_substrate(options, unit.source.path)
        unit.lower(module)
        with unit.excerpts():
            built = with_deep_stack(partial(emit.build, module, substrate, source=unit.source))
        if labels := program.get_labels(module):
            built.codebook.metadata["labels"] = labels
        resolved = replace(unit, options=asdict(replace(options, embedding=substrate.model_id)))
        return cls(resolved, built.code, built.codebook, settings, substrate)

    @classmethod
    def load(cls, folder: Path, settings: Settings) -> Executable:
        path = folder / CODE_FILE
        if not path.is_file():
            cause = f"there is no {CODE_FILE} in it" if folder.is_dir() else "there is no such folder"
            raise DataError(f"cannot load a build: {cause}; 'sutra build' makes one", Location(str(folder)))
        try:
            with locked(folder):
                data, codebook = path.read_bytes(), read_codebook(path.with_suffix(".sdb"))
        except OSError as error:
            raise DataError(f"cannot load the build: {error.strerror}", Location(str(folder))) from None
        code = data.decode("utf-8-sig", "replace").replace("\r\n", "\n")
        try:
            stored = codebook.metadata["source"]
            source = SourceFile(stored["name"], stored["text"], folder / Path(stored["name"]).name)
            loaded = cls(Unit(source, stored["language"], stored["options"]), code, codebook, settings)
            _ = loaded.host
        except DataError as error:
            raise DataError(error.message, Location(str(folder))) from None
        except SutraError:
            raise
        except Exception as error:  # program.py may have been changed in any way
            message = f"the build is damaged ({type(error).__name__}: {error}); build the program again"
            raise DataError(message, Location(str(folder))) from error
        _warn_if_stale(source, settings)
        return loaded

    def save(self, path: Path) -> None:
        """Write the code to `path` and the data beside it, with the module's present weights: both or neither."""
        with publishing(path.parent) as stage:
            self.write(stage / path.name)

    def write(self, path: Path) -> None:
        """`save`, into a folder that nothing reads yet."""
        source = self.unit.source
        stored = {"name": source.name, "language": self.unit.language, "text": source.text}
        metadata = self.codebook.metadata | {"source": stored | {"options": self.unit.options}}
        weights = dict(self.codebook.weights)
        if "host" in vars(self):  # otherwise nothing can have changed them
            for name, parameter in self.module.named_parameters():
                weights[name] = parameter.detach().cpu().double().numpy().astype(weights[name].dtype)
        self.codebook.ensure_index()
        path.write_bytes(self.code.encode())
        write_codebook(path.with_suffix(".sdb"), replace(self.codebook, metadata=metadata, weights=weights))

    @property
    def substrate(self) -> Substrate:
        """Opened only when it is needed, so that a build given tensors runs where its model is not."""
        from sutra.substrates import CentredSubstrate

        if self._substrate is None:
            self._substrate = self.settings.open_substrate(self.options, None)
        if "mean" in self.codebook.metadata and not isinstance(self._substrate, CentredSubstrate):
            self._substrate = CentredSubstrate(self._substrate, self.codebook.metadata["mean"])
        return self._substrate

    @cached_property
    def module(self) -> Any:
        module = emit.instantiate(self.code, self.codebook).to(self.settings.torch_device())
        self._wrap = self.settings.wrapper(module)
        return module

    @cached_property
    def host(self) -> emit.Host:
        return emit.Host(self.module, embed=lambda texts: self.substrate.embed(texts), wrap=self._wrap)

    @property
    def entry(self) -> str | None:
        return self.host.entry

    @property
    def signatures(self) -> dict[str, Signature]:
        return self.host.signatures

    def function(self, name: str | None) -> Function:
        """Any function of the source. One that this build lacks is compiled, and shares this build's weights."""

        def specialise(module: ModuleOp) -> Executable:
            special = Executable.build(self.unit, module, self.settings, self.substrate)
            special._leader = self
            return special

        return Function(self.unit, name, specialise, self.settings, self)

    def method(self, name: str) -> Callable[..., Any]:
        """The function with tensors in and out, and gradients."""
        self._follow()
        return self.host.method(name)

    def call(self, name: str, arguments: Sequence[Any]) -> Any:
        self._follow()
        return self.host.call(name, arguments)

    def map(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]:
        self._follow()
        return self.host.map(name, columns)

    def format(self, name: str, result: Any) -> str:
        return self.host.format(name, result)

    def _follow(self) -> None:
        """Take the leader's very parameters, device and dtype, so that training or moving it changes both."""
        if self._leader is not None:
            self.module.to(self._leader.module._like)
            own = dict(self.module.named_parameters())
            for name, parameter in self._leader.module.named_parameters():
                if name in own:
                    setattr(self.module, name, parameter)


def _warn_if_stale(built: SourceFile, settings: Settings) -> None:
    """A trained folder holds its source, which invites editing."""
    with suppress(CompileError):  # a build needs no source beside it
        if built.path and built.path.is_file() and SourceFile.read(built.path).text != built.text:
            message = f"the build is older than this file; 'sutra build {built.path} -o {built.path.parent}' updates it"
            settings.warn(Diagnostic("warning", message, Location(str(built.path))))
