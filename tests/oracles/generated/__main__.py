"""Compare generated programs with the real toolchains."""

import argparse
import sys

from tests import oracles
from tests.oracles import generated


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.oracles.generated", description=__doc__)
    parser.add_argument("languages", nargs="*", help="default: every language with a printer and a toolchain")
    parser.add_argument("--seed", type=int, default=0, help="the first program's seed")
    parser.add_argument("--count", type=int, default=100, help="programs per language")
    arguments = parser.parse_args()
    faults = 0
    for language in generated.languages():
        if language not in (arguments.languages or [language]) or not oracles.is_installed(language):
            continue
        reports, values = generated.differences(language, range(arguments.seed, arguments.seed + arguments.count))
        for report in reports:
            print(report)
        calls = f"{len(values)} calls, of which {values.count(oracles.FAILS)} fail"
        print(f"{language}: {arguments.count} generated programs ({calls}), {len(reports)} differ", flush=True)
        faults += len(reports)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
