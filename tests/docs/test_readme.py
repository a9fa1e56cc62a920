"""The README's and the Python page's examples do what they say."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_readme(sh):
    Path("people.su").write_text(blocks("README.md", "c")[1])
    for command, comment in re.findall(r"^(sutra .*?)# (.*)", blocks("README.md", "sh")[2], re.MULTILINE):
        assert sh(*shlex.split(command))[:2] == (0, f"{comment}\n" if " run " in command else "")
    assert Path("people/program.py").exists()
    exec(re.sub(r"(?m)^(program\..*)  # (.*)", r"assert \1 == \2", blocks("README.md", "python")[0]), {})


def test_the_python_page():
    exec(blocks("docs/reference/python.md", "python")[0], {})
    assert Path("model/program.sdb").exists()


def test_the_back_ends_page():
    exec(blocks("docs/reference/backends.md", "python")[0], {})
