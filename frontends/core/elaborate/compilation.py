"""What all the functions of one compilation share."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

from xdsl.ir import Operation

from sutra.base import limits
from sutra.base.diagnostics import Diagnostics
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.frontends.core.elaborate.call_graph import CallGraph
from sutra.frontends.core.elaborate.program import Program
from sutra.frontends.core.model import tree

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.objects import Pools
    from sutra.frontends.core.elaborate.specialise import Specialiser
    from sutra.frontends.core.elaborate.top_level import TopLevel


Reference: TypeAlias = Callable[[Operation], Any]
"""Gives the value of an op on constants, without the op's own fold."""


class Compilation:
    specialiser: Specialiser
    top_level: TopLevel
    pools: Pools
    reference: Reference | None = None

    def __init__(self, program: Program, source: SourceFile, options: Options, diagnostics: Diagnostics) -> None:
        self.program = program
        self.source = source
        self.options = options
        self.diagnostics = diagnostics
        declared = [node.name for node in program.body if isinstance(node, tree.Let)]
        self.variables = dict.fromkeys([*declared, *program.constants]).keys()
        """The top-level names that are not functions."""
        self.call_graph = CallGraph(program, self.variables)
        self.strings: dict[str, None] = {}
        """Every embedded text, in order."""
        self.trainables: set[str] = set()
        self.draws = False
        """Whether any function has a draw or an observation."""
        self.cell_numbers = itertools.count()
        size = sum(len(file.text) for file in (source, *source.others.values()))
        self.allowance = min(limits.GROWTH + 2 * size, limits.OPERATIONS)
        self.operations = 0
        """The work done for the public function at hand, in ops."""
