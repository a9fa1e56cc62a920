"""The state of a run between two epochs. It is stored as a codebook, so reading it runs no code."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from numpy.typing import NDArray

from sutra.base.diagnostics import DataError, Location
from sutra.codebook import Codebook, read_codebook, write_codebook
from sutra.driver import ownership

CHECKPOINT_FILE = "checkpoint.sdb"
BY_SOURCE = "source:"
"""How a program's identity starts. Release 0.1 stored a hash of its emitted code, which no later compiler gives."""
SORTED = "sorted"
"""The `order` in a run's identity, once it has taken over a run of release 0.1."""

Arrays: TypeAlias = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class State:
    weights: Arrays
    best: Arrays
    """The weights of the best epoch, or the starting ones."""
    moments: Arrays = field(default_factory=dict)
    """Adam's state, as `<parameter's number>.<key>`."""
    history: list[dict[str, Any]] = field(default_factory=list)
    """The figures of each epoch so far."""
    best_epoch: int = 0
    refitted: int = 0
    """The epochs done on all rows."""


def claim(path: Path) -> None:
    if ownership.holds_anything(path) and not ownership.is_our_codebook(path, "run"):
        raise ownership.not_ours(path, "'sutra train'")


def has_sorted_classes(path: Path) -> bool:
    """Whether the run's classes are in the order of their code points, as always in release 0.1."""
    run = (ownership.stored_metadata(path) or {}).get("run")
    return isinstance(run, dict) and (_is_from_release(run) or run.get("order") == SORTED)


def _is_from_release(run: dict[str, str]) -> bool:
    return not str(run.get("program")).startswith(BY_SOURCE)


def save(path: Path, identity: dict[str, str], state: State) -> None:
    metadata = {"run": identity, "history": state.history, "best_epoch": state.best_epoch, "refitted": state.refitted}
    groups = {"best": state.best, "moments": state.moments}
    tensors = {f"{group} {name}": array for group, arrays in groups.items() for name, array in arrays.items()}
    write_codebook(path, Codebook(metadata, tensors=tensors, weights=state.weights))


def load(path: Path, identity: dict[str, str], start: Arrays) -> State:
    """`start` has the weights that the run would begin with."""
    remedy = "leave out --resume to start again"
    try:
        book = read_codebook(path)
        stored = book.metadata["run"]
    except (DataError, KeyError):
        raise DataError(f"cannot resume: the checkpoint is damaged; {remedy}", Location(str(path))) from None
    shapes = [{name: array.shape for name, array in weights.items()} for weights in (start, book.weights)]
    if _is_from_release(stored) and shapes[0] == shapes[1]:
        stored = identity | stored | {"program": identity["program"]}
    if changed := [name for name in identity if stored.get(name) != identity[name]]:
        message = f"cannot resume: the interrupted run differs in its {' and '.join(changed)}; {remedy}"
        raise DataError(message, Location(str(path)))

    def group(prefix: str) -> Arrays:
        return {name.removeprefix(prefix): array for name, array in book.tensors.items() if name.startswith(prefix)}

    figures = (book.metadata[key] for key in ("history", "best_epoch", "refitted"))
    return State(book.weights, group("best "), group("moments "), *figures)
