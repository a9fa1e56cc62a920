"""Plugins of release 564e10f still work. `released/` has its example, unchanged, and the names that it offered."""

import pkgutil
from pathlib import Path

import pytest

from sutra import plugin
from sutra.plugin import dynamic

RELEASED = Path(__file__).parent / "released"


def test_the_released_example_works(pip_install, use_site, sh):
    use_site(pip_install(RELEASED)[1])
    assert sh("sutra", "run", RELEASED / "powers.tally") == (0, "[3, 6, 3072]\n", "")
    status, out, _ = sh("sutra-opt", RELEASED / "powers.tally", "--pass-pipeline=double-by-adding")
    assert (status, "vsa.add %x, %x" in out) == (0, True)


def offers(owner, name):
    """Some members of a class can be read only on an instance, and a field with no default is only an annotation."""
    if isinstance(owner, type):
        return any(name in {*vars(base), *vars(base).get("__annotations__", ())} for base in owner.__mro__)
    return hasattr(owner, name)


def test_every_released_name_is_still_there():
    rows = [line.split() for line in (RELEASED / "names.txt").read_text().splitlines()[1:]]
    assert len(rows) > 100
    missing = []
    for path, *names in rows:
        try:
            owner = pkgutil.resolve_name(path)
        except (ImportError, AttributeError):
            owner = None
        missing += [f"{path}.{name}" for name in names if not offers(owner, name)]
    assert missing == []


@pytest.mark.parametrize("module", [plugin, dynamic])
def test_every_listed_name_is_there(module):
    assert [name for name in module.__all__ if not hasattr(module, name)] == []
