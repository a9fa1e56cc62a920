"""The `@embedding` directive and `atman.toml`."""

import pytest

from sutra.base.diagnostics import CompileError
from sutra.dialects.program import get_options

TOML = '[project.embedding]\nmodel = "esm2"\ndim = 64\nprovider = "x"\nmean_center = true\n[other]\nkey = 1\n'


@pytest.fixture
def choice(su, tmp_path):
    def choose(header, toml=None, **options):
        if toml is not None:
            (tmp_path / "atman.toml").write_text(toml)
        options = {"embedding": None, "dim": None, **options}
        module = su.lower(header + "\nfunction int main() { return 1; }", path=tmp_path / "src" / "a.su", **options)
        return get_options(module).embedding, get_options(module).dim

    return choose


def test_the_directive(choice):
    assert choice("// @embedding: none dim=32") == ("none", 32)
    assert choice("\n" * 9 + "  # @embedding: org/model") == ("org/model", None)
    assert choice("/* @embedding: random */") == ("random", None)
    assert choice("\n" * 10 + "// @embedding: random") == (None, None)
    assert choice("int x = 1; // @embedding: random") == (None, None)


def test_the_order(choice):
    assert choice("", TOML) == ("esm2", 64)
    assert choice("// @embedding: random", TOML) == ("random", None)
    assert choice("// @embedding: random dim=8", TOML, embedding="all-minilm") == ("all-minilm", None)
    assert choice("// @embedding: random dim=8", TOML, dim=16) == ("random", 16)


@pytest.mark.parametrize(
    ("header", "toml", "words"),
    [
        ("// @embedding: random dim=many", None, "'dim'"),
        ("// @embedding: random size=3", None, "expected a model"),
        ("// @embedding:", None, "expected a model"),
        ("", "[project\n", r"atman.toml:1:\d+: error: this is not valid TOML"),
        ("", "[project.embedding]\nmodel = 3\n", "atman.toml:2:1: error: 'model'"),
        ("", '[project.embedding]\ndim = "3"\n', "'dim'"),
        ("", "project = 1\n", "table"),
    ],
)
def test_errors(choice, header, toml, words):
    with pytest.raises(CompileError, match=words):
        choice(header, toml)
