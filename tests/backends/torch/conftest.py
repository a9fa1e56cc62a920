import pytest

import sutra


@pytest.fixture(scope="session")
def compiled():
    """Compiles `.su` text on a small substrate that needs no model."""
    return lambda text, **options: sutra.compile_source(text, **{"embedding": "random", "dim": 16, **options})


@pytest.fixture
def code_of(tmp_path):
    def code(program):
        program.save(tmp_path / "built")
        return (tmp_path / "built" / "program.py").read_text(encoding="utf-8")

    return code
