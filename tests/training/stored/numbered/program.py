"""Compiled by Sutra. It needs only torch, and the .sdb file beside it."""

from __future__ import annotations

import contextlib
import json
import math
import numbers
import reprlib
import struct
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import torch
from torch import Tensor


# For status 1, 2, ...: the message, and the file, line, column and source line.
FAILURES = [
    ("index out of range", ("program.su", 5, 50,
        "function string route(vector text) { return names[argmax(scores(text))]; }")),
]


class Program(torch.nn.Module):
    _file = "program.su"
    _entry = "scores"
    _signatures = {  # name in the source: method, parameters, result
        "scores": ("scores", [("text", "vector")], ["tensor", 1]),
        "route": ("route", [("text", "vector")], "text"),
    }

    def __init__(self, stored=None):
        super().__init__()
        stored = attach(self, stored, __file__, "aa5c2ef1cafe4d4e")
        self.protos = torch.nn.Parameter(stored["weights"]["protos"])

    def forward(self, text):
        return self.scores(text)

    def scores(self, text):
        text = as_vector(self, text)
        # 4:51  function vector scores(vector text) { return 20 * similarity(text, protos); }
        protos_norms = torch.linalg.vector_norm(self.protos, dim=-1)
        t1 = torch.linalg.vector_norm(text, dim=-1, keepdim=True) * protos_norms + 1e-12
        return 20.0 * (text @ self.protos.mT / t1)

    def route(self, text):
        text = as_vector(self, text)
        result, status = self.run_route(text)
        check(status, FAILURES)
        return result

    def run_route(self, text):
        # 4:51  function vector scores(vector text) { return 20 * similarity(text, protos); }
        protos_norms = torch.linalg.vector_norm(self.protos, dim=-1)
        t1 = torch.linalg.vector_norm(text, dim=-1, keepdim=True) * protos_norms + 1e-12
        t2 = 20.0 * (text @ self.protos.mT / t1)
        # 5:51  function string route(vector text) { return names[argmax(scores(text))]; }
        t3 = t2.argmax(-1)
        status = torch.where((t3 < 0) | (t3 >= 12), self.one, 0)
        t4 = lookup(Ragged(Ragged(self.constant_items, self.constant_length_2), self.constant_length), t3)
        return t4, status


def as_tensor(program: Any, value: Any, rank: int) -> Tensor:
    tensor = torch.as_tensor(value, dtype=program._like.dtype, device=program._like.device)
    if tensor.ndim < rank:
        raise ValueError(f"expected a tensor of rank {rank}, got one of rank {tensor.ndim}")
    return tensor


def as_vector(program: Any, value: Any, synthetic: bool = True) -> Tensor:
    """A full vector, or only its semantic block, from one, from an embedding, or from one or more texts."""
    like, dim = program._buffers["_like"], program._stored["metadata"]["dim"]
    if not (isinstance(value, Tensor) and value.dtype is like.dtype and value.device == like.device):
        if isinstance(value, str):
            return as_vector(program, [value], synthetic)[0]
        if isinstance(value, list | tuple) and value and all(isinstance(item, str) for item in value):
            value = program._embed(list(value)) if program._embed else embed_texts(program, list(value))
        value = torch.as_tensor(value, dtype=like.dtype, device=like.device)
    tensor: Tensor = value
    if (width := tensor.shape[-1] if tensor.ndim else 0) == dim:
        return torch.nn.functional.pad(tensor, (0, 100)) if synthetic else tensor
    if width != dim + 100:
        raise ValueError(f"expected a vector of width {dim} or {dim + 100}, got width {width}")
    return tensor if synthetic else tensor[..., :dim]


def embed_texts(program: Any, texts: list[str]) -> Tensor:
    """One unit row per text. The model is loaded on first use."""
    kind, model, dim = (program._stored["metadata"][key] for key in ("kind", "model_id", "dim"))
    match kind:
        case "random":
            raw = torch.stack([text_gaussian(text, dim, torch) for text in texts])
        case _:
            raise ValueError(f"this module cannot embed text with '{model}' by itself; pass a vector")
    centred = torch.nn.functional.pad(raw - raw.mean(-1, keepdim=True), (0, dim - raw.shape[-1]))
    mean = torch.tensor(program._stored["metadata"].get("mean", 0.0))  # The vocabulary's, with --subtract-mean.
    return torch.nn.functional.normalize(torch.nn.functional.normalize(centred, dim=-1) - mean, dim=-1)


class Failure(RuntimeError):
    """The program failed. `place` is (file, line, column, source line); `row` counts a batch's rows from 0."""

    def __init__(self, message: str, place: tuple[str, int, int, str] | None, row: int | None) -> None:
        super().__init__(message, place, row)
        self.message, self.place, self.row = message, place, row

    def __str__(self) -> str:
        where = "{}:{}:{}: ".format(*self.place) if self.place else ""
        return f"{where}error: {self.message}" + ("" if self.row is None else f" (row {self.row + 1})")


def check(status: Tensor, failures: Sequence[tuple[str, tuple[str, int, int, str] | None]]) -> None:
    """Raise the failure of the first row whose status is not 0."""
    if torch.compiler.is_exporting():
        for code, (message, place) in enumerate(failures, 1):
            where = "{}:{}:{}: ".format(*place) if place else ""
            torch._assert_async((status != code).all(), f"{where}error: {message}")
        return
    # Under vmap, the whole batch. The compiler cannot trace that call.
    codes = status if torch.compiler.is_compiling() else torch.func.debug_unwrap(status)
    if codes.any():
        row = int(codes.flatten().nonzero()[0])
        raise Failure(*failures[int(codes.flatten()[row]) - 1], row if codes.ndim else None)


def over(change: Callable[[Any], Any], value: Any) -> Any:
    """`value` with `change` applied to each tensor and list in its tuples and records."""
    if type(value) is tuple:
        return tuple(over(change, part) for part in value)
    if type(value) is dict:
        return {name: over(change, part) for name, part in value.items()}
    return None if value is None else change(value)


def pick_rows(value: Any, index: Any) -> Any:
    return over(lambda leaf: each(lambda tensor: tensor[index], leaf), value)


def expect(values: Sequence[Any], what: str, holds: Callable[[Any], Any]) -> list[Any]:
    """`values`, with array scalars as Python's own, if each is `what`."""
    values = [value.item() if getattr(value, "ndim", None) == 0 else value for value in values]
    for value in values:
        if not holds(value):
            huge = isinstance(value, int) and value.bit_length() > 1000
            raise ValueError(f"expected {what}, got {'a far larger number' if huge else reprlib.repr(value)}")
    return values


def is_number(value: Any) -> bool:
    return isinstance(value, float) or (
        isinstance(value, numbers.Real) and not isinstance(value, bool) and -(2**1023) < value < 2**1023
    )


def is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def pack(program: Any, param: Any, values: Sequence[Any]) -> Any:
    """One argument of a method, with a row for each of `values`. A wrong value is a ValueError."""
    device = program._like.device
    match param:
        case "vector":
            values = [lifted(program, v) if is_number(v) and math.isfinite(v) else v for v in values]
            values = expect(values, "text or a vector", lambda v: isinstance(v, str) or is_sequence(v))
            texts = [v for v in values if isinstance(v, str)]
            embedded = iter(as_vector(program, texts) if texts else ())
            rows = [next(embedded) if isinstance(v, str) else as_vector(program, dense(program, v, 1)) for v in values]
            return torch.stack(rows) if rows else program._like.new_zeros(0, program._stored["metadata"]["dim"] + 100)
    raise ValueError(f"unknown shape {param!r}")


def lifted(program: Any, number: float) -> list[float]:
    """The full vector that is `number` on the real axis."""
    return [*[0.0] * program._stored["metadata"]["dim"], float(number), *[0.0] * 99]


def dense(program: Any, value: Any, rank: int) -> Tensor:
    """One tensor of exactly `rank` axes."""
    try:
        if isinstance(value, list | tuple) and value and isinstance(value[0], Tensor):
            value = torch.stack(list(value))
        tensor = as_tensor(program, value, 0)
    except (TypeError, ValueError, RuntimeError, OverflowError):
        raise ValueError(f"expected an array of numbers, got {reprlib.repr(value)}") from None
    if tensor.ndim != rank:
        raise ValueError(f"expected an array of rank {rank}, got one of rank {tensor.ndim}")
    return tensor


def unpack(result: Any, value: Any, count: int) -> list[Any]:
    """The Python value of each of the `count` rows of a method's result."""
    match result:
        case "vector" | ["tensor", _]:
            return list(value.detach().clone())
    raise ValueError(f"unknown shape {result!r}")


def shortest(number: float) -> float:
    """The double with the fewest digits that rounds to the same float32."""
    for digits in range(1, 10):
        short = float(f"{number:.{digits}g}")
        if abs(short) < 3.4028235677973366e38 and struct.pack("f", short) == struct.pack("f", number):
            return short
    return number


def to_json(value: Any) -> Any:
    """A result as plain data. A complex number is [real, imaginary]."""
    if isinstance(value, Tensor):
        if value.dtype == torch.float64:
            return value.tolist()
        if value.ndim > 1:
            return [to_json(row) for row in value]
        return [shortest(entry) for entry in value.tolist()] if value.ndim else shortest(value.item())
    if isinstance(value, dict):
        return {name: to_json(part) for name, part in value.items()}
    if isinstance(value, complex):
        return [value.real, value.imag]
    return [to_json(part) for part in value] if isinstance(value, list | tuple) else value


def show_number(number: Any) -> str:
    """A whole number has no fraction. Nested lists of numbers print as arrays."""
    if isinstance(number, list):
        return f"[{', '.join(map(show_number, number))}]"
    return repr(number + 0.0).removesuffix(".0")


def reported(result: Any, value: Any) -> Any:
    """A returned full vector that is zero outside the real axis is reported as that number."""
    return value


def show(program: Any, result: Any, value: Any, nested: bool = False) -> str:
    """A result as the command line prints it. Text is quoted only inside another value."""
    match result:
        case ["tensor", _]:
            return show_number(to_json(value))
    raise ValueError(f"unknown shape {result!r}")


def parse_argument(param: Any, word: str) -> Any:
    """The Python value of one word of a command line. A word that does not parse is left for `pack` to refuse."""
    with contextlib.suppress(ValueError, RecursionError):
        match param:
            case "vector":
                value = json.loads(word) if word.lstrip().startswith("[") else None
                return value if value and all(type(entry) in (int, float) for entry in value) else word
    return word


class Ragged(NamedTuple):
    """A list or text per row: `length` is [*batch], and `items` is [*batch, width, ...], padded with anything."""

    items: Any
    length: Tensor


def each(change: Callable[[Tensor], Tensor], value: Any) -> Any:
    """`value` with `change` applied to each tensor in it."""
    if isinstance(value, Ragged):
        return Ragged(each(change, value.items), change(value.length))
    return change(value)


def width_of(xs: Ragged) -> int:
    padded: Tensor = xs.items.length if isinstance(xs.items, Ragged) else xs.items
    return padded.shape[xs.length.ndim]


def lookup(table: Ragged, index: Tensor) -> Any:
    """The item at `index` of a list that all rows share; out of range, some item."""
    place = index.clamp(0, width_of(table) - 1)[..., None]  # torch reads an index without axes on the host.
    return each(lambda tensor: tensor[place].squeeze(index.ndim), table.items)


def read_arguments(program: Any, words: list[str]) -> list[Any]:
    shapes = [shape for _, shape in program._signatures[program._entry][1]]
    return [pick_rows(pack(program, s, [parse_argument(s, w)]), 0) for s, w in zip(shapes, words, strict=True)]


def write_result(program: Any, value: Any) -> str:
    result = program._signatures[program._entry][2]
    return show(program, result, reported(result, unpack(result, pick_rows(value, None), 1)[0]))


def run_script(make: Any, write: Callable[..., str], read: Callable[..., list[Any]] | None = None) -> None:
    """Call the entry on the command line's arguments, and print its result."""
    try:
        program, words = make(), sys.argv[1:]
        if len(words) != len(params := program._signatures[program._entry][1]):
            raise ValueError(f"expected the arguments ({', '.join(name for name, _ in params)}), got {len(words)}")
        with torch.no_grad():
            print(write(program, program(*read(program, words)) if read else program()))
    except (ImportError, OSError, ValueError, RuntimeError) as error:
        sys.exit(str(error) if hasattr(error, "place") else f"error: {error}")


def attach(program: Any, stored: dict[str, Any] | None, file: str, fingerprint: str) -> dict[str, Any]:
    """Give a module its codebook, which is `stored` or else lies beside `file`, and its constants as buffers."""
    stored = stored or read_sdb(Path(file).with_suffix(".sdb"), torch)
    if stored["metadata"].get("fingerprint") != fingerprint:
        raise ValueError("the .sdb file belongs to another program; build this one again")
    program._stored, program._embed = stored, None
    dtype = getattr(torch, stored["metadata"].get("dtype", "float32"))
    program.register_buffer("_like", torch.zeros(0, dtype=dtype), persistent=False)  # Follows `.to`.
    for name, constant in stored["tensors"].items():
        program.register_buffer(name, constant, persistent=False)
    return stored


def read_sdb(path: Any, library: Any) -> dict[str, Any]:
    """The metadata, strings, vectors, tensors and weights in `path`, as arrays of `library` (torch or numpy)."""
    import contextlib, hashlib, json, pathlib, sqlite3

    with open(path, "rb") as file:
        header = file.read(72)
    if header[:16] != b"SQLite format 3\0" or header[68:] != b"SUTR":
        raise ValueError(f"{path} is {'not a Sutra codebook' if header else 'empty'}; build the program again")
    if (version := int.from_bytes(header[60:64], "big")) != 1:
        raise ValueError(f"{path} has format version {version}, not 1; upgrade Sutra, or build the program again")
    blobs: dict[tuple[str, ...], bytearray] = {}
    digest, uri = hashlib.sha256(), pathlib.Path(path).resolve().as_uri() + "?mode=ro&immutable=1"
    try:
        with contextlib.closing(sqlite3.connect(uri, uri=True)) as db:
            for *key, data in db.execute("SELECT section, name, dtype, shape, data FROM items ORDER BY id"):
                digest.update(json.dumps([*key, len(data)]).encode() + data)
                blobs.setdefault(tuple(key), bytearray()).extend(data)
            if db.execute("SELECT sha256 FROM checksum").fetchall() != [(digest.hexdigest(),)]:
                raise ValueError("wrong checksum")
    except (sqlite3.Error, TypeError, ValueError) as error:
        raise ValueError(f"{path} is damaged; build the program again") from error
    book: dict[str, Any] = {"tensors": {}, "weights": {}}
    for (section, name, dtype, shape), data in blobs.items():
        if dtype == "json":
            book[name] = json.loads(data)
        else:
            kind = getattr(library, dtype)
            flat = library.frombuffer(data, dtype=kind) if data else library.zeros(0, dtype=kind)
            book.get(section, book)[name] = flat.reshape(json.loads(shape))
    return book


def text_gaussian(text: str, dim: int, library: Any) -> Any:
    """`dim` standard normal float64s fixed by `text` (Box-Muller over SHAKE-256), in `library` (torch or numpy)."""
    import hashlib

    stream = bytearray(hashlib.shake_256(text.encode("utf-8", "surrogatepass")).digest(8 * dim))
    uniform = (library.asarray(library.frombuffer(stream, dtype=library.int32), dtype=library.float64) + 0.5) / 2**32
    return library.sqrt(-2 * library.log(uniform[::2] + 0.5)) * library.cos(2 * library.pi * uniform[1::2])


if __name__ == "__main__":
    run_script(Program, write_result, read_arguments)
