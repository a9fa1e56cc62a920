import gc

import pytest

from sutra.base.limits import with_deep_stack
from sutra.frontends.core.model import tree

from .mutations import inputs, languages, outcome


@pytest.mark.parametrize("extension", languages())
def test_damaged_sources_end_in_a_result_or_a_diagnostic(extension):
    count = 200 if extension == "su" else 25
    outcomes = with_deep_stack(lambda: {outcome(extension, text) for text in inputs(extension, 0, count)})
    assert "refused" in outcomes


def test_a_damaged_source_is_forgotten_once_it_is_compiled():
    def trees_alive_after_compiling():
        with_deep_stack(lambda: [outcome(each, text) for each in languages() for text in inputs(each, 0, 8)])
        gc.collect()
        gc.collect()  # what a weak cache held goes in the second
        return sum(issubclass(type(each), tree.Node) for each in gc.get_objects())

    first = trees_alive_after_compiling()  # libraries are kept
    assert trees_alive_after_compiling() <= first
