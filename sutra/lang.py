"""Sutra's builtins, for programs in Python.

The compiler reads `from sutra.lang import …` and runs nothing. These definitions are for editors and type checkers, and
calling one outside compiled code is an error. Only `embed` works there: it gives a value that `sutra.jit` understands.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NoReturn, Self, TypeVar, overload

_T = TypeVar("_T")
_Row = TypeVar("_Row")
_Learned = TypeVar("_Learned", bound="float | _Tensor[Any]")


def _compiled_only() -> NoReturn:
    raise RuntimeError("this works only in code that Sutra compiles: use 'sutra run', sutra.compile or @sutra.jit")


@dataclass(frozen=True, eq=False)
class _Tensor(Generic[_Row]):
    """Arithmetic is entry by entry, and a number pairs with every entry."""

    embedded: str | tuple[str, ...]

    def __add__(self, other: Self | float) -> Self:
        _compiled_only()

    __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __add__

    def __neg__(self) -> Self:
        _compiled_only()

    def __matmul__(self, other: _Tensor[Any]) -> Any:
        _compiled_only()

    def __len__(self) -> int:
        _compiled_only()

    def __getitem__(self, index: int) -> _Row:
        _compiled_only()

    def __iter__(self) -> Iterator[_Row]:
        _compiled_only()


class Vector(_Tensor[float]):
    """An embedding, or what is made of embeddings. The host may pass a text for one."""


class Matrix(_Tensor[Vector]):
    """Vectors, as the rows of one tensor."""


class Scores(_Tensor[float]):
    """A number for each of several things."""


@overload
def embed(text: str, /) -> Vector: ...
@overload
def embed(texts: list[str] | tuple[str, ...], /) -> Matrix: ...
def embed(texts: str | Sequence[str], /) -> Vector | Matrix:
    """The embedding of a text that is known at compile time, or a row for each of several."""
    return Vector(texts) if isinstance(texts, str) else Matrix(tuple(texts))


@overload
def similarity(a: Vector, b: Vector, /) -> float: ...
@overload
def similarity(a: Vector, b: Matrix, /) -> Scores: ...
@overload
def similarity(a: Vector, b: Sequence[Vector], /) -> list[float]: ...
def similarity(a: Vector, b: Any, /) -> Any:
    """The cosine a·b / (|a| |b|), or the cosine with each of several vectors."""
    _compiled_only()


@overload
def draw(scores: Scores | Sequence[float], /) -> int: ...
@overload
def draw(scores: Scores | Sequence[float], options: Sequence[_T], /) -> _T: ...
def draw(scores: Any, options: Any = None, /) -> Any:
    """`options[i]`, or else i, with probability softmax(scores)ᵢ."""
    _compiled_only()


def trainable(start: _Learned, /) -> _Learned:
    """A parameter of the module, which starts at `start`. It must be the whole value of a top-level name."""
    _compiled_only()


def bind(role: Vector, value: Vector, /) -> Vector:
    """R v, where R is the role's rotation."""
    _compiled_only()


def unbind(role: Vector, record: Vector, /) -> Vector:
    """Rᵀ v, which undoes `bind`."""
    _compiled_only()


def bundle(*vectors: Vector | Sequence[Vector]) -> Vector:
    """s / |s|, where s is the sum of the vectors, or of one list of them."""
    _compiled_only()


def argmax_index(query: Vector, candidates: Matrix | Sequence[Vector], /) -> int:
    """The position of the candidate with the highest cosine."""
    _compiled_only()


def argmax_cosine(query: Vector, candidates: Matrix | Sequence[Vector], /) -> Vector:
    """The candidate with the highest cosine."""
    _compiled_only()


def nearest_string(vector: Vector, /) -> str:
    """Of the texts that the program embeds, the one with the highest cosine."""
    _compiled_only()


def select(scores: Sequence[float], options: Sequence[_T], /) -> _T:
    """Σ softmax(scores)ᵢ · optionsᵢ, of numbers or vectors."""
    _compiled_only()


def zero_vector() -> Vector:
    """0 on every axis."""
    _compiled_only()


def random_vectors(count: int, key: str, /) -> Matrix:
    """Random rows of length 1, which `key` and the option `seed` fix."""
    _compiled_only()


def dot(a: Vector, b: Vector, /) -> float:
    """Σ aᵢ bᵢ"""
    _compiled_only()


def norm(vector: Vector, /) -> float:
    """|v|"""
    _compiled_only()


def normalize(vector: Vector, /) -> Vector:
    """v / |v|. The zero vector stays zero."""
    _compiled_only()


def tensor(items: Sequence[Any], /) -> Any:
    """Numbers, vectors or tensors, in a list of known length, along a new first axis."""
    _compiled_only()


def argmax(scores: Scores | Sequence[float], /) -> int:
    """The first index of the largest."""
    _compiled_only()


def softmax(scores: Scores | Sequence[float], /) -> Scores:
    """exp(xᵢ) / Σ exp(x)"""
    _compiled_only()


def log_softmax(scores: Scores | Sequence[float], /) -> Scores:
    """xᵢ - log Σ exp(x)"""
    _compiled_only()


def flip(truth: float, /) -> bool:
    """True with probability (1 + t) / 2, for t from -1 to 1."""
    _compiled_only()


def observe(condition: bool, /) -> None:
    """Drops the world unless `condition` holds."""
    _compiled_only()


def chance(event: Callable[[], bool], /) -> float:
    """The probability that `event()` is true."""
    _compiled_only()


def chances(outcome: Callable[[], _T], values: Sequence[_T], /) -> list[float]:
    """The probability that `outcome()` is each of `values`."""
    _compiled_only()


def expected(outcome: Callable[[], _Learned], /) -> _Learned:
    """The mean of a number or a vector."""
    _compiled_only()


def likeliest(outcome: Callable[[], _T], /) -> _T:
    """The most probable value."""
    _compiled_only()


def best_case(outcome: Callable[[], _T], /) -> _T:
    """The value in the one most probable world."""
    _compiled_only()


def log_evidence(work: Callable[[], object], /) -> float:
    """The logarithm of the probability that all that `work()` observes holds."""
    _compiled_only()


def load_labels(file: str, column: str, /) -> list[str]:
    """The distinct values of a table's column, sorted. Files are read at compile time."""
    _compiled_only()


def load_column(file: str, column: str, /) -> list[str]:
    """The cells of a table's column, in order and with repeats."""
    _compiled_only()


def load_tags(file: str, column: str, /) -> list[str]:
    """The distinct tags in a table's column, sorted."""
    _compiled_only()


def load_lines(file: str, /) -> list[str]:
    """The lines of a file that are not empty."""
    _compiled_only()


def load_matrix(file: str, /) -> Any:
    """The tensor in a file, such as one that `sutra train` wrote."""
    _compiled_only()
