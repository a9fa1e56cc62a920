"""Runs `.su` text through the interpreter and through the compiled module.

A case is a whole program, the statements of `main`, or one expression. `SU_ENGINE=interpreter` skips torch.
"""

import os
import re
import warnings

import numpy as np
import pytest

import sutra
from sutra.backends.interpreter import interpret
from sutra.base.diagnostics import CompileError, Diagnostics, RunError
from sutra.base.limits import with_deep_stack
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.frontends.lowering import lower_source
from sutra.frontends.su import SuFrontend

WIDTH = 256
ENGINES = os.environ.get("SU_ENGINE", "interpreter compiled").split()


def as_program(case):
    if re.search(r"function( [\w<>]+)+ \w+(<\w*>)?\(", case):
        return case
    declarations, _, body = case.rpartition(" @@ ")
    return f"{declarations} function T main<T>() {{ {body if ';' in body else f'return {body};'} }}"


def plain(value):
    if hasattr(value, "detach"):
        value = value.detach()
    if getattr(value, "shape", None) == (WIDTH + 100,) and not np.delete(np.asarray(value), WIDTH).any():
        return float(value[WIDTH])  # a full vector that is zero outside the real axis
    if hasattr(value, "tolist"):
        return value.tolist()
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def assert_same(got, expected):
    """Ints, bools and texts must be exact, and of that type. Floats may be off by float32's rounding."""
    if isinstance(expected, list):
        assert isinstance(got, list) and len(got) == len(expected), got
        for pair in zip(got, expected, strict=True):
            assert_same(*pair)
    elif isinstance(expected, float | complex):
        assert isinstance(got, type(expected)), got
        np.testing.assert_allclose(got, expected, rtol=1e-6, atol=2e-6)
    else:
        assert (got, type(got)) == (expected, type(expected))


class Su:
    last = None, []

    def lower(self, case, path=None, **options):
        """The `vsa` module. Its warnings are left in `self.last`."""
        source, diagnostics = SourceFile("case.su", as_program(case), path), Diagnostics()
        options = Options(**{"embedding": "random", "dim": WIDTH, **options})
        module = lower_source(source, SuFrontend(), options, diagnostics)
        with_deep_stack(module.verify)
        self.last = case, [warning.message for warning in diagnostics.warnings]
        return module

    def run(self, engine, case, *arguments, entry="main", **options):
        if engine == "interpreter":
            module = self.lower(case, **options)
            return plain(with_deep_stack(lambda: interpret(module, entry, *arguments)))
        warnings.simplefilter("ignore", sutra.SutraWarning)  # `warns` checks them; pytest restores the filter
        program = sutra.compile_source(as_program(case), **{"embedding": "random", "dim": WIDTH, **options})
        return plain(program.call(entry, *arguments))

    def gives(self, case, expected, *arguments, **options):
        for engine in ENGINES:
            assert_same(self.run(engine, case, *arguments, **options), expected)

    def fails(self, case, words, *arguments, **options):
        """The program compiles, and stops with a located error when it runs."""
        self.lower(case, **options)
        for engine in ENGINES:
            with pytest.raises((RunError, CompileError), match=words) as caught:
                self.run(engine, case, *arguments, **options)
            assert caught.value.location.line

    def errors(self, case, **options):
        with pytest.raises(CompileError) as caught:
            self.lower(case, **options)
        return caught.value.diagnostics

    def refuses(self, case, words, **options):
        (error,) = self.errors(case, **options)
        assert re.search(words, error.message), error
        assert error.location.file == "case.su" and error.location.line and error.location.column

    def warnings(self, case):
        if self.last[0] != case:
            self.lower(case)
        return self.last[1]

    def warns(self, case, words):
        (message,) = self.warnings(case)
        assert re.search(words, message), message


@pytest.fixture(scope="session")
def su():
    return Su()
