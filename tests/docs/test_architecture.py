"""The excerpts in docs/internals/architecture.md are what the commands print."""

import importlib
import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs/internals/architecture.md").read_text(encoding="utf-8")
SESSIONS = re.findall(r"```console\n\$ (.*)\n((?s:.*?))```", PAGE)


def unnumbered(text):
    """The numbers of temporaries change with any op before them, and tell a reader nothing."""
    return re.sub(r"(%|\bt)\d+\b", r"\1", text)


def test_the_page_shows_every_stage():
    shown = "".join(excerpt for _, excerpt in SESSIONS)
    assert all(f"{dialect}." in shown for dialect in ("vsa", "kleene", "softmux", "softhalt", "tensor_op"))


@pytest.mark.parametrize("command, excerpt", SESSIONS, ids=[command for command, _ in SESSIONS])
def test_excerpt(command, excerpt, tmp_path, monkeypatch, capsys):
    (tmp_path / "fee.su").write_text(re.search(r"```su\n(.*?)```", PAGE, re.DOTALL)[1])
    monkeypatch.chdir(tmp_path)
    tool, *arguments = command.split()
    assert importlib.import_module(f"sutra.cli.{tool.removeprefix('sutra-')}").main(arguments) == 0
    rest = unnumbered(capsys.readouterr().out)
    for piece in re.split(r"^\.\.\.\n", unnumbered(excerpt), flags=re.MULTILINE):
        assert piece in rest
        rest = rest.partition(piece)[2] if piece else rest
