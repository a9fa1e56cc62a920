"""The interface of a back end. Argument counts and failing rows are checked and worded here, for all of them."""

from __future__ import annotations

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from sutra.backends.torch.runtime import printing
from sutra.base.diagnostics import Location, RunError, did_you_mean, printable, quantity
from sutra.base.options import Options
from sutra.base.signature import Signature

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

    from sutra.substrates import Substrate


class Job(Protocol):
    """What a back end may ask of the driver. Nothing is loaded until it is asked for."""

    def substrate(self, module: ModuleOp) -> Substrate:
        """Where embeddings come from."""

    def weights(self) -> Mapping[str, Any]:
        """The present values of the trainables, as arrays by their names. One that is missing has its first value."""

    def tensors(self, module: ModuleOp) -> Runner:
        """The PyTorch form of `module`, which is used up. The driver keeps it, to be saved and trained."""

    def check_options(self, module: ModuleOp) -> None:
        """Refuse a model or a device that the user named and that is not there, for a back end that needs neither."""


class Backend(ABC):
    """A way to run programs."""

    @abstractmethod
    def build(self, module: ModuleOp, job: Job) -> Runner:
        """A runner for the public functions of `module`, which must be left as it is or given to `job.tensors`."""


class Runner(ABC):
    """Runs the public functions of one module on Python values. Every fault is a `RunError`."""

    options: Options
    signatures: Mapping[str, Signature]
    """By their names in the source."""
    entry: str | None
    """The name of the function that runs when none is named."""

    @abstractmethod
    def run_one(self, name: str, arguments: Sequence[Any]) -> Any:
        """The function is there, and the arguments are as many as it takes."""

    def run_rows(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]:
        """`run_one` for each of one or more rows. An error should come through `in_row`; if not, its row is sought."""
        results = []
        for row, arguments in enumerate(zip(*columns, strict=True)):
            try:
                results.append(self.run_one(name, arguments))
            except RunError as error:
                raise in_row(error, row) from None
        return results

    def nearest(self, vector: Any) -> tuple[str, float] | None:
        """The program's text that is nearest to a vector, and their cosine; None if it has no texts."""
        return None

    def signature(self, name: str) -> Signature:
        """The signature of a public function. An unknown name is a `RunError`."""
        if name not in self.signatures:
            raise RunError(f"there is no function '{printable(name)}'{did_you_mean(name, self.signatures)}")
        return self.signatures[name]

    def call(self, name: str, arguments: Sequence[Any]) -> Any:
        """The function's result for one set of arguments, as a Python value."""
        check_count(name, self.signature(name).params, len(arguments))
        return self.run_one(name, arguments)

    def map(self, name: str, columns: Sequence[Sequence[Any]], first_row: int = 0) -> list[Any]:
        """One result for each row. `first_row` is the number, from 0, that errors give the first of them."""
        if not (count := count_rows(name, self.signature(name).params, columns)):
            return []
        try:
            return self.run_rows(name, columns)
        except RunError as error:
            if error.row is not None or count == 1:
                raise in_row(error, first_row + (error.row or 0)) from None
        # A wrong argument or a size error names no row, and tensors of unlike sizes cannot share a batch.
        half = count // 2
        first = self.map(name, [column[:half] for column in columns], first_row)
        return first + self.map(name, [column[half:] for column in columns], first_row + half)

    def format(self, name: str, result: Any) -> str:
        """The result as `sutra run` prints it."""
        with printing_result():
            return printing.show(self.nearest, self.signature(name).result, result)


def check_count(name: str, params: Sequence[tuple[str, Any]], count: int, location: Location | None = None) -> None:
    if count != len(params):
        names = f" ({', '.join(param for param, _ in params)})" if params else ""
        raise RunError(f"'{name}' takes {quantity(len(params), 'argument')}{names}, but got {count}", location)


def count_rows(
    name: str, params: Sequence[tuple[str, Any]], columns: Sequence[Sequence[Any]], location: Location | None = None
) -> int:
    """The number of rows in `columns`, which must be one for each parameter, all of one length."""
    check_count(name, params, len(columns), location)
    if not columns:
        raise RunError(f"'{name}' has no parameters, so there are no rows to map it over")
    if len({len(column) for column in columns}) > 1:
        raise RunError(f"map needs iterables of one length, got {', '.join(str(len(c)) for c in columns)}")
    return len(columns[0])


def in_row(error: RunError, row: int, name: str | None = None) -> RunError:
    """`error`, as that of `row` in a batch. The message calls the row `name`, or counts from 1."""
    moved = RunError(f"{error.reason} ({name or f'row {row + 1}'})", error.location, row)
    moved.reason = error.reason
    return moved


@contextlib.contextmanager
def wrong_argument(param: str, function: str, location: Location | None = None) -> Iterator[None]:
    """Turns the ValueError of converting an argument into a `RunError` that names it."""
    try:
        yield
    except (ValueError, RecursionError) as error:
        raise RunError(f"argument '{param}' of '{function}': {error}", location) from None


@contextlib.contextmanager
def printing_result() -> Iterator[None]:
    """Around writing out a result, which may be of a recursive type."""
    try:
        yield
    except RecursionError:
        raise RunError("the result holds itself, or nests too deeply to be written out; return a list") from None
