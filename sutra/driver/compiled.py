"""A program in the back end that runs it, and as the PyTorch build that is saved and trained."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from sutra.backends.base import Runner
from sutra.base.limits import with_deep_stack
from sutra.driver.calls import Function
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

    from sutra.driver.executable import Executable
    from sutra.substrates import Substrate


class Compiled:
    """It is also the `Job` that back ends get. The PyTorch build is made when something first needs it."""

    def __init__(self, unit: Unit, settings: Settings, module: ModuleOp | None = None) -> None:
        """`module` is the whole program. Without it, each function is compiled alone, when it is asked for."""
        self.unit, self.settings = replace(unit, interpreted=settings.backend == "interpreter"), settings
        self._module, self._lock = module, threading.RLock()
        self._executable: Executable | None = None
        self.runner: Runner | None = None
        if module is not None:
            self.runner = self._build(module)

    @classmethod
    def of(cls, built: Executable) -> Compiled:
        compiled = cls(built.unit, built.settings)
        compiled._executable = built
        compiled.runner = built if built.settings.uses_tensors else None
        return compiled

    def __reduce__(self) -> tuple[Any, ...]:
        """The PyTorch build, if there is one, or else the source. Machine code is made again where it runs."""
        with self._lock:
            if self._executable is not None:
                return Compiled.of, (self._executable,)
            return _compiled_again, (self.unit, self.settings, self.runner and self.runner.entry)

    def _build(self, module: ModuleOp) -> Runner:
        with self.unit.excerpts():
            return self.settings.open_backend().build(module, self)

    @property
    def executable(self) -> Executable:
        from sutra.driver.executable import Executable

        with self._lock:
            if self._executable is None:
                assert self._module is not None
                # A runner that is there already may still read the module.
                module = self._module if self.runner is None else with_deep_stack(self._module.clone)
                self._executable = Executable.build(self.unit, module, self.settings)
                _ = self._executable.host  # now, while one thread has it
                self.unit, self._module = self._executable.unit, None
        return self._executable

    def function(self, name: str | None) -> Function:
        """Any function of the source. No name is the entry."""
        name = self._executable.entry if name is None and self._executable else name
        return Function(self.unit, name, self._build, self.settings, self.runner)

    def tensors(self, module: ModuleOp) -> Runner:
        from sutra.driver.executable import Executable

        if module is self._module:
            return self.executable
        if self._module is None and self._executable is None:
            return Executable.build(self.unit, module, self.settings)
        return self.executable.specialise(module)

    def substrate(self, module: ModuleOp) -> Substrate:
        from sutra.dialects import program

        if self._executable is not None:
            return self._executable.substrate
        return self.settings.open_substrate(program.get_options(module), self.unit.source.path)

    def weights(self) -> Mapping[str, Any]:
        return {} if self._executable is None else self._executable.weights()

    def check_options(self, module: ModuleOp) -> None:
        if "embedding" in self.unit.options and self._executable is None:
            self.substrate(module)
        if self.settings.device is not None:
            self.settings.torch_device()


def _compiled_again(unit: Unit, settings: Settings, entry: str | None) -> Compiled:
    return Compiled(unit, settings, unit.to_ir(settings.warn, entry=entry))
