"""Derive the fixtures' values with the real toolchains, and fail if a recorded one differs."""

import argparse
import sys

from tests import oracles


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.oracles", description=__doc__)
    parser.add_argument("languages", nargs="*", help="default: every language whose toolchain is installed")
    parser.add_argument("--record", action="store_true", help="write the values instead of checking them")
    arguments = parser.parse_args()
    faults = 0
    for language in arguments.languages or oracles.languages():
        oracle = oracles.oracle(language)
        if not oracles.is_installed(language):
            print(f"{language}: skipped, since it needs {' and '.join(oracle.TOOLS)}")
            faults += bool(arguments.languages)
            continue
        values = oracle.run({path.stem: path.read_text(encoding="utf-8") for path in oracles.programs(language)})
        if arguments.record:
            oracles.record(language, values)
        expected = oracles.recorded(language)
        wrong = [
            name
            for name in sorted(values.keys() | expected.keys())
            if name not in values or name not in expected or not oracles.same(values[name], expected[name])
        ]
        for name in wrong:
            print(f"{language}/{name}: recorded {expected.get(name)!r}, but the toolchain gives {values.get(name)!r}")
        print(f"{language}: {len(values)} programs, {len(wrong)} differ ({oracle.version()})", flush=True)
        faults += len(wrong)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
