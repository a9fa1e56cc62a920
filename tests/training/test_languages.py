"""Training and calibrating programs in Python, in several files, and in languages that are not written back."""

import shutil
from pathlib import Path

import pytest

import sutra

LINE = [{"size": x / 10, "cost": 3 * x / 10} for x in range(40)]
CUT = [{"size": x / 10, "is_large": 3 * x / 10 > 4.4} for x in range(40)]
OPTIONS = {"embedding": "random", "dim": 32}
TICKETS = Path(__file__).parents[2] / "examples/tickets"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


SOURCES = {
    "ml": """external trainable : float -> float = "sutra.trainable"
let slope = trainable 1.0
let bar = trainable 0.5
let cost (x : float) = slope *. x
let large (x : float) = cost x > bar
""",
    "ts": """declare function trainable(start: number): number;
const slope = trainable(1), bar = trainable(0.5);
function cost(x: number) { return slope * x; }
function large(x: number) { return cost(x) > bar; }
""",
    "py": """import sutra.lang as sl
slope = sl.trainable(1.0)  # é
bar = 0.5
def cost(x: float): return slope * x
def large(x: float): return cost(x) > bar
""",
}


@pytest.mark.filterwarnings("ignore:.*got no gradient")
@pytest.mark.parametrize("language", SOURCES)
def test_a_slope_is_trained_and_a_threshold_calibrated(language):
    Path(file := f"line.{language}").write_text(SOURCES[language], encoding="utf-8")
    sutra.train(file, "cost", LINE, "model", inputs="size", label="cost", epochs=60, learning_rate=0.1)
    Path(file).unlink()
    assert sutra.calibrate("model", "bar", "large", CUT, inputs="size", label="is_large").accuracy == 1
    program = sutra.load("model")
    assert program.call("cost", 10.0) == pytest.approx(30, abs=0.1)
    assert program.map("large", [1.4, 1.5]) == [False, True]
    assert Path("model/source.py").exists() == (language == "py")
    if language == "py":
        assert sutra.compile("model/source.py").map("large", [1.4, 1.5]) == [False, True]


def test_only_a_trainable_is_calibrated_in_a_build():
    Path("line.ml").write_text(SOURCES["ml"].replace("trainable 0.5", "0.5"))
    sutra.compile("line.ml").save("model")
    with pytest.raises(sutra.CompileError, match="no trainable number 'bar'"):
        sutra.calibrate("model", "bar", "large", CUT, inputs="size", label="is_large")


def test_the_tickets_train_alike_in_python_and_in_su():
    chances = []
    for name in ("tickets.su", "tickets.py"):
        sutra.train(TICKETS / name, "owner", TICKETS / "train.jsonl", name, epochs=4, **OPTIONS)
        chances.append(dict(sutra.load(name).distribution("owner", ["late", "twice"])))
    assert chances[1] == pytest.approx(chances[0], abs=1e-4)
    written = Path("tickets.py/source.py").read_text()
    assert 'prototypes = trainable(load_matrix("prototypes.csv"))' in written
    again = sutra.compile("tickets.py/source.py").distribution("owner", ["late", "twice"])
    assert dict(again) == pytest.approx(chances[1], abs=1e-6)


def test_python_reads_its_labels_back_in_order():
    rows = [{"text": f"{label}{n}", "team": label} for label in ("b", "a") for n in range(4)]
    Path("rows.csv").write_text("text,team\n" + "".join(f"{row['text']},{row['team']}\n" for row in rows))
    Path("route.py").write_text("""from sutra.lang import (
    Vector, argmax, embed, load_labels, similarity, trainable,
)
teams = load_labels("rows.csv", "team")
protos = trainable(embed(teams))
def scores(text: Vector): return 20 * similarity(text, protos)
def route(text: Vector): return teams[argmax(scores(text))]
""")
    sutra.train("route.py", "scores", "rows.csv", "model", epochs=30, learning_rate=0.1, validation=0, **OPTIONS)
    assert 'teams = load_column("labels.jsonl", "team")' in Path("model/source.py").read_text()
    assert sutra.load("model").evaluate("route", "rows.csv").accuracy == 1


def test_a_trained_folder_keeps_the_files_apart():
    Path("app/lib").mkdir(parents=True)
    Path("app/main.su").write_text('import "lib/rates.su";\nfunction bool large(number x) { return cost(x) > bar; }')
    Path("app/lib/rates.su").write_text('import "../rates.su";\nfunction number cost(number x) { return slope * x; }')
    Path("app/rates.su").write_text("trainable number slope = 1;  // kept\nconst bar = 0.5;\n")
    sutra.train("app/main.su", "cost", LINE, "model", inputs="size", label="cost", epochs=60, learning_rate=0.1)
    shutil.rmtree("app")
    sutra.calibrate("model", "bar", "large", CUT, inputs="size", label="is_large")
    assert sorted(path.name for path in Path("model").glob("*.su")) == ["program.su", "rates.su", "rates_2.su"]
    assert "// kept" in Path("model/rates_2.su").read_text()
    assert sutra.compile("model/program.su").map("large", [1.4, 1.5]) == [False, True]
