"""`@sutra.jit`: a Python function that is compiled when it is first called."""

from __future__ import annotations

import functools
import inspect
import sys
import threading
import types
from collections.abc import Callable, Sequence
from typing import Any, Unpack, overload

from sutra.api import CompileKeywords, split_keywords
from sutra.backends.base import Runner, wrong_argument
from sutra.base.diagnostics import CompileError, RunError
from sutra.base.signature import Shape
from sutra.driver.calls import Function
from sutra.driver.compiled import Compiled
from sutra.driver.unit import Unit
from sutra.frontends.python import live, tagged


class Jitted:
    """It has a version for each list of argument types. Threads may share one."""

    def __init__(self, function: Callable[..., Any], keywords: CompileKeywords) -> None:
        if not isinstance(function, types.FunctionType):
            raise CompileError(f"sutra.jit takes a function written in Python, not {function!r}")
        functools.update_wrapper(self, function)
        self.python = function
        """The function as it was written."""
        self._signature = inspect.signature(function, follow_wrapped=False)
        self._options, self._settings, self.warnings = split_keywords(keywords)
        self._source, self._lock = live.source_of(function), threading.RLock()
        self._versions = _Versions(self)

    def __get__(self, instance: object, _: type | None = None) -> Callable[..., Any]:
        return self if instance is None else types.MethodType(self, instance)

    def __reduce__(self) -> str:
        """By its name, as a function is."""
        return self.python.__qualname__

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if keywords or len(arguments) != len(self._signature.parameters):
            bound = self._signature.bind(*arguments, **keywords)
            bound.apply_defaults()
            arguments = tuple(bound.arguments.values())
        if not (versions := self._versions).frontend.is_current():
            versions = self._versions = _Versions(self)
        tensor = getattr(sys.modules.get("torch"), "Tensor", ())
        if any(isinstance(argument, tensor) for argument in arguments):
            return versions.call_on_tensors(arguments)
        return versions.call(arguments)


class _Versions:
    """Those that were compiled with the present values of the globals."""

    def __init__(self, owner: Jitted) -> None:
        self.frontend = live.Live(owner.python, lambda value: value.python if isinstance(value, Jitted) else value)
        self._unit = Unit(owner._source, "py", owner._options, frontend=self.frontend)
        self._name, self._settings, self._lock = owner.python.__name__, owner._settings, owner._lock
        self._params = list(owner._signature.parameters.values())
        self._runners: dict[object, Runner] = {}

    @functools.cached_property
    def _on_values(self) -> Function:
        return Compiled(self._unit, self._settings).function(self._name)

    @functools.cached_property
    def _on_tensors(self) -> Function:
        return Function(self._unit, self._name, Compiled(self._unit, self._settings).tensors, self._settings)

    def _encoded(self, arguments: Sequence[Any]) -> tuple[list[Any], tuple[object, ...]]:
        pairs = []
        for param, argument in zip(self._params, arguments, strict=True):
            with wrong_argument(param.name, self._name):
                try:
                    pairs.append(tagged.encode(argument, self.frontend.key_of))
                except RecursionError:
                    raise ValueError("it holds itself, or is nested too deeply") from None
        return [value for value, _ in pairs], tuple(shape for _, shape in pairs)

    def _runner(self, key: object, make: Callable[[], Runner]) -> Runner:
        if key not in self._runners:
            with self._lock:
                self._runners[key] = make()
        return self._runners[key]

    def call(self, arguments: Sequence[Any]) -> Any:
        values, key = self._encoded(arguments)
        runner = self._runner(key, lambda: self._on_values.runner_for(values))
        with self._unit.excerpts():
            result = runner.call(self._name, values)
        is_tagged = "record" in repr(runner.signatures[self._name].result)
        return tagged.decode(result, self.frontend.classes) if is_tagged else result

    def call_on_tensors(self, arguments: Sequence[Any]) -> Any:
        import torch

        from sutra.driver.executable import Executable

        tensors = [argument for argument in arguments if isinstance(argument, torch.Tensor)]
        rows, key = self._encoded([_example(p, a) for p, a in zip(self._params, arguments, strict=True)])
        runner = self._runner(("tensors", key), lambda: self._on_tensors.runner_for(rows))
        assert isinstance(runner, Executable)
        if runner.module._like.device != tensors[0].device:
            runner.module.to(tensors[0].device)
        with self._unit.excerpts(), runner.host.located():
            result = runner.method(self._name)(*arguments)
        floats = [tensor.dtype for tensor in tensors if tensor.is_floating_point()]
        dtype = functools.reduce(torch.promote_types, floats) if floats else torch.float64
        return _as_tensors(runner.signatures[self._name].result, result, dtype)


def _example(param: inspect.Parameter, argument: Any) -> Any:
    """A Python value like one row of a tensor. The annotation says how many of its last axes a row has."""
    if not hasattr(argument, "is_floating_point"):
        return argument
    written = str(param.annotation)
    row: Any = 0.0 if argument.is_floating_point() else False if str(argument.dtype) == "torch.bool" else 0
    row = "" if "Vector" in written else row
    for _ in range(written.lower().count("list[") + written.count("Sequence[")):
        row = [row]
    return row


def _as_tensors(shape: Shape, value: Any, dtype: Any) -> Any:
    import torch

    match shape:
        case "number":
            return value.to(dtype)
        case "int" | "bool" | "vector" | "unit" | ["tensor", _]:
            return value
        case ["tuple", *items]:
            return tuple(_as_tensors(item, part, dtype) for item, part in zip(items, value, strict=True))
        case ["variant", *cases] if all(case[::2] in (["", "int"], ["", "number"], ["", "bool"]) for case in cases):
            tags, result, *others = value  # An int in some rows and a float in others, as after `total = 0`.
            for (_, tag, _), other in zip(cases[1:], others, strict=True):
                result = torch.where(tags == tag, other, result)
            return result.to(dtype) if result.is_floating_point() else result
        case ["array", _, item] if isinstance(value, torch.Tensor):
            return value.to(dtype) if value.dtype == torch.float64 else value
        case ["list", "int" | "number" | "bool" as item] if (length := value.length.unique()).numel() == 1:
            return _as_tensors(item, value.items[..., : int(length)], dtype)
    raise RunError("on tensors, a function under sutra.jit must give numbers, vectors, tuples or lists of one length")


@overload
def jit(function: Callable[..., Any], /) -> Jitted: ...
@overload
def jit(**keywords: Unpack[CompileKeywords]) -> Callable[[Callable[..., Any]], Jitted]: ...
def jit(function: Callable[..., Any] | None = None, /, **keywords: Unpack[CompileKeywords]) -> Any:
    """Compile a function, and the helpers that it calls, at its first call. The keywords are those of `compile`.

    Python values give Python values. Tensors with leading batch axes give tensors, row by row, with gradients.
    """
    return functools.partial(Jitted, keywords=keywords) if function is None else Jitted(function, keywords)
