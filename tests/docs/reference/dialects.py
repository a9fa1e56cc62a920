"""A page for each dialect, with its types and its ops."""

import inspect
from importlib import import_module
from itertools import groupby

from xdsl.irdl import OptionalDef, VariadicDef

from sutra.base.docstrings import summary
from sutra.dialects import DIALECTS
from tests.docs.reference.markdown import prose, table

OURS = ["vsa", "prob", "worlds", "kleene", "softmux", "softhalt", "tensor_op", "kernel"]
SYNTAX = """An op without regions is written `%result = name literal, …, %operand, … : result types`. `…` after a name
means any number of them. [Architecture](../../internals/architecture.md) shows each dialect in use."""


def pages():
    modules = {name: import_module(f"sutra.dialects.{name}") for name in OURS}
    index = table(["Dialect", "Is"], [[f"[`{name}`]({name}.md)", summary(modules[name])] for name in OURS])
    found = {f"dialects/{name}.md": list(page(DIALECTS[name](), modules[name])) for name in OURS}
    return {"dialects/README.md": ["# Dialects", SYNTAX, index], **found}


def page(dialect, home):
    yield f"# The `{dialect.name}` dialect"
    yield prose(home.__doc__)
    yield table(["Type", "Is"], [[f"`!{kind.name}`", prose(kind.__doc__)] for kind in dialect.attributes])
    for module, ops in groupby(dialect.operations, inspect.getmodule):
        if module is not home:
            yield f"## {module.__name__.rpartition('.')[2].replace('_', ' ').capitalize()}"
            yield prose(module.__doc__)
        for op in ops:
            yield f"### `{op.name}`"
            yield prose(op.__doc__)
            yield parts(op)


def parts(op):
    definition = op.get_irdl_definition()
    groups = {
        "Literals": [f"`{name}`" for name in getattr(op, "LITERALS", ()) or definition.properties],
        "Operands": [counted(*operand) for operand in definition.operands],
        "Regions": [counted(*region) for region in definition.regions],
        "Results": [counted(*result) for result in definition.results],
    }
    return " ".join(f"{title}: {', '.join(names)}." for title, names in groups.items() if names)


def counted(name, definition):
    if isinstance(definition, OptionalDef):
        return f"`{name}` (optional)"
    return f"`{name}…`" if isinstance(definition, VariadicDef) else f"`{name}`"
