"""Runs one program in every way there is, and reports the first that disagrees with the evaluator."""

import contextlib
import re
import signal
import traceback
from pathlib import Path

import numpy as np

from sutra.backends.native.calls import USAGE
from sutra.backends.torch import Host, build, instantiate
from sutra.base.diagnostics import Diagnostics, RunError, SutraError
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.dialects import new_context
from sutra.dialects.program import get_options, set_options
from sutra.driver import ir
from sutra.driver.compiled import Compiled
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit
from sutra.frontends.lowering import lower_source
from sutra.frontends.registry import frontend_for
from sutra.frontends.su.parser import parse
from sutra.passes.pipeline import default_pipeline
from sutra.substrates import open_substrate

from .generator import ENTRY
from .oracle import Failure, Oracle, TooLong, outcome
from .reference import Fails, Reference, Undecided

PATIENCE = 150
"""Seconds of processor time for calls that the evaluator has finished. It skips unused recursions; a module cannot."""


class Disagreement(AssertionError):
    def __init__(self, kind, detail):
        super().__init__(f"{kind}\n{detail}")
        self.kind = kind
        """What went wrong, without the values: a smaller program with the same kind has the same fault."""


def check(text, rows, options, reparse=True, in_torch=True, backend="native"):
    """Raises Disagreement. Returns the evaluator's outcome for each row, or nothing if they take too long."""
    return _guarded(lambda: _check(text, rows, options, reparse, in_torch, backend))


def check_module(module, rows, backend="native"):
    """`check` for a program in `vsa`, as machine code alone."""

    def work():
        ir.verify(module)
        oracle = Oracle(module, None, ENTRY, rows)
        # The evaluator skips a list that nothing reads, so it does not see one outgrow the capacity.
        set_options(module, Options(capacity=10**7))
        compare_native(Unit(SourceFile("fuzz.mlir", ""), "mlir"), module, oracle, backend)
        return oracle.expected

    return _guarded(work)


def _guarded(work):
    try:
        return work()
    except TooLong:
        return []
    except Disagreement:
        raise
    except SutraError as error:
        raise Disagreement("refused: " + re.sub(r"'.*?'|\d+", "_", error.message), error) from None
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        kind = f"crash: {type(error).__name__} in {Path(place.filename).name}, {place.name}"
        raise Disagreement(kind, traceback.format_exc(limit=-6, chain=False)[:4000]) from None


def _check(text, rows, options, reparse, in_torch, backend):
    substrate = open_substrate(options["embedding"], options["dim"])
    source = SourceFile("fuzz.su", text)

    module = lower_source(source, frontend_for("su"), Options(**options), Diagnostics(), entry=ENTRY, entry_only=True)
    ir.verify(module)
    oracle = Oracle(module, substrate, ENTRY, rows)
    compare_with_source(source, oracle)
    codes = set()
    for way in ["-O0", "optimised", "reparsed"][: (3 if reparse else 2) * in_torch]:
        copy = module.clone()
        set_options(copy, get_options(module).updated(optimize=way != "-O0"))
        built = build(lower(copy, way == "reparsed"), substrate, source=source)
        if built.code not in codes:
            codes.add(built.code)
            with patience(way):
                compare(way, Host(instantiate(built.code, built.codebook), embed=substrate.embed), oracle)
    compare_native(Unit(source, "su", options), module, oracle, backend)
    return oracle.expected


def compare_native(unit, module, oracle, backend):
    """With vectors, that is kernels between tensor ops. Under `auto` they are drafts, which LLVM does not optimise."""
    runner = Compiled(unit, Settings(lambda warning: None, backend=backend), module.clone()).runner
    with patience("native"):
        compare("native", runner, oracle)
    if leaked := USAGE.leaked:
        USAGE.leaked = 0
        raise Disagreement("native: a leak", f"{leaked} buffers")


@contextlib.contextmanager
def patience(way):
    def give_up(*_):
        raise Disagreement(f"{way}: does not end", "the evaluator did")

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def compare_with_source(source, oracle):
    syntax = parse(source)
    for row, (arguments, expected) in enumerate(zip(oracle.rows, oracle.expected, strict=True)):
        try:
            with np.errstate(all="ignore"):
                reference = Reference(syntax)
                meant, _ = reference.call(reference.declared[ENTRY], arguments)
        except Undecided:
            continue
        except Fails:
            meant = expected if isinstance(expected, Failure) else Failure("some error", 0)
        if not oracle.allows(row, meant):
            raise Disagreement("frontend", f"arguments {arguments}\nthe source means {meant}\nits IR gives {expected}")


def lower(module, reparse):
    context, parsed = new_context(), None
    for stage in [*default_pipeline(get_options(module)), None]:
        if reparse and (text := ir.to_text(module, debuginfo=True)) != parsed:
            module, parsed = ir.parse(context, SourceFile("fuzz.mlir", text)), text
        if stage:
            stage.apply(context, module)
    ir.verify(module)
    return module


def compare(way, host, oracle):
    def expect(how, row, actual):
        if not oracle.allows(row, actual):
            expected = oracle.expected[row]
            sorts = " for ".join("failure" if isinstance(x, Failure) else "value" for x in (actual, expected))
            detail = f"arguments {oracle.rows[row]}\nexpected  {expected}\ngot       {actual}"
            raise Disagreement(f"{way}, {how}: wrong {sorts}", detail)

    for row, arguments in enumerate(oracle.rows):
        expect("alone", row, outcome(host.call, ENTRY, arguments))
    # A batch stops at a failing row, so take those out one at a time.
    remaining = list(range(len(oracle.rows)))
    while remaining:
        try:
            results = host.map(ENTRY, list(map(list, zip(*(oracle.rows[row] for row in remaining), strict=True))))
        except RunError as error:
            if error.row is None:
                raise Disagreement(f"{way}, batched: a failure with no row", error) from None
            expect("batched", remaining.pop(error.row), Failure.of(error))
            continue
        for row, result in zip(remaining, results, strict=True):
            expect("batched", row, result)
        return
