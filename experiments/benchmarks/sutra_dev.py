"""sutra-dev, the paper's compiler, as a black box. It is AGPL, and lives in a folder of its own."""

import hashlib
import os
import runpy
import subprocess
import sys

from experiments.benchmarks.harness import Skipped

_MANIFEST = '[project.embedding]\nprovider = "transformers"\nmodel = "all-minilm"\ndim = {dim}\n'


def emit(source, settings, dim=384):
    """The file that `sutrac --emit` makes of `source`."""
    if settings.sutra_dev is None or not (sutrac := settings.sutra_dev / "bin" / "sutrac").is_file():
        raise Skipped("it is not installed")
    folder = settings.scratch / f"sutra-dev-{hashlib.sha256(source.encode()).hexdigest()[:8]}"
    folder.mkdir(exist_ok=True)
    (folder / "atman.toml").write_text(_MANIFEST.format(dim=dim))
    (folder / "program.su").write_text(source)
    # Without the first of these it would look for a local embedding server.
    os.environ.update(SUTRA_EMBED_BACKEND="transformers", SUTRA_QUIET="1")
    try:
        done = subprocess.run(
            [sys.executable, sutrac, "--emit", "--runtime-dim", str(dim), "program.su"],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": str(settings.sutra_dev)},
            capture_output=True,
            timeout=settings.time_limit,
        )
    except subprocess.TimeoutExpired:
        raise Skipped(f"it had not compiled the program after {settings.time_limit:g} s") from None
    if done.returncode:
        raise Skipped("it cannot compile the program")
    (folder / "program.py").write_bytes(done.stdout)
    return folder / "program.py"


def load(source, settings, dim=384):
    """The functions and top-level values of `source`, by name, as sutra-dev compiles them."""
    path = emit(source, settings, dim)
    if str(settings.sutra_dev) not in sys.path:
        sys.path.append(str(settings.sutra_dev))  # What it emits imports its package, sutra_compiler.
    try:
        return runpy.run_path(str(path))
    except OSError:
        raise Skipped("it cannot load its embedding model") from None
