"""What the Python frontend refuses, and what crosses to the host. Its fixtures have what it computes."""

import inspect
import subprocess
import sys
from pathlib import Path

import pytest
import torch

import sutra
from sutra import lang
from sutra.frontends.python.semantics.lang import BUILTINS
from tests.oracles import python_programs


def compiled(source, **options):
    return sutra.compile_source(source, "py", **{"embedding": "random", "dim": 64} | options)


@pytest.mark.parametrize("seed", range(8))
def test_generated_programs_agree_with_cpython(seed):
    assert list(python_programs.disagreements(seed, "torch" if seed % 4 == 0 else "auto")) == []


@pytest.mark.parametrize(
    ("line", "what"),
    [
        ("yield n", "'yield'"),
        ("with open('f') as f: pass", "'with'"),
        ("print(n)", "'print'"),
        ("import os; return os.getpid()", "'os.getpid'"),
        ("return 'a'.encode()", "the attribute 'encode' of str"),
        ("return b'a'", "a value of type 'bytes'"),
        ("return 18446744073709551616", "an int of more than 64 bits"),
        ("return list({n, 3})", "depending on the order of a set"),
        ("return hash(n)", "'hash' outside"),
        ("return n is n + 0", "'is' between values of type 'int'"),
        ("return f'{n:g}'", "the format 'g'"),
        ("return dict(**{})", r"'\*\*' in a call"),
        ("return dict(a=n)", r"the argument 'a' of dict\(\)"),
    ],
)
def test_a_refusal_names_the_construct(line, what):
    with pytest.raises(sutra.CompileError, match=f"{what}.*is not supported") as refusal:
        compiled(f"def main(n: int):\n    {line}\n")
    assert refusal.value.location.line == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("return n**40", "does not fit in 64 bits"),
        ("return (-n) ** 0.5", "a complex power is not supported"),
        ("return chr(n * 5000).upper()", "beyond Latin, Greek and Cyrillic is not supported"),
        ("return sorted([n / 1, float('nan')])", "sorting a NaN is not supported"),
        ("raise ValueError(f'bad {n}')", "ValueError: bad {n}"),
    ],
)
def test_a_run_time_error_is_located(line, message):
    with pytest.raises(sutra.RunError, match=message) as failure:
        compiled(f"def main(n: int):\n    {line}\n").call("main", 5)
    assert failure.value.location.line == 2


def test_a_type_error_is_not_caught_with_another_wording():
    program = compiled("def main(n: int):\n try:\n  return n + 'a'\n except TypeError as e:\n  return str(e)")
    with pytest.raises(sutra.RunError, match="catching this error is not supported"):
        program.call("main", 1)


@pytest.mark.parametrize("source", ["x = 1\ndef f(:\n", "x = 1\nbreak\n", "def main():\n  return nope\n"])
def test_a_faulty_file_is_a_located_error(source):
    with pytest.raises(sutra.CompileError) as error:
        compiled(source)
    assert error.value.location.line == 2


def test_compiling_runs_nothing_and_skips_what_the_entry_does_not_reach(tmp_path):
    mark = tmp_path / "ran"
    source = f"import os\nopen({str(mark)!r}, 'w')\nhome = os.environ\ndef main():\n    return 1\nprint(main())\n"
    assert compiled(source).call("main") == 1
    assert not mark.exists()


def test_top_level_code_that_changes_a_variable_runs():
    assert compiled("xs = [1, 2]\nprint(xs.pop())\ndef main():\n    return xs\n").call("main") == [1]


def test_a_column_counts_characters():
    with pytest.raises(sutra.CompileError) as error:
        compiled("def main():\r\n\treturn 'é€' + nope\r\n")
    assert error.value.location.column == 16


def test_the_hosts_values():
    program = compiled("""
from dataclasses import dataclass
@dataclass
class Item:
    name: str
    price: float
def total(items: list[Item], rates):
    return {item.name: item.price * rates[item.name] for item in items}, None
""")
    items = [{"name": "tea", "price": 2.0}, {"name": "jam", "price": 3.0}]
    assert program.call("total", items, {"tea": 2, "jam": 0.5}) == ({"tea": 4.0, "jam": 1.5}, None)


def test_vectors_read_a_record_and_have_gradients():
    program = compiled(
        """
from sutra.lang import *
names = ["ant", "bee", "cat"]
animals = [embed(name) for name in names]
kind, size = embed("kind"), embed("size")
gain = trainable(2)
def read(x: Vector) -> str:
    record = bundle(bind(kind, x), bind(size, embed("small")))
    return names[argmax_index(unbind(kind, record), animals)]
def score(x: Vector) -> float:
    return gain * similarity(x, embed(names))[1]
""",
        dim=256,
    )
    assert program.map("read", ["cat", "ant"]) == ["cat", "ant"]
    program.module.score(program.embed("bee")).backward()
    assert torch.isclose(program.module.gain.grad, torch.tensor(1.0, dtype=torch.float64))


def test_the_stubs_are_the_builtins_and_a_type_checker_reads_them(tmp_path):
    stubs = {
        name for name, value in vars(lang).items() if inspect.isfunction(value) and value.__module__ == lang.__name__
    }
    assert stubs - {"_compiled_only"} == set(BUILTINS)
    with pytest.raises(RuntimeError, match="only in code that Sutra compiles"):
        lang.norm(lang.embed("a"))
    (tmp_path / "sutra").mkdir()
    (tmp_path / "sutra/__init__.py").touch()
    (tmp_path / "sutra/lang.py").write_bytes(Path(lang.__file__).read_bytes())
    example = (Path(__file__).parents[2] / "examples/tickets/tickets.py").read_text()
    (tmp_path / "tickets.py").write_text(f"{example}wrong: str = similarity(prototypes[0], prototypes[1])\n")
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "tickets.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert 'expression has type "float"' in done.stdout and "Found 1 error" in done.stdout
