"""A compiled program, as Python sees it."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.base.diagnostics import Diagnostic, RunError
from sutra.base.limits import with_deep_stack
from sutra.base.options import Options
from sutra.base.signature import Signature
from sutra.base.trained import is_written_back
from sutra.driver.calls import Function
from sutra.driver.compiled import Compiled

if TYPE_CHECKING:
    import torch

    from sutra.base.tables import TableLike
    from sutra.driver.executable import Executable
    from sutra.training.evaluation import Evaluation


class Program:
    """What `sutra.compile`, `sutra.compile_source` and `sutra.load` return. Threads may share one, and it pickles."""

    def __init__(self, executable: Executable | Compiled, warnings: Sequence[Diagnostic]) -> None:
        self._compiled = executable if isinstance(executable, Compiled) else Compiled.of(executable)
        self._functions: dict[str, Function] = {}
        self._lock = threading.Lock()
        self.warnings = warnings
        """Every warning so far, each with its `message` and `location`."""

    def __repr__(self) -> str:
        return f"<sutra.Program {self._compiled.unit.source.name!r}: {', '.join(self.signatures)}>"

    @property
    def _main(self) -> Executable:
        return self._compiled.executable

    @property
    def module(self) -> Any:
        """The `torch.nn.Module`, with a method for each of `signatures`. Tensors go in and out, with gradients."""
        return self._main.module

    @property
    def code(self) -> str:
        """The module's Python source, as `save` writes it."""
        return self._main.code

    @property
    def options(self) -> Options:
        """The options that the program was compiled with."""
        return self._main.options

    @property
    def signatures(self) -> dict[str, Signature]:
        """The functions whose types are fully known, by their names in the source."""
        return dict((self._compiled.runner or self._main).signatures)

    def call(self, name: str, /, *arguments: Any) -> Any:
        """The result of the function `name`, with Python values in and out and no gradients.

        Text given for a vector is embedded. A generic function is compiled for its arguments on first use.
        """
        return self._function(name).call(arguments)[1]

    def map(self, name: str, /, *iterables: Iterable[Any]) -> list[Any]:
        """`call` on each row, in one batch. There is one iterable for each parameter, as for the built-in `map`."""
        function = self._function(name)
        function.check_count(len(iterables))
        for (param, _), column in zip(function.params, iterables, strict=True):
            if isinstance(column, str | bytes) or not isinstance(column, Iterable):
                raise RunError(f"map needs a value of '{param}' for each row, got one {type(column).__name__}")
        return [result for _, result in function.map([list(column) for column in iterables])]

    def distribution(self, name: str, /, *arguments: Any) -> list[tuple[Any, float]]:
        """Each value that the function `name` may give, with its probability, the most probable first."""
        from sutra.driver.uncertain import distribution

        return distribution(self._function(name), arguments)

    def explain(self, name: str, /, *arguments: Any) -> str:
        """What `sutra run --explain` prints: a line for each of the function's named values, and then its result."""
        from sutra.driver.executable import Executable
        from sutra.training.explaining import explanation

        function = self._main.function(name)
        built, result = function.call(arguments)
        assert isinstance(built, Executable)
        return "\n".join(explanation(built, function.name, arguments, result))

    def evaluate(
        self,
        name: str,
        data: TableLike,
        *,
        inputs: str | Sequence[str] = (),
        label: str | None = None,
        separator: str | None = None,
        top_k: int | Sequence[int] = (),
        refusal: str | None = None,
    ) -> Evaluation:
        """`sutra eval`: how the function `name` does on a labelled table."""
        from sutra.training.data import Data
        from sutra.training.evaluation import evaluate

        rows = Data(data, inputs, label, separator)
        return evaluate(self._main.function(name), rows, self._main.settings.warn, top_k, refusal)

    def dot(self) -> str:
        """The dataflow for Graphviz, as `sutra-translate --emit=dot` prints it."""
        from sutra.backends.dot import emit_dot

        return with_deep_stack(lambda: emit_dot(self._compiled.unit.to_ir(lambda _: None)))

    def embed(self, texts: str | Iterable[str]) -> torch.Tensor:
        """A full vector for each text, as `[n, d + 100]` on the module's device; for one text, `[d + 100]`."""
        return self._main.host.embed(texts if isinstance(texts, str) else list(texts))

    def nearest_string(self, vector: Any) -> Any:
        """Of the texts that the program embeds, the one nearest to `vector`; for a batch, a list of them."""
        if getattr(vector, "ndim", 1) > 1:
            return [self.nearest_string(row) for row in vector]
        return self._main.host.nearest_string(vector)[0]

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write `program.py` and `program.sdb`, with the module's present weights, for `sutra.load`.

        A program from a trained folder is written as one, with those weights in its source too. With `force`, files
        that are not Sutra's, or that have been edited, are replaced as well.
        """
        from sutra.driver.executable import CODE_FILE

        if is_written_back(self._main.unit.source):
            from sutra.training.model import save_with_source

            save_with_source(self._main, Path(folder), force)
        else:
            self._main.save(Path(folder, CODE_FILE), force)

    def __reduce__(self) -> tuple[Any, ...]:
        return Program, (self._compiled, self.warnings)

    def _function(self, name: str) -> Function:
        if name not in self._functions:
            with self._lock:
                if name not in self._functions:
                    self._functions[name] = self._compiled.function(name)
        return self._functions[name]
