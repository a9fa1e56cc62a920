from pathlib import Path

import pytest

import sutra
from sutra import cli
from sutra.deploy.onnx.folder import load


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def sh(capsys):
    """Run `sutra` in this process, and give its messages. `line` is split at spaces, and `words` are not."""

    def run(line, *words, status=0):
        ended, messages = cli.main([*line.split(), *words]), capsys.readouterr().err
        assert "internal error" not in messages
        assert ended == status, messages
        return messages

    return run


@pytest.fixture
def build():
    """Build a source into the folder `m`."""

    def run(text, language="su", **options):
        options = {"embedding": "random", "dim": 16, "backend": "torch", **options}
        program = sutra.compile_source(text, language, name=f"p.{language}", **options)
        program.save("m")
        return program

    return run


@pytest.fixture
def exported(build, sh, folder):
    """The `Program` that `sutra export` makes of a source."""

    def run(text, language="su", flags=(), **options):
        build(text, language, **options)
        sh("export m -o out", *flags)
        return load(Path(folder, "out"))

    return run
