import pytest

from sutra.base.limits import with_deep_stack

from .mutations import inputs, languages, outcome


@pytest.mark.parametrize("extension", languages())
def test_damaged_sources_end_in_a_result_or_a_diagnostic(extension):
    count = 200 if extension == "su" else 25
    outcomes = with_deep_stack(lambda: {outcome(extension, text) for text in inputs(extension, 0, count)})
    assert "refused" in outcomes
