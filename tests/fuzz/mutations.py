"""Damaged sources in every language: each must end in IR that verifies, or in a diagnostic.

python -m tests.fuzz.mutations --count 100000
"""

import argparse
import collections
import faulthandler
import functools
import json
import random
import re
import resource
import signal
import sys
import traceback
from pathlib import Path

from sutra.base.diagnostics import Diagnostics, SutraError
from sutra.base.limits import with_deep_stack
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.frontends.lowering import lower_source
from sutra.frontends.registry import extensions, frontend_for

ROOT = Path(__file__).parent.parent.parent
CPU_SECONDS = 30
"""More than a refusal for growth takes."""
MEMORY = 4 * 2**30
"""Of address space, so that a leak or a blow-up is a fault, and does not stall the machine."""
ODD = [*"(){}[]<>\"'\\$;:,.|&@#`", "\0", "é", "\u202e", "😀", "\n", "/*", "(*", "0x", "1e999", "9" * 25, "-1", "0", "_"]
_TOKEN = re.compile(r'"[^"\n]*"|\w+|\s+|[-+*/=<>!&|:.]+|.', re.DOTALL)


@functools.cache
def corpus(extension):
    paths = [path for folder in ("tests/fixtures", "examples") for path in (ROOT / folder).rglob(f"*.{extension}")]
    texts = [path.read_text(encoding="utf-8") for path in sorted(paths)]
    if extension == "su":
        texts += [case["source"] for case in json.loads((ROOT / "tests/pitfalls.json").read_text(encoding="utf-8"))]
        texts += re.findall(
            r"```sutra\n(.*?)```", (ROOT / "docs/reference/language.md").read_text(encoding="utf-8"), re.DOTALL
        )
    return [_TOKEN.findall(text) for text in texts if len(text) < 1500]


def languages():
    return [extension for extension in extensions() if corpus(extension)]


def mutant(extension, chance):
    """A program with one to three changes. Swapping a token for one of its kind gets past the parser."""
    tokens, donor = list(chance.choice(corpus(extension))), chance.choice(corpus(extension))
    for _ in range(chance.choice([1, 1, 2, 3])):
        at, source = chance.randrange(len(tokens)), chance.randrange(len(donor))
        match chance.randrange(8):
            case 0:
                tokens[at : at + chance.choice([1, 1, 2, 10])] = [" "]
            case 1:
                tokens.insert(at, chance.choice(ODD))
            case 2:
                tokens[at:at] = donor[source : source + chance.randrange(1, 20)]
            case 3:
                tokens[at:at] = tokens[at : at + chance.randrange(1, 12)]
            case 4 if chance.random() < 0.3:
                del tokens[at + 1 :]
            case _:
                at = chance.choice([n for n, token in enumerate(tokens) if not token.isspace()] or [0])
                alike = [token for token in tokens + donor if token[0].isalnum() == tokens[at][0].isalnum()]
                tokens[at] = chance.choice(alike)
    return "".join(tokens)


def outcome(extension, text):
    """Whether a source is compiled or refused. Anything else is raised."""
    source, options = SourceFile(f"mutant.{extension}", text), Options(embedding="random")
    try:
        module = lower_source(source, frontend_for(extension), options, Diagnostics(), entry_only=True)
    except SutraError as error:
        assert error.location is not None, f"no location: {error}"
        return "refused"
    module.verify()
    return "compiled"


def inputs(extension, seed, count):
    return (mutant(extension, random.Random(f"{extension} {number}")) for number in range(seed, seed + count))


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz.mutations", description=__doc__.split("\n")[0])
    parser.add_argument("languages", nargs="*", help="extensions (default: all)")
    parser.add_argument("--count", type=int, default=10_000, help="inputs in all")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-o", "--output", type=Path, default="build/mutants", help="for an input of each fault")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    chosen, faults = arguments.languages or languages(), collections.Counter()

    def run(extension):
        counts, current = collections.Counter(), arguments.output / f"current.{extension}"
        for text in inputs(extension, arguments.seed, -(-arguments.count // len(chosen))):
            current.write_text(text, encoding="utf-8")
            signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
            try:
                counts[outcome(extension, text)] += 1
            except Exception as error:
                frames = [frame for frame in traceback.extract_tb(error.__traceback__) if ".venv" not in frame.filename]
                kind = f"{type(error).__name__} at {frames[-1].filename}:{frames[-1].lineno}"
                counts["FAULT"] += 1
                faults[kind] += 1
                if faults[kind] == 1:
                    path = arguments.output / f"fault{len(faults)}.{extension}"
                    path.write_text(text, encoding="utf-8")
                    print(f"{path}: {kind}: {str(error).partition(chr(10))[0][:150]}", flush=True)
        current.unlink()
        print(f".{extension}: {dict(counts)}", flush=True)

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    # A handler in Python would wait for the stuck thread. This one prints its stack and ends the process.
    faulthandler.register(signal.SIGVTALRM, chain=True)
    for extension in chosen:
        with_deep_stack(functools.partial(run, extension))
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
