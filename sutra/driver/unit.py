"""A program as the user gave it, and its way to IR.

Nothing here imports torch, and xdsl is imported only on the way to IR, so that running a build does without it.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sutra.base.diagnostics import CompileError, Diagnostic, Diagnostics, Location, SutraError, did_you_mean
from sutra.base.limits import SOURCE_BYTES, with_deep_stack
from sutra.base.options import Options
from sutra.base.recorded import overridden, recorded_options
from sutra.base.signature import Shape
from sutra.base.source import SourceFile

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

    from sutra.frontends.core.translate.frontend import Frontend

IR_LANGUAGE = "mlir"


@dataclass(frozen=True)
class Unit:
    """A source text, its language, and the options that the user set."""

    source: SourceFile
    language: str
    """The file extension, without its dot."""
    options: dict[str, Any] = field(default_factory=dict)
    interpreted: bool = False
    """Whether the reference interpreter is to run it."""
    frontend: Frontend | None = None
    """In place of the language's own."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "language", self.language.lower().removeprefix("."))

    @classmethod
    def read(cls, path: str | Path, options: dict[str, Any], language: str | None = None) -> Unit:
        """The file at `path`, or standard input for `-`, which is IR unless `language` says otherwise."""
        if path == "-":
            source = SourceFile.decode("<stdin>", sys.stdin.buffer.read(SOURCE_BYTES + 1))
            return cls(source, language or IR_LANGUAGE, options)
        return cls(SourceFile.read(path), language or Path(path).suffix, options)

    def part(self, start: int, end: int) -> Unit:
        """The source from `start`, which begins or ends a line, to `end`, with its line numbers kept."""
        text = "\n" * self.source.text.count("\n", 0, start) + self.source.text[start:end]
        return replace(self, source=SourceFile(self.source.name, text, self.source.path))

    def to_ir(
        self,
        warn: Callable[[Diagnostic], None],
        *,
        entry: str | None = None,
        entry_shapes: Sequence[Shape | None] | None = None,
        entry_only: bool = False,
        frontend: Frontend | None = None,
    ) -> ModuleOp:
        """The program in the `vsa` dialect or, if it is IR already, at the stage where it stands.

        With no `entry`, `main` is the entry if it is there and its types are known. `frontend` replaces the language's.
        The ops of plugins are lowered, so a back end meets only ours.
        """
        from sutra.passes.lower_plugins import lower_plugins

        module = self.as_written(warn, entry=entry, entry_shapes=entry_shapes, entry_only=entry_only, frontend=frontend)
        with self.excerpts():
            with_deep_stack(partial(lower_plugins, module))
            if self.language == IR_LANGUAGE:
                from sutra.driver.ir_checks import require_program

                require_program(module)
        return module

    def as_written(
        self,
        warn: Callable[[Diagnostic], None],
        *,
        entry: str | None = None,
        entry_shapes: Sequence[Shape | None] | None = None,
        entry_only: bool = False,
        frontend: Frontend | None = None,
    ) -> ModuleOp:
        """`to_ir`, with the ops of plugins still in it."""
        if self.language == IR_LANGUAGE:
            return self.parse_ir(entry=entry)
        from sutra.frontends.lowering import lower_source
        from sutra.frontends.registry import frontend_for

        frontend = frontend or self.frontend or frontend_for(self.language, Location(self.source.name))
        diagnostics = Diagnostics()
        options = self._chosen_options()
        work = partial(lower_source, self.source, frontend, options, diagnostics)
        if self.interpreted or not options.optimize:  # These two are the check on the folds, so they use none.
            from sutra.backends.interpreter.constants import constant_result

            work = partial(work, reference=constant_result)
        try:
            with self.excerpts():
                return with_deep_stack(partial(work, entry=entry, entry_shapes=entry_shapes, entry_only=entry_only))
        finally:
            for warning in diagnostics.warnings:
                warn(warning)

    def parse_ir(
        self, start: int = 0, end: int | None = None, *, entry: str | None = None, allow_unregistered: bool = False
    ) -> ModuleOp:
        """The IR in part of the source. The user's options override those that it records, if they still can."""
        from sutra.dialects import new_context, program
        from sutra.driver import ir
        from sutra.driver.overriding import override_options

        context = new_context()
        context.allow_unregistered = allow_unregistered
        with self.excerpts():
            module = with_deep_stack(lambda: ir.parse(context, self.source, start, end))
        if self.options:
            override_options(module, self.options, Location(self.source.name))
        if entry is not None:
            symbols = {
                signature.name if (signature := program.get_signature(function)) else symbol: symbol
                for symbol, function in program.functions(module).items()
                if program.is_public(function)
            }
            if entry not in symbols:
                message = f"there is no public function '{entry}'{did_you_mean(entry, symbols)}"
                raise CompileError(message, Location(self.source.name))
            program.set_entry(module, symbols[entry])
        return module

    def resolved_options(self) -> Options:
        """The options of a source file, with what its directives and side files add."""
        from sutra.frontends.registry import frontend_for

        return (self.frontend or frontend_for(self.language)).configure(self.source, self._chosen_options())

    def _chosen_options(self) -> Options:
        return Options().updated(**overridden({} if self.frontend else recorded_options(self.source), self.options))

    def lower(self, module: ModuleOp) -> ModuleOp:
        """Take this program's `module` through the default pipeline, in place."""
        from sutra.backends.signatures import add_signatures
        from sutra.passes.pipeline import lower

        with self.excerpts():
            add_signatures(module)
            with_deep_stack(lambda: lower(module))
        return module

    @contextmanager
    def excerpts(self) -> Iterator[None]:
        """Give errors raised inside their source line, which IR and emitted code do not carry."""
        try:
            yield
        except SutraError as error:
            error.location = self.with_line(error.location)
            error.diagnostics = tuple(
                Diagnostic(d.severity, d.message, self.with_line(d.location)) for d in error.diagnostics
            )
            raise

    def with_line(self, location: Location | None) -> Location | None:
        return location if location is None or location.text is not None else self.source.with_line(location)
