"""All that a plugin needs, under names that stay put. Sutra's own languages import nothing else.

The classes that every frontend meets are here. The rest is in modules, each loaded when it is first used:
`from sutra.plugin import tree`, or `from sutra.plugin.tree import Let`. `docs/guides/plugins.md` is the guide.
"""

from typing import TYPE_CHECKING

from sutra.base.aliases import submodule
from sutra.base.diagnostics import CompileError, Diagnostics, Location, did_you_mean, printable, quantity, unsupported
from sutra.base.options import Options
from sutra.base.signature import Shape
from sutra.base.source import SourceFile
from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.language import Language
from sutra.frontends.core.model.values import Value
from sutra.frontends.core.translate.frontend import Frontend

__all__ = [
    "CompileError",
    "Context",
    "Diagnostics",
    "Frontend",
    "Language",
    "Location",
    "MathFunction",
    "Options",
    "Predicate",
    "Shape",
    "SourceFile",
    "Value",
    "aggregates",
    "apply_patterns",
    "backends",
    "choices",
    "comparison",
    "data",
    "decimals",
    "dialects",
    "did_you_mean",
    "directives",
    "editing",
    "effects",
    "elaboration",
    "escapes",
    "exceptions",
    "exhaustiveness",
    "float_format",
    "foreign",
    "grammar",
    "handlers",
    "hash_index",
    "hashing",
    "host",
    "integers",
    "ir",
    "lattice",
    "layout",
    "limits",
    "lists",
    "loading",
    "objects",
    "operators",
    "passes",
    "patterns",
    "places",
    "precedence",
    "preludes",
    "primitives",
    "printable",
    "printf",
    "probability",
    "quantity",
    "ranges",
    "records",
    "regex",
    "scopes",
    "shapes",
    "shortest",
    "sorted_table",
    "sorting",
    "statements",
    "tables",
    "targets",
    "text",
    "tree",
    "trees",
    "types",
    "unification",
    "unsupported",
    "utf16",
    "values",
    "vectors",
    "vsa",
]

if TYPE_CHECKING:
    from sutra.passes.support.rewriting import apply_patterns
else:

    def __getattr__(name: str) -> object:
        if name == "apply_patterns":  # a frontend has no use for xdsl's rewriter
            from sutra.passes.support.rewriting import apply_patterns

            return apply_patterns
        return submodule(__name__, name)
