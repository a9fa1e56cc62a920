"""Every op round-trips and is lowered in a lit test, and every pass has one. A new op fails here until it does."""

import re
from pathlib import Path

import pytest

from sutra.dialects import DIALECTS
from sutra.passes.registry import PASSES
from sutra.passes.vsa_to_llvm import lists, scalars

LIT = Path(__file__).parents[2] / "lit_tests"
OURS = [name for name in DIALECTS if name not in ("builtin", "func", "llvm")]


def files(*patterns):
    return {path for pattern in patterns for path in LIT.glob(pattern) if not path.stem.endswith("-errors")}


def missing(ops, paths):
    """The ops that are in the input of none of the files. Comments, and so the checks, do not count."""
    text = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    written = set(re.findall(r"(?<![!\w.])[a-z_]+\.\w+", re.sub(r"(?m)^\s*//.*", "", text)))
    return sorted({op.name for op in ops} - written)


@pytest.mark.parametrize("dialect", OURS)
def test_every_op_round_trips(dialect):
    """The custom form is parsed, printed generically, parsed again and printed."""
    round_trip = re.compile(r"RUN:.*--print-op-generic \| sutra-opt")
    paths = [path for path in files("dialects/*.mlir") if round_trip.search(path.read_text(encoding="utf-8"))]
    assert missing(DIALECTS[dialect]().operations, paths) == []


@pytest.mark.parametrize("dialect", OURS)
def test_every_op_is_lowered(dialect):
    if dialect == "tensor_op":
        paths = files("emit/*.mlir")
    else:
        paths = files("passes/*-to-*.mlir", "passes/expand-*.mlir", "passes/thread-failures.mlir")
        paths -= files("passes/recursion-to-loop*", "passes/expand-blends*")
        if dialect != "kernel":
            paths -= files("passes/vsa-to-llvm*")
    assert missing(DIALECTS[dialect]().operations, paths) == []


def test_every_op_with_machine_code_is_lowered_to_llvm():
    assert missing([*scalars.RULES, *lists.RULES], files("passes/vsa-to-llvm*.mlir")) == []


def test_lit_files_are_named_after_passes():
    stems = [path.stem for path in (LIT / "passes").iterdir() if path.is_file()]
    passes = [name for name in PASSES if not name.startswith("sutra-")]

    def is_of(stem, name):
        return stem == name or stem.startswith(f"{name}-")

    assert [stem for stem in stems if not any(is_of(stem, name) for name in passes)] == []
    assert [name for name in passes if not any(is_of(stem, name) for stem in stems)] == []
