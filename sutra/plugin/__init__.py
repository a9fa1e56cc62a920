"""All that a frontend or a pass outside Sutra needs, under names that stay put. docs/guides/plugins.md is the guide."""

from sutra.base.diagnostics import CompileError, Diagnostics, Location, did_you_mean, unsupported
from sutra.base.options import Options
from sutra.base.signature import Shape
from sutra.base.source import SourceFile
from sutra.dialects import vsa
from sutra.frontends.core import (
    choices,
    comparison,
    decimals,
    exceptions,
    grammar,
    handlers,
    integers,
    lists,
    objects,
    patterns,
    places,
    precedence,
    shortest,
    statements,
    text,
    tree,
    types,
    unification,
    utf16,
    values,
    vectors,
)
from sutra.frontends.core.context import Context
from sutra.frontends.core.frontend import Frontend
from sutra.frontends.core.language import Language
from sutra.frontends.core.values import Value
from sutra.passes.rewriting import apply_patterns

__all__ = [
    "CompileError",
    "Context",
    "Diagnostics",
    "Frontend",
    "Language",
    "Location",
    "Options",
    "Shape",
    "SourceFile",
    "Value",
    "apply_patterns",
    "choices",
    "comparison",
    "decimals",
    "did_you_mean",
    "exceptions",
    "grammar",
    "handlers",
    "integers",
    "lists",
    "objects",
    "patterns",
    "places",
    "precedence",
    "shortest",
    "statements",
    "text",
    "tree",
    "types",
    "unification",
    "unsupported",
    "utf16",
    "values",
    "vectors",
    "vsa",
]
