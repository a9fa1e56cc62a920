"""The training guide and the Banking77 experiment, on the real embedding model."""

import json
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import sutra
from experiments.banking77.__main__ import main as banking77

ROOT = Path(__file__).resolve().parents[2]
SUPPORT = ROOT / "examples" / "support"


def blocks(page):
    return re.findall(r"```(\w*)\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


def test_the_guide(sh, folder, monkeypatch, capsys):
    shutil.copytree(SUPPORT, folder, dirs_exist_ok=True)
    names, sources = {}, ["given.su", "tagger.su", "nearest.su"]
    triage, *others = blocks("guides/training.md")
    assert triage[1] in Path("triage.su").read_text()
    for language, text in others:
        if language == "c":
            Path(sources.pop()).write_text(text)
        elif language == "python":
            exec(text, names)
        for line in text.splitlines() if language == "sh" else ():
            printed = sh("", *shlex.split(line, comments=True)[1:]).out
            assert "# " not in line or printed.splitlines()[-1] == line.partition("# ")[2]
    assert json.loads(sh("eval model --entry route --data test.csv --json").out)["accuracy"] == names["result"].accuracy
    assert names["result"].accuracy > 0.8 > 0.7 > sutra.evaluate("triage.su", "route", "test.csv").accuracy
    exec(next(text for _, text in blocks("reference/embeddings.md") if "hashed" in text), {})

    sh("build model/program.su --entry triage -o deploy")
    with monkeypatch.context() as without_sutra:
        for name in [name for name in sys.modules if name.partition(".")[0] in ("sutra", "xdsl")]:
            without_sutra.setitem(sys.modules, name, None)
        without_sutra.setattr(sys, "argv", ["deploy/program.py", "A thief is spending on my card", "900"])
        runpy.run_path(sys.argv[0], run_name="__main__")
        assert capsys.readouterr().out == "escalate\n"

    monkeypatch.setattr("sutra.substrates.model.ModelEncoder.encode", None)  # a second run embeds nothing
    sutra.train("triage.su", "scores", "train.csv", "again", epochs=1)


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
