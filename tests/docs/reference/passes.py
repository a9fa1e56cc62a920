"""The page of passes, with their options."""

from sutra.driver.pipelines import options_of
from sutra.passes.registry import PASSES
from tests.docs.reference.markdown import prose, table

USE = """Run one with `sutra-opt -p 'name{option=value}'`. [Passes](../internals/passes.md) gives their order, and the
rules that span several of them."""


def pages():
    blocks = ["# Passes", USE]
    for name, load in sorted(PASSES.items()):
        options = [[f"`{o.name}`", o.type, o.default or "", prose(o.doc)] for o in options_of(load())]
        blocks += [f"## `{name}`", prose(load().__doc__), table(["Option", "Type", "Default", "Sets"], options)]
    return {"passes.md": blocks}
