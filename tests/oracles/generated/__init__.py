"""Seeded programs of arithmetic and control flow, compared with the real toolchains.

`programs` makes them, in no language. A printer is a module here, named as its language's oracle is, with:

- `VOCABULARY`, the types and operators that the language has;
- `function(program)`, the source of a function `f` with the program's parameters;
- `main(program, arguments)`, the source of a `main` that calls `f`.

Each program is run with its arguments written in `main`, where they are folded, and passed to `f` at run time.
"""

import importlib
from pathlib import Path

import sutra
from tests import oracles
from tests.oracles.generated import programs


def languages():
    return sorted(p.stem for p in Path(__file__).parent.glob("[a-z]*.py") if p.stem in oracles.languages())


def _outcome(call):
    try:
        return call()
    except sutra.RunError:
        return oracles.FAILS


def differences(language, seeds, calls=6):
    """A report for each call on which Sutra and the toolchain differ, and the toolchain's value for every call."""
    printer, oracle = importlib.import_module(f"{__name__}.{language}"), oracles.oracle(language)
    made = {seed: programs.generate(seed, printer.VOCABULARY, calls) for seed in seeds}
    sources = {
        f"p{seed}_{index}": printer.function(program) + printer.main(program, arguments)
        for seed, program in made.items()
        for index, arguments in enumerate(program.calls)
    }
    expected, reports = oracle.run(sources), []
    for seed, program in made.items():
        compiled = sutra.compile_source(sources[f"p{seed}_0"], language=oracle.EXTENSION)
        results = [(0, "folded", _outcome(lambda c=compiled: c.call("main")))]
        for index, arguments in enumerate(program.calls):
            results.append((index, "at run time", _outcome(lambda c=compiled, a=arguments: c.call("f", *a))))
        for index, how, result in results:
            if not oracles.same(result, wanted := expected[name := f"p{seed}_{index}"]):
                reports.append(f"{language}/{name}, {how}: got {result!r}, expected {wanted!r}\n{sources[name]}")
    return reports, list(expected.values())
