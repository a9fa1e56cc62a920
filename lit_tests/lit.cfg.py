"""FileCheck tests: run `lit lit_tests`, or `lit -v` on one file."""

import atexit
import os
import shutil
import sysconfig
import tempfile

import lit.formats

config = globals()["config"]  # lit provides it
config.name = "Sutra"
config.test_format = lit.formats.ShTest()
config.test_source_root = os.path.dirname(__file__)
config.suffixes = [".mlir", ".su", ".ml", ".rs", ".ts", ".scala", ".ex", ".erl", ".clj", ".fs", ".hs"]
config.excludes = ["Inputs", "Output"]
if shutil.which("ptxas"):
    config.available_features.add("ptxas")

cache = tempfile.mkdtemp(prefix="sutra-lit-")
atexit.register(shutil.rmtree, cache, ignore_errors=True)
config.environment.update(
    PATH=os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")]),
    OMP_NUM_THREADS="1",
    PYTHONPATH=os.path.dirname(config.test_source_root),
    PYTHONUTF8="1",
    SUTRA_CACHE_DIR=cache,
)
