"""The real toolchains, from which the fixtures' expected values come.

`tests/fixtures/<language>/` holds whole programs, and an `expected.json` with the value of each one's `main` in
the form of `sutra run --json`, or `FAILS`. The module `tests.oracles.<language>` has:

- `EXTENSION`, and `TOOLS`, the commands that must be installed;
- `version()`, as the toolchain prints it;
- `run(sources)`, which takes a dict of names to programs and gives a dict of names to values.
"""

import importlib
import json
import math
import shutil
from pathlib import Path

FIXTURES = Path(__file__).parent.parent / "fixtures"
FAILS = {"fails": True}


def languages():
    return sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if (FIXTURES / path.stem).is_dir())


def oracle(language):
    return importlib.import_module(f"{__name__}.{language}")


def is_installed(language):
    return all(map(shutil.which, oracle(language).TOOLS))


def programs(language):
    return sorted((FIXTURES / language).glob(f"*.{oracle(language).EXTENSION}"))


def recorded(language):
    path = FIXTURES / language / "expected.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def record(language, values):
    lines = [f"  {json.dumps(name)}: {json.dumps(values[name], ensure_ascii=False)}" for name in sorted(values)]
    (FIXTURES / language / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def same(a, b):
    """Exact, except that floats may differ in their last digits, as maths libraries do."""
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(same, a, b))
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    if {type(a), type(b)} in ({float}, {float, int}):
        return math.isclose(a, b, rel_tol=1e-13) or (math.isnan(a) and math.isnan(b))
    return type(a) is type(b) and a == b
