"""Emitted code with its data, running in this process; and the two files that store them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.backends import torch as emit
from sutra.backends.base import Runner
from sutra.backends.torch.tracing import with_shortcuts
from sutra.base.diagnostics import DataError, Diagnostic, Location, SutraError
from sutra.base.limits import with_deep_stack
from sutra.base.options import Options
from sutra.base.signature import Signature
from sutra.codebook import Codebook, index, read_codebook, write_codebook
from sutra.driver import kernels, ownership, stored
from sutra.driver.calls import Function
from sutra.driver.embedded import Embedder, twins
from sutra.driver.publish import publishing, read_together
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

    from sutra.backends.torch.fusing import Fuser
    from sutra.substrates import Substrate

CODE_FILE = "program.py"


class Executable(Runner):
    """A built program. `unit` has every option resolved, so compiling it again gives the same program."""

    def __init__(
        self,
        unit: Unit,
        code: str,
        codebook: Codebook,
        settings: Settings,
        substrate: Substrate | None = None,
        vsa: ModuleOp | None = None,
    ) -> None:
        """`vsa` is the IR that kernels are made from."""
        self.unit, self.code, self.codebook = unit, code, codebook
        self.options = Options().updated(**unit.options)
        if self.options.dim is None:
            self.options = self.options.updated(dim=codebook.metadata["dim"])
        self.settings = settings
        self._embedder = Embedder.of(self.options, codebook, settings, substrate)
        self._has_module = False
        self._leader: Executable | None = None
        self._kernels = kernels.Kernels(self, vsa)

    @classmethod
    def build(cls, unit: Unit, module: ModuleOp, settings: Settings, substrate: Substrate | None = None) -> Executable:
        """Lower `module`, which is `unit`'s IR, emit it, and run its initialiser."""
        from sutra.backends.native.backend import survey
        from sutra.backends.signatures import add_signatures
        from sutra.dialects import program
        from sutra.driver.uncertain import uncertain_functions

        options = program.get_options(module)
        substrate = substrate or settings.open_substrate(options, unit.source.path)
        with unit.excerpts():
            add_signatures(module)
            uncertain = uncertain_functions(module)
            offered = with_deep_stack(partial(survey, module))
            vsa = with_deep_stack(module.clone) if kernels.wanted(offered.looping, offered.scalar, settings) else None
            launch = None
            if settings.uses_kernels and offered.initialiser_loops:
                from sutra.backends.native.accelerator import lower_for_build

                launch = with_deep_stack(partial(lower_for_build, module))
            else:
                unit.lower(module)
            built = with_deep_stack(partial(emit.build, module, substrate, source=unit.source, launch=launch))
        if offered.looping or offered.scalar:
            built.codebook.metadata["kernels"] = kernels.record(offered, built.code)
        if labels := program.get_labels(module):
            built.codebook.metadata["labels"] = labels
        if classes := program.get_classes(module):
            built.codebook.metadata["classes"] = classes
        if uncertain:
            built.codebook.metadata["uncertain"] = uncertain
        for doubt in twins(built.codebook, unit.source):
            settings.warn(doubt)
        # The source's mark has been checked. The build records the encoder that it has, when it is stored.
        resolved = replace(unit, options=asdict(replace(options, embedding=substrate.model_id, encoder=None)))
        return cls(resolved, built.code, built.codebook, settings, substrate, vsa)

    @classmethod
    def load(cls, folder: Path, settings: Settings) -> Executable:
        path, data = folder / CODE_FILE, (folder / CODE_FILE).with_suffix(".sdb")
        if not path.is_file():
            cause = f"there is no {CODE_FILE} in it" if folder.is_dir() else "there is no such folder"
            raise DataError(f"cannot load a build: {cause}; 'sutra build' makes one", Location(str(folder)))
        try:
            content, codebook = read_together([path, data], lambda: (path.read_bytes(), read_codebook(data)))
        except OSError as error:
            raise DataError(f"cannot load the build: {error.strerror}", Location(str(folder))) from None
        code = content.decode("utf-8-sig", "replace").replace("\r\n", "\n")
        try:
            loaded = cls(stored.stored_unit(codebook, folder, settings.warn), code, codebook, settings)
            _ = loaded.host
        except DataError as error:
            raise DataError(error.message, Location(str(folder))) from None
        except SutraError:
            raise
        except Exception as error:  # program.py may have been changed in any way
            message = f"the build is damaged ({type(error).__name__}: {error}); build the program again"
            raise DataError(message, Location(str(folder))) from error
        stored.warn_if_stale(loaded.unit.source, settings.warn)
        return loaded

    def save(self, path: Path, force: bool = False) -> None:
        """Write the code to `path` and the data beside it, with the module's present weights: both or neither."""
        with publishing(path.parent) as stage:
            if not force:
                ownership.claim_build(path, self.code)
            self.write(stage / path.name)

    def write(self, path: Path) -> None:
        """`save`, into a folder that nothing reads yet."""
        self.codebook.ensure_index()
        if len(self.codebook.strings) >= index.INDEXED_FROM and not self.codebook.index:
            self.settings.warn(
                Diagnostic("warning", "so many texts are searched slowly without an index: pip install hnswlib")
            )
        path.write_bytes(self.code.encode())
        write_codebook(path.with_suffix(".sdb"), self._snapshot())

    def _snapshot(self) -> Codebook:
        """The codebook as it is stored: with the present weights, and all else that the answers depend on."""
        metadata = self.codebook.metadata | ({"encoder": encoder} if (encoder := self.encoder()) else {})
        return stored.with_source(replace(self.codebook, metadata=metadata, weights=self.present_weights()), self.unit)

    def present_weights(self) -> dict[str, Any]:
        """As `codebook.weights` has the first ones."""
        weights = dict(self.codebook.weights)
        if self._has_module:  # otherwise nothing can have changed them
            for name, parameter in self.module.named_parameters():
                weights[name] = parameter.detach().cpu().double().numpy().astype(weights[name].dtype)
        return weights

    def __reduce__(self) -> tuple[Any, ...]:
        """What `save` writes, with the module's dtype and device. Kernels are made again from the source."""
        folder = path.parent if (path := self.unit.source.path) else None
        moved = (self.module._like, self.module.state_dict()) if self._has_module else None
        return _restored, (self.code, self._snapshot(), folder, self.settings, moved)

    @property
    def substrate(self) -> Substrate:
        return self._embedder.substrate

    def encoder(self) -> dict[str, Any] | None:
        return self._embedder.encoder()

    @cached_property
    def _fuser(self) -> Fuser | None:
        return self.settings.fuser()

    @cached_property
    def module(self) -> Any:
        names, fuser = self._kernels.names, self._fuser
        extend = partial(with_shortcuts, names=names, shortcut=self._kernels.method) if names else None
        module = emit.instantiate(self.code, self.codebook, helpers=fuser.helpers if fuser else {}, extend=extend)
        module = module.to(device := self.settings.torch_device())
        self.settings.check_precision(device)
        self._has_module = True
        return module

    @cached_property
    def host(self) -> emit.Host:
        return emit.Host(self.module, embed=self._embedder, wrap=self._fuser)

    @cached_property
    def entry(self) -> str | None:  # type: ignore[override]
        return self.host.entry

    @cached_property
    def signatures(self) -> Mapping[str, Signature]:  # type: ignore[override]
        return self.host.signatures

    def weights(self) -> dict[str, Any]:
        """The present values of the trainables, by their names in the source."""
        names = self.codebook.metadata["trainables"]
        return {
            names[name]: value.detach().cpu().double().numpy().copy() for name, value in self.module.named_parameters()
        }

    def specialise(self, module: ModuleOp, unit: Unit | None = None) -> Executable:
        """Another version of this program, which shares its weights. `unit` may have other limits."""
        special = Executable.build(unit or self.unit, module, self.settings, self.substrate)
        special._leader = self
        _ = special.host  # now, while one thread has it
        return special

    @property
    def whole(self) -> Executable:
        """The build that this is a version of, or else itself."""
        return self._leader or self

    def function(self, name: str | None) -> Function:
        """Any function of the source, as a PyTorch build. One that this build lacks is compiled."""
        return Function(self.unit, name, self.specialise, self.settings, self)

    def method(self, name: str) -> Callable[..., Any]:
        """The function with tensors in and out, and gradients."""
        self._follow()
        return self.host.method(name)

    def run_one(self, name: str, arguments: Sequence[Any]) -> Any:
        self._follow()
        return (self._kernels.runner(name) or self.host).run_one(name, arguments)

    def run_rows(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]:
        self._follow()
        return (self._kernels.runner(name) or self.host).run_rows(name, columns)

    def nearest(self, vector: Any) -> tuple[str, float] | None:
        return self.host.nearest(vector)

    def _follow(self) -> None:
        if self._leader is not None:
            self.host.follow(self._leader.module)


def _restored(code: str, codebook: Codebook, folder: Path | None, settings: Settings, moved: Any) -> Executable:
    restored = Executable(stored.stored_unit(codebook, folder, settings.warn), code, codebook, settings)
    if moved is not None:
        like, weights = moved
        restored.module.to(like).load_state_dict(weights)
    _ = restored.host
    return restored
