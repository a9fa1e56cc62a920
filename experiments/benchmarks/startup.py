"""How much longer a warm `sutra run` takes than `import torch`, which any PyTorch program must pay.

    python experiments/benchmarks/startup.py [--rounds N] [--json]

The commands take turns, each in a new process, after one unmeasured round that fills the embedding cache. The
target is a ratio of at most 1.5 for the run from source.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

PROGRAM = Path(__file__).resolve().parents[2] / "examples" / "role_filler_record.su"
SUTRA = Path(sysconfig.get_path("scripts"), "sutra")
BASELINE = "import torch"


def measure(command):
    """Wall-clock seconds, CPU seconds and the output of one run."""
    before, start = os.times(), time.perf_counter()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    wall, after = time.perf_counter() - start, os.times()
    return wall, after.children_user + after.children_system - before.children_user - before.children_system, output


def compare(commands, rounds):
    answers = {measure(command)[2] for command in commands.values()} - {""}
    if len(answers) != 1:
        sys.exit(f"the runs disagree: {sorted(answers)}")
    runs = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            runs[name].append(measure(command))
    results = {}
    for name, measured in runs.items():
        walls, cpus, _ = zip(*measured, strict=True)
        results[name] = {
            "wall": statistics.median(walls),
            "fastest": min(walls),
            "slowest": max(walls),
            "cpu": statistics.median(cpus),
        }
    for result in results.values():
        result["wall_ratio"] = result["wall"] / results[BASELINE]["wall"]
        result["cpu_ratio"] = result["cpu"] / results[BASELINE]["cpu"]
    return results


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=11)
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as build:
        subprocess.run([SUTRA, "build", PROGRAM, "-o", build], check=True)
        commands = {
            BASELINE: [sys.executable, "-c", "import torch"],
            "sutra run FILE": [SUTRA, "run", PROGRAM],
            "sutra run DIR": [SUTRA, "run", build],
            "sutra check FILE": [SUTRA, "check", PROGRAM],
        }
        results = compare(commands, args.rounds)
    if args.json:
        print(json.dumps(results, indent=2))
        return
    print(f"{'medians':18}{'wall s':>8}{'range':>13}{'ratio':>7}{'CPU s':>8}{'ratio':>7}")
    for name, r in results.items():
        spread = f"{r['fastest']:.2f}-{r['slowest']:.2f}"
        print(f"{name:18}{r['wall']:8.2f}{spread:>13}{r['wall_ratio']:7.2f}{r['cpu']:8.2f}{r['cpu_ratio']:7.2f}")


if __name__ == "__main__":
    main()
