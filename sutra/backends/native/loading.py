"""Machine code in this process."""

from __future__ import annotations

import ctypes
import functools
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from llvmlite import binding

from sutra.backends.native import cache

LOCK = threading.RLock()
"""Held while compiling, so that threads that need the same code make it once."""


def source_of(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


@functools.cache
def processor() -> tuple[str, str, str]:
    """This machine's triple, processor and features."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding.get_process_triple(), binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()


def target_machine(level: int = 2) -> binding.TargetMachine:
    triple, name, features = processor()
    return binding.Target.from_triple(triple).create_target_machine(name, features, opt=level, jit=True)


def object_for(key: str, make: Callable[[], bytes]) -> bytes:
    """The object file for this processor that the cache has under `key`, or else a new one."""
    return cache.fetch(_full_key(key), make)


def is_cached(key: str) -> bool:
    return os.path.exists(cache.path_of(_full_key(key)))


def _full_key(key: str) -> str:
    return repr((key, processor(), binding.llvm_version_info))


class Library:
    """Object files, linked with one another and with the C library. The code lasts as long as this does."""

    def __init__(self, *objects: bytes) -> None:
        empty = binding.parse_assembly("")
        self._engine = binding.create_mcjit_compiler(empty, target_machine())
        for data in objects:
            self._engine.add_object_file(binding.ObjectFileRef.from_data(data))
        self._engine.finalize_object()

    def address(self, symbol: str) -> int:
        address: int = self._engine.get_function_address(symbol)
        assert address, f"the machine code lacks {symbol}"
        return address

    def function(self, symbol: str, count: int) -> Callable[..., Any]:
        """A function of `count` ints and pointers. It is called with the GIL."""
        return ctypes.PYFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * count)(self.address(symbol))


class Runtime:
    """What the host calls of `runtime.ll`."""

    def __init__(self) -> None:
        self.object = object_for("runtime", _compile_runtime)
        self._library = library = Library(self.object)
        self.run = library.function("sutra.run", 5)
        self.sweep = library.function("sutra.sweep", 1)
        self.release_items = library.function("sutra.release_items", 4)
        self.nest = library.function("sutra.nest", 4)
        self.gather = library.function("sutra.gather", 5)
        self.widen = library.function("sutra.widen", 3)
        self.narrow = library.function("sutra.narrow", 3)


def _compile_runtime() -> bytes:
    from sutra.backends.native import compiling

    return compiling.to_object(compiling.runtime(), 1)


_runtimes: list[Runtime] = []


def runtime() -> Runtime:
    """The one of this process."""
    if not _runtimes:
        with LOCK:
            _runtimes[:] = _runtimes or [Runtime()]
    return _runtimes[0]
