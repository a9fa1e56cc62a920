"""Runs IR text before and after passes: in the interpreter, and as emitted PyTorch."""

from sutra.backends.interpreter import Evaluator
from sutra.base.diagnostics import RunError
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.dialects import new_context, program
from sutra.driver import ir
from sutra.passes.pipeline import lower
from sutra.passes.registry import PASSES


def parse(text, **options):
    module = ir.parse(new_context(), SourceFile("test.mlir", text))
    program.set_options(module, Options(**options))
    return module


def run_passes(module, *names):
    for name in names:
        PASSES[name]()().apply(new_context(), module)
        ir.verify(module)
    return module


def outcome(work):
    """The result, or the message of the failure."""
    try:
        return work()
    except RunError as error:
        return f"failure: {error.message}"


def interpreted(module, name, rows):
    evaluator = Evaluator(module)
    return [outcome(lambda row=row: evaluator.call(name, *row)) for row in rows]


def compiled(module):
    """The host of the emitted module."""
    from sutra.backends.torch import Host, add_signatures, build, instantiate
    from sutra.substrates import open_substrate

    add_signatures(module)
    lower(module)
    ir.verify(module)
    built = build(module, open_substrate("random", 8))
    return Host(instantiate(built.code, built.codebook), embed=None)
