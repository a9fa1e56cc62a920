"""Every example in the reference and the tutorial prints what its last comment says."""

import re
from pathlib import Path

import pytest

from sutra.cli import main

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


EXAMPLES = {
    f"{page}-{number}": source
    for page in ("reference/language.md", "reference/probability.md", "guides/records.md", "guides/tutorial.md")
    for number, source in enumerate(blocks(page, "sutra"), 1)
}


@pytest.mark.parametrize("source", EXAMPLES.values(), ids=EXAMPLES)
def test_example(source, tmp_path, capsys):
    (tmp_path / "first.su").write_text(source, encoding="utf-8")
    (tmp_path / "train.csv").write_text("text,category\nwhere is my card,card_arrival\nadd money,top_up\n")
    model = [] if "@embedding" in source else ["--embedding", "random"]
    assert main(["run", str(tmp_path / "first.su"), *model]) == 0
    printed = capsys.readouterr()
    assert printed.out == source.rpartition("// prints: ")[2]
    assert "warning" not in printed.err


def test_the_tutorial_from_python_and_with_an_argument(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (steps,), (feed,) = (
        [s for s in blocks("guides/tutorial.md", "sutra") if word in s] for word in ("steps(", "feed(")
    )
    Path("first.su").write_text(steps)
    (code,) = blocks("guides/tutorial.md", "python")
    exec(code, {})
    Path("first.su").write_text(feed)
    assert main(["run", "first.su", "pony", "--entry", "feed"]) == 0
    assert capsys.readouterr().out == "hay\n"
