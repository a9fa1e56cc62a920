"""The choices that change how a program runs, but not what it computes."""

from __future__ import annotations

import functools
import importlib
import os
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.backends.base import Backend
from sutra.base.diagnostics import CompileError, Diagnostic, RunError
from sutra.base.options import DEFAULT_EMBEDDING, Options

if TYPE_CHECKING:
    import torch

    from sutra.backends.torch.fusing import Fuser
    from sutra.substrates import Substrate

BACKENDS = {
    "auto": ("native", "AutoBackend"),
    "torch": ("torch", "TorchBackend"),
    "native": ("native", "NativeBackend"),
    "interpreter": ("interpreter", "InterpreterBackend"),
}
"""The folder and the class of each back end."""


def once(warn: Callable[[Diagnostic], None]) -> Callable[[Diagnostic], None]:
    """`warn`, but silent about repeats: one source may be compiled for several entries and argument types."""
    return functools.cache(warn)


@dataclass(frozen=True)
class Settings:
    warn: Callable[[Diagnostic], None]
    device: str | torch.device | None = None
    """None: the CPU, but CUDA, if there is one, for training and for embedding many texts at once."""
    torch_compile: bool | None = None
    """None: as SUTRA_TORCH_COMPILE says."""
    trust_remote_code: bool = False
    backend: str | Backend = "auto"
    """One of `BACKENDS`, or a back end of the user's."""
    accept_changed_encoder: bool = False
    given_encoder: object = None
    """A function or a loaded model. It must be the encoder that a build records."""

    def __post_init__(self) -> None:
        if not isinstance(self.backend, Backend) and self.backend not in BACKENDS:
            raise CompileError(f"unknown backend {self.backend!r}; choose one of {', '.join(BACKENDS)}")

    @property
    def uses_kernels(self) -> bool:
        return self.backend in ("auto", "native")

    @property
    def uses_tensors(self) -> bool:
        """Whether a PyTorch build, where there is one, is what runs."""
        return self.uses_kernels or self.backend == "torch"

    def open_backend(self) -> Backend:
        """Only the one that is chosen is imported."""
        if isinstance(self.backend, Backend):
            return self.backend
        module, name = BACKENDS[self.backend]
        backend: Backend = getattr(importlib.import_module(f"sutra.backends.{module}.backend"), name)()
        return backend

    def open_substrate(
        self, options: Options, source_path: Path | None, expected: dict[str, Any] | None = None
    ) -> Substrate:
        """`expected` is a build's record of its encoder. The options may have the short form of one."""
        from sutra.substrates import open_substrate
        from sutra.substrates.identity import from_mark

        return open_substrate(
            DEFAULT_EMBEDDING if options.embedding is None else options.embedding,
            options.dim,
            trust_remote_code=self.trust_remote_code,
            base=source_path.parent if source_path else None,
            warn=lambda message: self.warn(Diagnostic("warning", message)),
            revision=options.revision,
            device=self.device,
            expected=expected or (from_mark(options.encoder) if options.encoder else None),
            accept_changed=self.accept_changed_encoder,
            prompt=options.prompt,
            given=self.given_encoder,
        )

    def torch_device(self, is_heavy: bool = False) -> torch.device:
        """Only heavy work repays starting CUDA, on which a small op is also slower than on the CPU."""
        import torch

        if self.device is None:
            return torch.device("cuda" if is_heavy and torch.cuda.is_available() else "cpu")
        try:
            device = torch.device(self.device)
            torch.zeros(1, dtype=torch.float64, device=device).tolist()
        except (RuntimeError, AssertionError, ImportError, TypeError) as error:  # each backend has its own
            reason = str(error).partition("\n")[0].partition(". ")[0][:120]
            raise RunError(f"cannot use the device '{self.device}' ({reason}); 'cpu' always works") from None
        return device

    def check_precision(self, device: torch.device) -> None:
        """The setting is the process's, so it is left as it is."""
        import torch

        if device.type == "cuda" and torch.backends.cuda.matmul.fp32_precision == "tf32":
            message = "TF32 is on, so similarities have three digits, and a close choice may differ from the CPU's"
            self.warn(Diagnostic("warning", f"{message}; set torch.backends.cuda.matmul.fp32_precision = 'ieee'"))

    def fuser(self) -> Fuser | None:
        """What gives the methods and loops of a module their torch.compile form, if that is wanted and can work."""
        wanted = self.torch_compile
        if wanted is None:
            wanted = os.environ.get("SUTRA_TORCH_COMPILE", "").lower() in ("1", "true", "yes", "on")
        if not wanted:
            return None
        compiler = os.environ.get("CXX") or {"win32": "cl", "darwin": "clang++"}.get(sys.platform, "g++")
        if not shutil.which(compiler):
            self._without_compile(f"it needs a C++ compiler, and '{compiler}' was not found")
            return None
        from sutra.backends.torch.fusing import Fuser

        return Fuser(self._without_compile)

    def _without_compile(self, reason: str) -> None:
        self.warn(Diagnostic("warning", f"running without torch.compile: {reason}"))
