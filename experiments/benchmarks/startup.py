"""How long `sutra run` takes beside `import torch`, which any PyTorch program must pay."""

import sys
import sysconfig
from pathlib import Path

from experiments.benchmarks.harness import Command, Target, Workload

_PROGRAM = Path(__file__).resolve().parents[2] / "examples" / "role_filler_record.su"
_SCALAR = Path(__file__).with_name("programs") / "report.rs"


def script(name):
    return Path(sysconfig.get_path("scripts"), name)


def _first_answer(settings):
    """A new program finds only the runtime in the cache, which the first run after installing compiled."""
    installed, fresh = settings.scratch / "installed", settings.scratch / "fresh"
    other = [script("sutra"), "run", _SCALAR, "--entry", "gcd", "4", "6"]
    Command(["env", f"SUTRA_CACHE_DIR={installed}", *other]).run()
    reset = ["sh", "-c", 'rm -rf "$1" && cp -r "$0" "$1" && shift && exec "$@"', installed, fresh]
    run = [script("sutra"), "run", _SCALAR, "--entry", "report", "the quick brown fox jumps over the lazy dog", "2000"]
    contenders = {
        "Sutra": lambda: Command([*reset, "env", f"SUTRA_CACHE_DIR={fresh}", *run]),
        "Sutra, cached": lambda: Command(["env", f"SUTRA_CACHE_DIR={settings.scratch / 'warm'}", *run]),
        "import torch alone": lambda: Command([sys.executable, "-c", "import torch"], lambda output: None),
    }
    expected = "8 words, the x2, longest quick, code wkh txlfn, 303 primes, MM, 1161 takes 181, gcd 8"
    targets = [Target("import torch alone", 2), Target("import torch alone", 2, "Sutra, cached")]
    title = "From 100 lines of Rust to the first answer"
    return Workload(title, contenders, expected, targets, threaded=False, most_rounds=5)


def workloads(settings):
    yield _first_answer(settings)
    build = settings.scratch / "record"
    Command([script("sutra"), "build", _PROGRAM, "-o", build]).run()  # This fills the embedding cache too.
    yield Workload(
        "Running the record example, start to finish",
        {
            "Sutra": lambda: Command([script("sutra"), "run", _PROGRAM]),
            "Sutra, built": lambda: Command([script("sutra"), "run", build]),
            "import torch alone": lambda: Command([sys.executable, "-c", "import torch"], lambda output: None),
        },
        expected="a doctor in Japan",
        targets=[Target("import torch alone", 1 / 1.5)],
        threaded=False,
        most_rounds=3,
    )
