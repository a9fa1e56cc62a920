"""sutra-dev, the paper's compiler, as a black box. It is AGPL, and lives in a folder of its own."""

import contextlib
import hashlib
import os
import runpy
import subprocess
import sys
import time

from experiments.benchmarks.harness import Skipped


def emit(source, settings, dim=384):
    """The file that `sutrac --emit` makes of `source`, and the seconds that took. Both are kept beside sutra-dev."""
    if settings.sutra_dev is None or not (sutrac := settings.sutra_dev / "bin" / "sutrac").is_file():
        raise Skipped("it is not installed")
    # Without the first of these it would look for a local embedding server.
    os.environ.update(SUTRA_EMBED_BACKEND="transformers", SUTRA_QUIET="1")
    folder = settings.sutra_dev / "emitted" / hashlib.sha256(f"{dim} {source}".encode()).hexdigest()[:12]
    code, timing = folder / "program.py", folder / "seconds"
    if not (timing.exists() and (code.exists() or float(timing.read_text()) >= settings.time_limit)):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "program.su").write_text(source)
        command = [sys.executable, sutrac, "--emit", "--runtime-dim", str(dim), "program.su"]
        env, start = {**os.environ, "PYTHONPATH": str(settings.sutra_dev)}, time.perf_counter()
        with contextlib.suppress(subprocess.TimeoutExpired):
            done = subprocess.run(command, cwd=folder, env=env, capture_output=True, timeout=settings.time_limit)
            if done.returncode:
                raise Skipped("it cannot compile the program")
            code.write_bytes(done.stdout)
        timing.write_text(str(time.perf_counter() - start))
    seconds = float(timing.read_text())
    if not code.exists():
        raise Skipped(f"it had not compiled the program after {seconds:.0f} s")
    return code, seconds


def load(source, settings, dim=384):
    """The functions and top-level values of `source`, by name, as sutra-dev compiles them."""
    path, _ = emit(source, settings, dim)
    if str(settings.sutra_dev) not in sys.path:
        sys.path.append(str(settings.sutra_dev))  # What it emits imports its package, sutra_compiler.
    try:
        return runpy.run_path(str(path))
    except OSError:
        raise Skipped("it cannot load its embedding model") from None
