"""How much longer a warm `sutra run` takes than `import torch`, which any PyTorch program must pay."""

import sys
import sysconfig
from pathlib import Path

from experiments.benchmarks.harness import Command, Target, Workload

_PROGRAM = Path(__file__).resolve().parents[2] / "examples" / "role_filler_record.su"


def script(name):
    return Path(sysconfig.get_path("scripts"), name)


def workloads(settings):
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
