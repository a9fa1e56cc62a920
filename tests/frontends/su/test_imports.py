"""`import "lib.su";`"""

import json
import shutil
from pathlib import Path

import pytest

import sutra
from sutra.cli import main


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(texts):
        for name, text in texts.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")

    return write


PROJECT = {
    "app/main.su": 'import "lib/a.su";\nimport "../shared/b.su";\n'
    "function int main(int n) { int import = 1; return share(n) + base + import + first(words); }",
    "app/lib/a.su": 'import "../../shared/b.su";\nconst words = load_lines("words.txt");\n'
    "function int share(int n) { return base % n; }",
    "app/lib/words.txt": "four\n",
    "shared/b.su": "\ufeffconst base = 100;\r\nfunction int first<T>(list<T> xs) { return string_length(xs[0]); }\r\n",
}


@pytest.mark.parametrize("backend", ["torch", "native", "interpreter"])
def test_each_file_is_read_once_from_beside_its_importer(files, backend):
    files(PROJECT)
    program = sutra.compile("app/main.su", backend=backend)
    assert program.call("main", 7) == 2 + 100 + 1 + 4
    with pytest.raises(sutra.RunError) as failure:
        program.call("main", 0)
    place = failure.value.location
    assert (place.file, place.line) == ("app/lib/a.su", 3) and "base % n" in place.text


def test_a_build_holds_every_source(files):
    files(PROJECT)
    sutra.compile("app/main.su").save("built")
    shutil.rmtree("app")
    shutil.rmtree("shared")
    assert sutra.load("built").call("first", ["seven"]) == 5  # It is generic, so it is compiled now.


@pytest.mark.parametrize(
    ("library", "message", "place"),
    [
        ('\nimport "main.su";', "import each other: main.su -> lib.su -> main.su", ("lib.su", 2)),
        ("function int main() { return 2; }", "'main' is already declared, at lib.su:1", ("main.su", 3)),
        ("var x = 2;", "'x' is already declared, at lib.su:1", ("main.su", 2)),
        ("\n\nconst y = ;", "expected", ("lib.su", 3)),
        ('import "gone.su";', "cannot import 'gone.su'", ("lib.su", 1)),
        ('import "data.csv";', "only a .su file", ("lib.su", 1)),
        ('// @options: {"seed": 3}', "needs another 'seed'", ("main.su", 1)),
    ],
)
def test_faults_are_located(files, library, message, place):
    files({"main.su": 'import "lib.su";\nconst x = 1;\nfunction int main() { return x; }', "lib.su": library})
    with pytest.raises(sutra.CompileError, match=message) as error:
        sutra.compile("main.su")
    assert (error.value.location.file, error.value.location.line) == place


def test_check_takes_a_folder_and_reports_a_fault_once(files, capsys):
    files(PROJECT | {"app/.cache/x.su": "junk", "app/script.py": "junk junk"})
    assert main(["check", "app"]) == 0
    files({"app/lib/a.su": 'function int share(int n) { return nope; }\nconst words = ["a"];'})
    capsys.readouterr()
    assert main(["check", "app", "--json"]) == 1
    assert [(found["file"], found["line"]) for found in json.loads(capsys.readouterr().out)] == [("app/lib/a.su", 1)]
