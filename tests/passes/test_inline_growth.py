"""Inlining keeps a program's size in bounds, and its meaning."""

import pytest

from sutra.base import limits
from sutra.base.diagnostics import CompileError
from sutra.passes.support.rewriting import walk
from tests.passes.control_support import interpreted, parse, run_passes


def doubling(levels):
    """Each function calls the one before twice, so the last adds 2^levels."""
    text = """func.func private @f0(%x: INT) -> INT {
        %one = vsa.constant 1 : INT
        %y = vsa.add %x, %one : INT
        func.return %y : INT
    }"""
    for level in range(1, levels + 1):
        text += f"""
        func.func {"private" * (level < levels)} @f{level}(%x: INT) -> INT {{
            %y = func.call @f{level - 1}(%x) : (INT) -> INT
            %z = func.call @f{level - 1}(%y) : (INT) -> INT
            func.return %z : INT
        }}"""
    return parse(text.replace("INT", "!vsa.int"))


def test_calls_that_double_do_not_double_the_program():
    assert len(list(walk(run_passes(doubling(30), "inline")))) < 2_000
    assert interpreted(run_passes(doubling(10), "inline"), "f10", [(5,)]) == [5 + 2**10]


def test_a_program_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "OPERATIONS", 10)
    with pytest.raises(CompileError, match="the limit is 10") as caught:
        run_passes(doubling(4), "inline")
    assert caught.value.location.file == "test.mlir"
