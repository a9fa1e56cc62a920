"""The import paths that release 564e10f's docs named."""

import importlib

import pytest


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("sutra.emit", "sutra.backends.torch", "emit_torch"),
        ("sutra.emit.ops", "sutra.backends.torch.printer.ops", "RULES"),
        ("sutra.emit.dot", "sutra.backends.dot", "emit_dot"),
        ("sutra.runtime.ragged", "sutra.backends.torch.runtime.ragged", "Ragged"),
        ("sutra.interpreter", "sutra.backends.interpreter", "interpret"),
        ("sutra.interpreter.machine", "sutra.backends.interpreter.machine", "Machine"),
        ("sutra.passes.rewriting", "sutra.passes.support.rewriting", "apply_patterns"),
        ("sutra.passes.building", "sutra.passes.support.building", "Builder"),
        ("sutra.passes.graphs", "sutra.passes.support.graphs", "CallGraph"),
        ("sutra.passes.vector_facts", "sutra.passes.support.vector_facts", "VectorFacts"),
    ],
)
def test_an_earlier_path_gives_the_same_object(old, new, name):
    assert getattr(importlib.import_module(old), name) is getattr(importlib.import_module(new), name)
