"""Measure Sutra and its peers side by side."""

import argparse
import importlib
import json
import platform
import re
import sys
import tempfile
from pathlib import Path

import torch

from experiments.benchmarks import SUITES, report
from experiments.benchmarks.harness import Settings, measure, thread_counts


def _machine():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = named[1] if named else platform.machine()
    return f"{processor}, {thread_counts()[-1]} cores, Python {platform.python_version()}, PyTorch {torch.__version__}"


def _parser():
    parser = argparse.ArgumentParser(prog="python -m experiments.benchmarks", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"some of {', '.join(SUITES)} (default: all)")
    add("-o", "--output", type=Path, default=Path("build/benchmarks"), help="the folder for the JSON and the plot")
    add("--page", type=Path, help="a Markdown page whose table of results is rewritten")
    add("--sutra-dev", type=Path, metavar="DIR", help="where `pip install --target` put sutra-dev")
    add("--release", type=Path, metavar="DIR", help="where `git archive` unpacked Sutra's first release")
    add("--time-limit", type=float, default=Settings.time_limit, help="seconds that sutra-dev gets to compile")
    add("--rounds", type=int, default=Settings.rounds, help="samples of each contender")
    add("--cpu-time", action="store_true", help="measure CPU time on one thread, for a busy machine")
    add("--device", default=Settings.device, help="for the suite `device`, which runs only if it is named")
    add("--quick", action="store_true", help="only check the answers, at small sizes")
    return parser


def main(argv=None):
    parser = _parser()
    args = parser.parse_args(argv)
    if unknown := set(args.suites) - {*SUITES, "device"}:
        parser.error(f"there is no suite '{min(unknown)}'; choose from {', '.join(SUITES)}")
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")
    threads = [1] if args.cpu_time else thread_counts()
    results = {"machine": _machine(), "threads": threads, "cpu_time": args.cpu_time, "workloads": []}
    if "device" in args.suites and torch.device(args.device).type == "cuda":
        if not torch.cuda.is_available():
            parser.error("there is no CUDA device here")
        results["machine"] += f", {torch.cuda.get_device_name(args.device)}"
    with tempfile.TemporaryDirectory() as scratch:
        peer = args.sutra_dev and args.sutra_dev.resolve()
        rounds = 1 if args.quick else args.rounds
        settings = Settings(
            Path(scratch), args.quick, rounds, peer, args.time_limit, args.cpu_time, args.release, args.device
        )
        for suite in args.suites or SUITES:
            for workload in importlib.import_module(f"experiments.benchmarks.{suite}").workloads(settings):
                print(f"{workload.title} ...", file=sys.stderr, flush=True)
                results["workloads"].append(measure(workload, settings))
    args.output.mkdir(parents=True, exist_ok=True)
    (args.output / "benchmarks.json").write_text(json.dumps(results, indent=1) + "\n")
    report.plot(results, args.output / "benchmarks.png")
    if args.page:
        report.update_page(args.page, results)
    print(report.markdown(results), end="")
    return results


if __name__ == "__main__":
    main()
