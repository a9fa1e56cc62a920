"""Translates one .su file to PyTorch, and prints as JSON what that took beyond start-up.

It collects garbage as `sutra-translate` does or, with `--library`, as any Python program does.
"""

import json
import re
import sys
import time
from pathlib import Path

from sutra.backends.torch import emit_torch
from sutra.base import process
from sutra.base.limits import with_deep_stack
from sutra.base.source import SourceFile
from sutra.driver.unit import Unit


def translate(text):
    unit = Unit(SourceFile("program.su", text), "su")
    return with_deep_stack(lambda: emit_torch(unit.lower(unit.to_ir(lambda warning: None)), source=unit.source))


def peak_bytes():
    """From Linux. `getrusage` would not do: a process starts with its parent's peak."""
    status = Path("/proc/self/status")
    return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) * 1024 if status.exists() else 0


if __name__ == "__main__":
    if "--library" not in sys.argv:
        process.own()
        process.expect_only_ir()
    source = Path(sys.argv[1]).read_text()
    translate("".join(source.splitlines(keepends=True)[:10]))  # The first function imports all that is needed.
    memory, wall, cpu = peak_bytes(), time.perf_counter(), time.process_time()
    code = translate(source)
    wall, cpu, methods = time.perf_counter() - wall, time.process_time() - cpu, len(re.findall(r"def f\d+\(", code))
    print(json.dumps({"wall": wall, "cpu": cpu, "peak_bytes": peak_bytes() - memory, "methods": methods}))
