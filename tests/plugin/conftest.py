import io
import shutil
import subprocess
import sys
from typing import NamedTuple

import pytest

from sutra import cli
from sutra.cli import opt, translate


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def pip_install(tmp_path_factory):
    """Copies a package out of the checkout, and installs it into a folder of its own. Gives both."""

    def install(package):
        folder = tmp_path_factory.mktemp("plugin")
        site, copy = folder / "site", shutil.copytree(package, folder / "source")
        flags = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", site]
        subprocess.run([sys.executable, "-m", "pip", "install", *flags, copy], check=True)
        return copy, site

    return install


@pytest.fixture
def use_site(monkeypatch):
    """Lets this process import from a folder, until the test ends."""
    sites = []

    def use(site):
        sites.append(str(site))
        monkeypatch.syspath_prepend(site)

    yield use
    for name, module in list(sys.modules.items()):
        if str(vars(module).get("__file__")).startswith(tuple(sites)):
            del sys.modules[name]


@pytest.fixture
def sh(capsys, monkeypatch, tmp_path):
    """Runs one of our commands in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(command, *argv, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        main = {"sutra": cli.main, "sutra-opt": opt.main, "sutra-translate": translate.main}[command]
        return Outcome(main([str(word) for word in argv]), *capsys.readouterr())

    return run
