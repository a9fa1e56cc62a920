"""Every fixture gives, as a PyTorch module and as machine code, the value that its real toolchain gave."""

import pytest

import sutra
from tests import oracles

CASES = [
    pytest.param(path, oracles.recorded(language), id=f"{language}/{path.stem}")
    for language in oracles.languages()
    for path in oracles.programs(language)
]


@pytest.mark.parametrize(("path", "recorded"), CASES)
@pytest.mark.parametrize("backend", ["torch", "native"])
def test_fixture(path, recorded, backend):
    expected = recorded[path.stem]
    if expected == oracles.FAILS:
        with pytest.raises(sutra.RunError) as failure:
            sutra.compile(path, backend=backend).call("main")
        assert failure.value.location.file == str(path)
    else:
        result = sutra.compile(path, backend=backend).call("main")
        assert oracles.same(result, expected), f"{result!r} != {expected!r}"
