"""A long run. It shrinks and prints the first program of each kind of disagreement."""

import argparse
import collections
import gc
import itertools
import random
import sys
import time

from sutra.driver import ir

from . import lists
from .differential import Disagreement, check, check_module
from .generator import generate
from .oracle import Failure
from .tree import layout, shrink


def disagreement(text, program, reparse):
    try:
        check(text, program.rows, program.options, reparse)
    except Disagreement as found:
        return found


def report(seed, program, found, seconds):
    deadline = time.monotonic() + seconds
    again = disagreement(layout(program.tree), program, False)
    reparse = not again or again.kind != found.kind

    def still_fails(text):
        again = time.monotonic() < deadline and disagreement(text, program, reparse)
        return again and again.kind == found.kind

    shrink(program.tree, still_fails)
    text = layout(program.tree)
    print(f"--- seed {seed}, {program.options}\n{text}{disagreement(text, program, reparse) or found}\n", flush=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("--count", type=int, default=1000, help="how many programs to try")
    parser.add_argument("--seed", type=int, default=0, help="the first program's seed; the others count up from it")
    parser.add_argument("--shrink", type=float, default=60, metavar="SECONDS", help="the time to spend on each")
    parser.add_argument("--minutes", type=float, default=float("inf"), help="stop early after this long")
    slow = "print and parse the IR between passes, which is slow, for every Nth program; 0 for none"
    parser.add_argument("--reparse", type=int, default=10, metavar="N", help=slow)
    parser.add_argument("--first", action="store_true", help="stop at the first disagreement")
    parser.add_argument("--no-torch", action="store_true", help="leave out the torch back end, which is the slowest")
    parser.add_argument(
        "--lists", action="store_true", help="make IR in which lists grow and share memory, for kernels"
    )
    parser.add_argument("--backend", choices=["native", "auto"], default="native", help="auto leaves kernels as drafts")
    arguments = parser.parse_args()

    gc.freeze()  # or each collection walks all of torch
    gc.set_threshold(300_000)
    seeds, tally = collections.defaultdict(list), collections.Counter()
    deadline = time.monotonic() + 60 * arguments.minutes
    every = range(arguments.seed, arguments.seed + arguments.count)
    for seed in itertools.takewhile(lambda _: time.monotonic() < deadline, every):
        program = (lists.generate if arguments.lists else generate)(random.Random(seed))
        reparse = arguments.reparse and seed % arguments.reparse == 0
        try:
            if arguments.lists:
                outcomes = check_module(*program, arguments.backend)
            else:
                outcomes = check(
                    layout(program.tree),
                    program.rows,
                    program.options,
                    reparse,
                    not arguments.no_torch,
                    arguments.backend,
                )
        except Disagreement as found:
            if found.kind not in seeds and arguments.lists:
                print(f"--- seed {seed}\n{ir.to_text(program[0])}{found}\n", flush=True)
            elif found.kind not in seeds:
                report(seed, program, found, arguments.shrink)
            else:
                print(f"seed {seed}: {found.kind}", flush=True)
            seeds[found.kind].append(seed)
            if arguments.first:
                break
            continue
        tally["programs agreed" if outcomes else "programs skipped as too long"] += 1
        tally.update("calls failed alike" if isinstance(o, Failure) else "calls gave the same value" for o in outcomes)
    for what, count in tally.items():
        print(f"{count:6} {what}")
    for kind, failed in seeds.items():
        print(f"{len(failed):6} {kind} (seeds {', '.join(map(str, failed[:8]))})")
    return bool(seeds)


if __name__ == "__main__":
    sys.exit(main())
