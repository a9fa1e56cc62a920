"""How long the compiler takes: on the paper's five-term rule, and as a program grows tenfold."""

import json
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from experiments.benchmarks import sutra_dev
from experiments.benchmarks.harness import Command, Recorded, Skipped, Target, Workload
from experiments.benchmarks.startup import script

_ROOT = Path(__file__).parents[2]
_RUNS = {1000: 5, 10_000: 1}
"""How often a program of so many lines is compiled."""

RULE = """
function fuzzy rule(vector x, vector own, vector o0, vector o1, vector o2, vector o3) {
    return similarity(x, own) && !similarity(x, o0) && !similarity(x, o1) && !similarity(x, o2) && !similarity(x, o3);
}
"""

_FUNCTION = """\
function number f{i}(vector x, vector y, int n, number gain) {{
    vector record = bundle(bind(embed("key {i}"), x), bind(embed("other"), y));
    fuzzy near = similarity(unbind(embed("key {i}"), record), y) && !similarity(x, y);
    number total = gain * {i}.5 + 1;
    int steps = 0;
    while (steps < n) {{ total = total * 0.5 + steps; steps += 1; }}
    if (n % 3 == {i} % 3) {{ total = total - gain; }}
    number weighed = near ? total : 0.0;
    return weighed;
}}
"""


def program_of(lines):
    """Functions of ten lines, each with vectors, logic, arithmetic, a loop and a branch."""
    return "".join(_FUNCTION.format(i=i) for i in range(lines // 10))


def _sutra_dev(settings):
    _, seconds = sutra_dev.emit(RULE, replace(settings, time_limit=min(settings.time_limit, 20)))
    return Recorded([seconds], peak_bytes=0)


def workloads(settings):
    rule, empty = settings.scratch / "rule.su", settings.scratch / "empty.mlir"
    rule.write_text(RULE)
    empty.write_text("")
    yield Workload(
        "Compiling the five-term rule",
        {
            "Sutra": lambda: Command([script("sutra-translate"), rule], lambda code: "def rule(" in code),
            "sutra-opt on an empty file": lambda: Command([script("sutra-opt"), empty], lambda output: None),
            "sutra-dev": lambda: _sutra_dev(settings),
        },
        expected=True,
        targets=[Target("sutra-opt on an empty file", 1 / 3)],
        threaded=False,
        most_rounds=5,
    )
    yield _long_programs(settings)


def _translate(settings, lines, checkout, *flags):
    """One timed translation, by the compiler and the script in `checkout`."""
    path = settings.scratch / f"lines{lines}.su"
    path.write_text(program_of(lines))
    words = ["env", f"PYTHONPATH={checkout}", sys.executable, checkout / "experiments/benchmarks/translate.py"]
    return json.loads(Command([*words, path, *flags]).run())


def _long_programs(settings):
    def recorded(lines, checkout=_ROOT, *flags):
        if checkout is None or not checkout.is_dir():
            raise Skipped("it is not unpacked")
        runs = [_translate(settings, lines, checkout, *flags) for _ in range(1 if settings.quick else _RUNS[lines])]
        seconds = [run["cpu" if settings.cpu_time else "wall"] for run in runs]
        return Recorded(seconds, max(runs[0]["peak_bytes"], 1), runs[0]["methods"] == lines // 10)

    small, large = (10, 100) if settings.quick else _RUNS
    short, long, released = f"Sutra, {small:,} lines", f"Sutra, {large:,} lines", f"the first release, {large:,} lines"
    return Workload(
        "Compiling a long program",
        {
            short: partial(recorded, small),
            long: partial(recorded, large),
            f"Sutra from Python, {large:,} lines": partial(recorded, large, _ROOT, "--library"),
            released: partial(recorded, large, settings.release),
        },
        expected=True,
        targets=[Target(released, 3, long), Target(short, 1 / 11, long), Target(short, 1 / 11, long, "memory")],
        threaded=False,
    )
