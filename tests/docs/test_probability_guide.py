"""The README's first screen and the guide to `draw` do what they say, on the real embedding model."""

import re
import runpy
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.docs.test_readme import ROOT, blocks

GUIDE = "docs/guides/probability.md"
NUMBER = re.compile(r"\d+\.\d+")


def test_the_programs_are_the_example():
    source = (ROOT / "examples/tickets/tickets.su").read_text()
    assert [code for code in (blocks("README.md", "c")[0], *blocks(GUIDE, "c")) if code not in source] == []
    assert blocks(GUIDE, "json")[0] in (ROOT / "examples/tickets/train.jsonl").read_text()


def test_the_commands(sh):
    shutil.copytree(ROOT / "examples/tickets", "examples/tickets")
    lines = "".join([blocks("README.md", "sh")[0], *blocks(GUIDE, "sh")]).splitlines()
    for line in dict.fromkeys(lines[1:]):  # after pip, and training once
        if not line.startswith("sutra"):
            subprocess.run(line, shell=True, check=True)
            continue
        status, out, err = sh(*shlex.split(line, comments=True))
        assert status == 0 and "warning" not in err
        assert out.startswith(line.partition("# ")[2])
    for command, shown in re.findall(r"\$ (.*)\n(?:\.\.\.\n)?([^$]*)", blocks(GUIDE, "console")[0]):
        out = "".join(sh(*shlex.split(command)).out.splitlines(keepends=True)[-shown.count("\n") :])
        assert NUMBER.sub("", out).split() == NUMBER.sub("", shown).split()
        printed, written = (list(map(float, NUMBER.findall(text))) for text in (out, shown))
        assert printed == pytest.approx(written, abs=2e-3)
    exec(blocks(GUIDE, "python")[0], {})


def test_the_python_guide(sh):
    script, program = blocks("docs/guides/python.md", "python")
    Path("script.py").write_text(script)
    runpy.run_path("script.py")
    assert program.partition("\n")[2] in (ROOT / "examples/tickets/tickets.py").read_text()
    shutil.copytree(ROOT / "examples/tickets", "examples/tickets")
    for line in blocks("docs/guides/python.md", "sh")[0].splitlines():
        status, out, _ = sh(*shlex.split(line, comments=True))
        assert status == 0 and out.startswith(line.partition("# ")[2])
