"""The training guide and the Banking77 experiment, on the real embedding model."""

import json
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from experiments.banking77.__main__ import main as banking77

ROOT = Path(__file__).resolve().parents[2]
SUPPORT = ROOT / "examples" / "support"


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs/guides/training.md").read_text("utf-8"), re.DOTALL)


def test_the_guide(sh, folder, monkeypatch, capsys):
    shutil.copytree(SUPPORT, folder, dirs_exist_ok=True)
    assert blocks("c")[0] in Path("triage.su").read_text()
    *commands, script = "".join(blocks("sh")).splitlines()
    for line in commands:
        printed = sh("", *shlex.split(line, comments=True)[1:]).out
        assert "# " not in line or printed.splitlines()[-1] == line.partition("# ")[2]
    assert json.loads(sh("eval model --entry route --data test.csv --json").out)["accuracy"] > 0.8
    assert json.loads(sh("eval triage.su --entry route --data test.csv --json").out)["accuracy"] < 0.7

    with monkeypatch.context() as without_sutra:
        for name in [name for name in sys.modules if name.partition(".")[0] in ("sutra", "xdsl")]:
            without_sutra.setitem(sys.modules, name, None)
        without_sutra.setattr(sys, "argv", shlex.split(script, comments=True)[1:])
        without_sutra.syspath_prepend(folder)
        runpy.run_path(sys.argv[0], run_name="__main__")
        assert capsys.readouterr().out == f"{script.partition('# ')[2]}\n"
        exec(blocks("python")[0], {})

    monkeypatch.setattr("sutra.substrates.model.ModelEncoder.encode", None)  # a second run embeds nothing
    exec(blocks("python")[1], {})


@pytest.mark.filterwarnings("ignore:.*never gives the label .out of scope")
def test_the_experiment_reduced():
    for name in ("train.csv", "test.csv"):
        Path(name).write_text((SUPPORT / name).read_text().replace("text,intent", "text,category"))
    Path("page.md").write_text("<!-- accuracy -->\n<!-- /accuracy -->\n<!-- speed -->\nold\n<!-- /speed -->\n")
    banking77([".", "-o", "out", "--seeds", "1", "--epochs", "15", "--timed-epochs", "1", "--page", "page.md"])
    for found in json.loads(Path("out/banking77-accuracy.json").read_text()).values():
        assert found["route"] == found["scores"] > found["untrained"]
        assert min(found["rule"], found["logistic"]) > found["untrained"]
    assert re.search(r"logistic regression.*An epoch takes \d+ ms", Path("page.md").read_text(), re.DOTALL)
    assert Path("out/banking77.png").exists()
