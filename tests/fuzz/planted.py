"""Does the fuzzer have teeth? Plants one bug at a time in a copy of the passes, and counts programs until it shows.

python -m tests.fuzz.planted --count 300
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent

BUGS = {
    "`or` has a wrong polynomial between the grid points": (
        "kleene_to_tensor.py",
        "1 - w * (u + 1) * 0.5",
        "1 - w * (u * u + 1) * 0.5",
    ),
    "`nor` is lowered as `nand`": ("vsa_to_kleene.py", "vsa.NorOp: kleene.OrOp", "vsa.NorOp: kleene.AndOp"),
    "a blend's condition is not limited to [-1, 1]": (
        "softmux_to_tensor.py",
        "build.where(truth.math(MathFunction.ABS).compare(Predicate.GE, 1), truth.math(MathFunction.SIGN), truth)",
        "truth",
    ),
    "a nested arm forgets the reach of the outer one": (
        "vsa_to_softmux/reach.py",
        "self.known = outer.restrict(condition, builder)",
        "self.known = condition",
    ),
    "a row's last failure wins, not its first": ("thread_failures.py", "in reversed(self.causes):", "in self.causes:"),
    "a loop in an untaken branch runs": (
        "vsa_to_softhalt.py",
        "return reach or builder.constant(True, vsa.BOOL)",
        "return builder.constant(True, vsa.BOOL)",
    ),
    "`cse` ignores an op's literals": (
        "cse.py",
        "*op.properties.items(), ",
        "*(() if op.operands else op.properties.items()), ",
    ),
    "a negative remainder becomes a mask": (
        "reduce_strength.py",
        "not all(_tests_for_zero(u.operation) for u in division.result.uses)",
        "False",
    ),
    "an unrolled loop loses a tick": ("unroll_loops.py", "for _ in range(count):", "for _ in range(count - 1):"),
    "`!(a > b)` becomes `a < b`": ("../dialects/enums.py", "Predicate.GT: Predicate.LE", "Predicate.GT: Predicate.LT"),
    "a recursive difference is regrouped like a sum": (
        "recursion_to_loop/paths.py",
        "    (vsa.AddOp, vsa.INT): 0,\n",
        "    (vsa.AddOp, vsa.INT): 0,\n    (vsa.SubOp, vsa.INT): 0,\n",
    ),
    "an `unbind` cancels a `bind` of another role": (
        "simplify_vectors/rotations.py",
        "inner and inner.role is op.operands[0] and",
        "inner and",
    ),
}
"""For each, a file of `passes/`, the text to replace, and what replaces it."""


def planted(file, right, wrong):
    text = (ROOT / "passes" / file).read_text(encoding="utf-8")
    assert text.count(right) == 1, f"{file} no longer has one '{right}'"
    return text.replace(right, wrong)


def first_disagreement(bug, count, seed):
    """The number of the first program that shows a bug, and how it does; or None."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("sutra", "dialects", "passes", "frontends", "tests/fuzz"):
            shutil.copytree(ROOT / name, Path(folder, name))
        shutil.copy(ROOT / "pyproject.toml", folder)
        Path(folder, "passes", bug[0]).write_text(planted(*bug), encoding="utf-8")
        options = ["--count", str(count), "--seed", str(seed), "--first", "--shrink", "0", "--reparse", "0"]
        done = subprocess.run([sys.executable, "-m", "tests.fuzz", *options], cwd=folder, stdout=subprocess.PIPE)
    if found := re.search(r"(?m)^ +1 (.*) \(seeds (\d+)\)$", done.stdout.decode()):
        return int(found[2]) - seed + 1, found[1]
    done.check_returncode()


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz.planted", description=__doc__.split("\n")[0])
    parser.add_argument("words", nargs="*", help="plant only the bugs whose descriptions hold one of these")
    parser.add_argument("--count", type=int, default=300, help="the most programs to try on each bug")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    chosen, caught = [name for name in BUGS if any(word in name for word in arguments.words or [""])], 0
    for name in chosen:
        found = first_disagreement(BUGS[name], arguments.count, arguments.seed)
        print(f"{name}: " + (f"caught by program {found[0]} ({found[1]})" if found else "missed"), flush=True)
        caught += bool(found)
    print(f"{caught} of {len(chosen)} caught")


if __name__ == "__main__":
    main()
