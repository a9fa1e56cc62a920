"""Which functions of a PyTorch build run through kernels, and the making of those when they are first called."""

from __future__ import annotations

import hashlib
import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from sutra.backends.base import Runner
from sutra.backends.torch.host import Host
from sutra.base.diagnostics import CompileError
from sutra.base.limits import with_deep_stack
from sutra.driver.settings import Settings

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

    from sutra.backends.native.accelerator import Accelerator
    from sutra.backends.native.backend import Survey
    from sutra.backends.torch.loading import Launch
    from sutra.driver.executable import Executable


def record(survey: Survey, code: str) -> dict[str, Any]:
    """For a build's metadata. With the hash of its code, a `program.py` that was edited is run as it stands."""
    return {"looping": list(survey.looping), "scalar": list(survey.scalar), "code": _digest(code)}


def wanted(looping: Sequence[str], scalar: Sequence[str], settings: Settings) -> frozenset[str]:
    """Under `auto`, a function with no loop stays with torch, which is loaded anyway and is as quick."""
    if not settings.uses_kernels:
        return frozenset()
    return frozenset([*looping, *scalar] if settings.backend == "native" else looping)


def _digest(code: str) -> str:
    return hashlib.sha256(code.encode(errors="replace")).hexdigest()[:16]


class Kernels:
    def __init__(self, built: Executable, module: ModuleOp | None) -> None:
        """`module` is the program in `vsa`. A build that was loaded has none, so its source is compiled again."""
        self._built, self._module = built, module
        self._accelerator: Accelerator | None = None
        self._lock = threading.Lock()
        self.names: frozenset[str] = frozenset()
        """The functions that may have kernels."""
        recorded = built.codebook.metadata.get("kernels")
        if recorded and recorded["code"] == _digest(built.code):
            self.names = wanted(recorded["looping"], recorded["scalar"], built.settings)

    def runner(self, name: str) -> Runner | None:
        """What to call on Python values in place of the build's own module."""
        if (accelerator := self._open(name)) is None:
            return None
        return accelerator.without_torch(name) or self._twin(name)

    def method(self, module: Any, name: str) -> Callable[..., Any] | None:
        """What to call on tensors in place of a method of `module`. A copy of the module keeps to its own."""
        twin = self._twin(name) if module is self._built.module else None
        return twin.method(name) if twin else None

    def _twin(self, name: str) -> Host | None:
        leader = self._built.module
        on_cuda = leader._like.is_cuda and self._built.settings.backend == "native"  # No card has run this yet.
        if not (leader._like.is_cpu or on_cuda) or (accelerator := self._open(name)) is None:
            return None
        if (twin := accelerator.twin(name)) is not None:
            twin.follow(leader)
        return twin

    def _open(self, name: str) -> Accelerator | None:
        if name in self.names and self._accelerator is None:
            with self._lock:
                if self.names and self._accelerator is None:
                    with_deep_stack(self._make)
        return self._accelerator if name in self.names else None

    def _make(self) -> None:
        from sutra.backends.native.accelerator import Accelerator

        built, module, self._module = self._built, self._module, None
        try:
            module = module or built.unit.to_ir(lambda _: None, entry=built.entry)
            accelerator = Accelerator(module, self._make_twin, optimise_at_once=built.settings.backend == "native")
        except CompileError:  # This release may refuse what the one that made the build took. Its code still runs.
            self.names = frozenset()
            return
        known = accelerator.direct.signatures
        self.names = frozenset(name for name in self.names if known.get(name) == built.signatures[name])
        self._accelerator = accelerator

    def _make_twin(self, module: ModuleOp, launch: Launch) -> Host:
        from sutra.backends.torch.building import build_twin
        from sutra.backends.torch.loading import instantiate

        built, fuser = self._built, self._built.settings.fuser()
        twin = build_twin(module, built.codebook, built.unit.source, launch)
        members = {"_launch": staticmethod(fuser.counted(launch) if fuser else launch)}
        made = instantiate(
            twin.code,
            twin.codebook,
            helpers=fuser.helpers if fuser else {},
            extend=lambda cls: type("Twin", (cls,), members),
        )
        return Host(made, embed=lambda texts: built.substrate.embed(texts), wrap=fuser)
