"""An exported `program.py`. The definitions that it imports from Sutra are copied in; it never imports Sutra."""

from __future__ import annotations

import functools
import itertools
import json
import math
import reprlib
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime

from sutra.backends.torch.runtime.failing import Failure
from sutra.backends.torch.runtime.printing import parse_argument, reported, show
from sutra.backends.torch.runtime.values import (
    checked,
    dict_of,
    expect,
    is_number,
    is_sequence,
    named_case,
    payload_of,
    plain,
    text_of,
)
from sutra.substrates.encoder import loss_warnings, quoted
from sutra.substrates.gaussian import text_gaussian


class Program:
    """The exported function, with Python values in and out. A text given for a vector is embedded.

    `program(...)`, and the method of the function's name, take one value or a batch for each parameter.
    A wrong argument is a `ValueError`, and a failure of the program is a `Failure`. Threads may share a program.
    """

    def __init__(self, threads: int = 0, providers: Sequence[str] = ("CPUExecutionProvider",)) -> None:
        """With 0 `threads`, onnxruntime uses every core."""
        self._folder, self._threads, self._providers = Path(__file__).resolve().parent, threads, providers
        self._about = json.loads((self._folder / "program.json").read_bytes())
        # The optimiser's rewrites are not exact for numbers, and take longer than they save.
        self._graph = self._open("program.onnx", onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL)
        if not hasattr(self, self._about["method"]):
            setattr(self, self._about["method"], self.__call__)

    def __call__(self, *arguments: Any) -> Any:
        """The result. For a batch it is a list, or one array if the function gives a vector or a tensor."""
        params = self._params(self._about["entry"], arguments)
        batched = [is_batch(shape, value) for (_, shape), value in zip(params, arguments, strict=True)]
        if not any(batched):
            return self.call(self._about["entry"], *arguments)
        count = len(arguments[batched.index(True)])
        columns = [value if many else [value] * count for value, many in zip(arguments, batched, strict=True)]
        results, shape = self.map(self._about["entry"], *columns), self._about["result"]
        return np.array(results) if shape == "vector" or shape[0] == "tensor" else results

    def call(self, name: str, /, *arguments: Any) -> Any:
        """The result for one value of each parameter."""
        return self._run(self._params(name, arguments), [[value] for value in arguments], None)[0]

    def map(self, name: str, /, *iterables: Any) -> list[Any]:
        """`call` on each row, in one batch. There is one iterable for each parameter."""
        params = self._params(name, iterables)
        columns = [list(column) for column in expect(iterables, "a value for each row", is_column)]
        if len(counts := set(map(len, columns))) != 1:
            raise ValueError("map needs one or more iterables, all of one length")
        return self._run(params, columns, count) if (count := counts.pop()) else []

    def embed(self, texts: str | Sequence[str]) -> Any:
        """A full vector for each text, as `[n, d + 100]`; for one text, `[d + 100]`."""
        if isinstance(texts, str):
            return self.embed([texts])[0]
        about, texts = self._about, checked("text", list(texts))
        vectors = np.zeros((len(texts), about["dim"] + 100), about["dtype"])
        if about["kind"] == "random":
            for vector, text in zip(vectors, texts, strict=True):
                raw = text_gaussian(about["prompt"] + text, about["dim"], np)
                vector[:-100] = unit(unit(raw - raw.mean()) - about["mean"])
        elif texts:
            self._encode(texts, vectors)
        return vectors

    def _encode(self, texts: Sequence[str], vectors: Any) -> None:
        if self._about["kind"] != "model":
            raise ValueError("this export has no encoder; pass a vector")
        for text in texts:
            if text != text.encode(errors="replace").decode():
                raise ValueError(f"cannot embed {quoted(text)}: it is not valid Unicode")
        tokenizer, encoder = self._encoder
        order = sorted(range(len(texts)), key=lambda row: len(texts[row]))  # Texts of like length need little padding.
        prompt, losses = self._about["prompt"], [0] * len(texts)
        for rows in (order[start : start + 32] for start in range(0, len(order), 32)):
            prompted = [prompt + texts[row] for row in rows]
            encoded = tokenizer.encode_batch(prompted, add_special_tokens=self._about["special_tokens"])
            ids = np.array([one.ids for one in encoded], np.int64)
            mask = np.array([one.attention_mask for one in encoded], np.int64)
            vectors[rows] = encoder.run(None, {"input_ids": ids, "attention_mask": mask})[0]
            for row, one in zip(rows, encoded, strict=True):
                # Special tokens end at 0.
                read = {token for token, (_, end) in zip(one.ids, one.offsets, strict=True) if end > len(prompt)}
                losses[row] = 2 if read == {self._about["unknown_token"]} else int(bool(one.overflowing))
        for message in loss_warnings(self._about["model"], list(texts), losses):
            warnings.warn(message, stacklevel=2)

    @functools.cached_property
    def _encoder(self) -> tuple[Any, Any]:
        from tokenizers import Tokenizer

        session = self._open("encoder.onnx", onnxruntime.GraphOptimizationLevel.ORT_ENABLE_ALL)
        return Tokenizer.from_file(str(self._folder / "tokenizer.json")), session

    def _open(self, name: str, optimisation: Any) -> Any:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.graph_optimization_level = self._threads, optimisation
        options.log_severity_level = 4  # Errors are raised, so they need not be printed too.
        options.add_session_config_entry("session.force_spinning_stop", "1")  # The other graph needs the cores.
        try:
            return onnxruntime.InferenceSession(str(self._folder / name), options, self._providers)
        except Exception as error:  # onnxruntime's errors have no base class of their own.
            raise OSError(f"cannot load {name}: {error}") from None

    def _params(self, name: str, arguments: Sequence[Any]) -> Any:
        entry, params = self._about["entry"], self._about["params"]
        if name not in (entry, entry.rpartition(".")[2]):
            raise ValueError(f"this export has only the function '{entry}'")
        if len(arguments) != len(params):
            raise ValueError(f"expected the arguments ({', '.join(dict(params))}), got {len(arguments)}")
        return params

    def _run(self, params: Any, columns: list[list[Any]], count: int | None) -> list[Any]:
        """`count` is None for a single call, whose failure names no row."""
        arrays = []
        for (name, shape), column in zip(params, columns, strict=True):
            try:
                arrays += [array for leaf in self._flatten(shape, column) for array in leaf]
            except ValueError as error:
                raise ValueError(f"argument '{name}' of '{self._about['entry']}': {error}") from None
        feeds = {wanted.name: array for wanted, array in zip(self._graph.get_inputs(), arrays, strict=True)}
        try:
            outputs = self._graph.run(None, feeds)
        except Exception as error:  # Ops are total, so only sizes can be at fault.
            raise RuntimeError(f"tensor sizes do not match, or are too large for memory: {error}") from None
        leaves: dict[str, list[Any]] = {}
        for given, array in zip(self._graph.get_outputs(), outputs, strict=True):
            leaves.setdefault(given.name.partition("_")[0], []).append(array)
        [status] = leaves.pop("status", [np.zeros(1)])
        if status.any():
            row = int(status.nonzero()[0][0])
            message, place = self._about["failures"][status[row] - 1]
            raise Failure(message, place and tuple(place), None if count is None else row)
        rows = range(count or 1) if arrays else [0] * (count or 1)
        return [assemble(self._about["result"], rows_of(leaves.values(), row)) for row in rows]

    def _flatten(self, param: Any, values: Sequence[Any]) -> list[list[Any]]:
        """The flat values of an argument, with a row for each of `values`. Each is its lengths, then its items."""
        values = checked(param, values)
        match param:
            case "unit":
                return []
            case "complex":
                return [[np.array([v.real for v in values], float)], [np.array([v.imag for v in values], float)]]
            case "text" | "bytes":
                return self._flatten(["list", "int"], [list(map(ord, value)) for value in values])
            case "vector":
                return [[self._vectors(values)]]
            case ["tensor", rank]:
                rows = [self._dense(value, rank) for value in values]
                if len({row.shape for row in rows}) > 1:
                    raise ValueError("expected tensors of one size")
                return [[np.stack(rows) if rows else np.zeros([0] + [1] * rank, self._about["dtype"])]]
            case ["tuple", *shapes]:
                return [leaf for i, s in enumerate(shapes) for leaf in self._flatten(s, [v[i] for v in values])]
            case ["record", _, *fields]:
                return [leaf for name, s in fields for leaf in self._flatten(s, [v[name] for v in values])]
            case ["variant", *cases]:
                tags = np.array([tag for tag, _ in values], np.int64)
                leaves = [[tags]]
                for case in cases:
                    held = self._flatten(payload_of(case), [part for tag, part in values if tag == case[1]])
                    leaves += [placed(leaf, tags == case[1]) for leaf in held]
                return leaves
            case ["list", item] | ["array", _, item]:
                lengths = np.array([len(value) for value in values], np.int64)
                mask = np.arange(lengths.max(initial=1)) < lengths[:, None]
                items = self._flatten(item, [entry for value in values for entry in value])
                return [[lengths, *placed(leaf, mask)] for leaf in items] or [[lengths, np.zeros(mask.shape, np.int64)]]
        return [[np.array(values, bool if param == "bool" else float if param in ("number", "truth") else np.int64)]]

    def _vectors(self, values: Sequence[Any]) -> Any:
        dim = self._about["dim"]
        vectors = np.zeros((len(values), dim + 100), self._about["dtype"])
        for vector, value in zip(vectors, values, strict=True):
            if is_number(value) and math.isfinite(value):
                vector[dim] = value
            elif not isinstance(value, str):
                given = self._dense(expect([value], "text or a vector", is_sequence)[0], 1)
                if len(given) not in (dim, dim + 100):
                    raise ValueError(f"expected a vector of width {dim} or {dim + 100}, got width {len(given)}")
                vector[: len(given)] = given
        texts = [row for row, value in enumerate(values) if isinstance(value, str)]
        vectors[texts] = self.embed([values[row] for row in texts])
        return vectors

    def _dense(self, value: Any, rank: int) -> Any:
        array = np.asarray(value)
        if array.dtype.kind not in "biuf":
            raise ValueError(f"expected an array of numbers, got {reprlib.repr(value)}")
        if array.ndim != rank:
            raise ValueError(f"expected an array of rank {rank}, got one of rank {array.ndim}")
        return array.astype(self._about["dtype"])

    def _nearest(self, vector: Any) -> tuple[str, float] | None:
        """Of the program's texts, the one with the highest cosine to `vector`, and that cosine."""
        if not self._about["strings"]:
            return None
        cosines = np.load(self._folder / "strings.npy") @ unit(vector)[:-100]
        return self._about["strings"][cosines.argmax()], float(cosines.max())


def unit(vector: Any) -> Any:
    return vector / (np.linalg.norm(vector) or 1)


def is_column(value: Any) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str | bytes)


def is_batch(param: Any, value: Any) -> bool:
    """Whether `value` is a sequence of values of the shape, and not one of them."""
    if not is_sequence(value):
        return False
    first = next(iter(value), None)
    match param:
        case ["list", item] | ["array", _, item]:
            return any(is_batch(item, entry) for entry in value)
        case ["tuple", shape, *_]:
            return is_batch(shape, first)
        case ["tensor", rank] if rank > 1:
            return is_batch(["tensor", rank - 1], first)
        case "vector" | ["tensor", _] | "complex":
            return getattr(first, "ndim", None) != 0 and not is_number(first)
    return True


def placed(arrays: list[Any], mask: Any) -> list[Any]:
    """The rows of each array at the places where `mask` holds, and zeros elsewhere."""
    padded = [np.zeros((*mask.shape, *array.shape[1:]), array.dtype) for array in arrays]
    for whole, array in zip(padded, arrays, strict=True):
        whole[mask] = array
    return padded


def rows_of(leaves: Any, row: int) -> Iterator[list[Any]]:
    return ([array[row] for array in leaf] for leaf in leaves)


def leaf_count(shape: Any) -> int:
    match shape:
        case ["tuple", *shapes]:
            return sum(map(leaf_count, shapes))
        case ["record", _, *fields]:
            return sum(leaf_count(field) for _, field in fields)
        case ["variant", *cases]:
            return 1 + sum(leaf_count(payload_of(case)) for case in cases)
        case ["list" | "array" | "dict", *_, item]:
            return max(1, leaf_count(item))
    return 0 if shape == "unit" else 2 if shape == "complex" else 1


def assemble(result: Any, leaves: Iterator[list[Any]]) -> Any:
    """The Python value that the next flat values of one row make."""
    match result:
        case "unit":
            return None
        case "complex":
            return complex(next(leaves)[0], next(leaves)[0])
        case "text" | "bytes":
            length, points = next(leaves)
            return (text_of if result == "text" else bytes_of)(points[:length].tolist())
        case "vector" | ["tensor", _]:
            return next(leaves)[0].copy()
        case ["tuple", *shapes]:
            return tuple([assemble(shape, leaves) for shape in shapes])
        case ["record", _, *fields]:
            return {name: assemble(shape, leaves) for name, shape in fields}
        case ["variant", *cases]:
            [tag] = next(leaves)
            held = {case[1]: (case, list(itertools.islice(leaves, leaf_count(payload_of(case))))) for case in cases}
            case, own = held[tag]
            return named_case(case, assemble(payload_of(case), iter(own)))
        case ["list" | "array" | "dict" as kind, *_, item]:
            own = list(itertools.islice(leaves, leaf_count(result)))
            items = [assemble(item, rows_of([leaf[1:] for leaf in own], i)) for i in range(own[0][0])]
            return dict_of(items) if kind == "dict" else items
    return plain(result, [next(leaves)[0].item()])[0]


def bytes_of(points: list[int]) -> Any:
    return plain("bytes", [points])[0]


def main() -> None:
    """Call the function on the command line's arguments, and print its result."""
    try:
        program, words = Program(), sys.argv[1:]
        entry, result = program._about["entry"], program._about["result"]
        shapes = [shape for _, shape in program._params(entry, words)]
        value = program.call(entry, *map(parse_argument, shapes, words))
        print(show(program._nearest, result, reported(result, value)))
    except (ImportError, OSError, ValueError, RuntimeError) as error:
        sys.exit(str(error) if isinstance(error, Failure) else f"error: {error}")
