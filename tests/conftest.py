"""Tests share one temporary cache, leave the user's alone, and run torch on one thread."""

import gc
import os
import shutil
import sys
import tempfile

import pytest

# Set before anything imports torch, and inherited by subprocesses.
os.environ["OMP_NUM_THREADS"] = os.environ["MKL_NUM_THREADS"] = "1"
os.environ["TOKENIZERS_PARALLELISM"] = "false"
os.environ.pop("SUTRA_TORCH_COMPILE", None)
os.environ.pop("SUTRA_TRACEBACK", None)


def pytest_collection_finish():
    """The compiler makes many small objects, and each full collection would go through all of torch again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def pytest_addoption(parser):
    parser.addoption("--device", help="run tests/test_device.py on this torch device, such as cuda")


def pytest_configure(config):
    if hasattr(config, "workerinput"):
        return  # an xdist worker inherits the controller's cache
    cache = os.environ["SUTRA_CACHE_DIR"] = tempfile.mkdtemp(prefix="sutra-tests-")
    config.add_cleanup(lambda: shutil.rmtree(cache, ignore_errors=True))


@pytest.fixture(autouse=True)
def kernels_do_not_leak():
    yield
    if calls := sys.modules.get("sutra.backends.native.calls"):
        leaked, calls.USAGE.leaked = calls.USAGE.leaked, 0
        assert not leaked, f"a kernel ended well, but left {leaked} buffers"
