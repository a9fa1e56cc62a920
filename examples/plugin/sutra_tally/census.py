"""The target `--emit=census`."""

from collections import Counter
from dataclasses import dataclass
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.utils.target import Target

from sutra.plugin import ir, targets


@dataclass(frozen=True)
class Census(Target):
    """Counts the ops of each kind."""

    name = "census"

    lowered: bool = False
    """Count in `tensor_op`, and not in the program as it was written."""

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        if self.lowered:
            targets.lower(module)
        for name, count in sorted(Counter(op.name for op in ir.ops_in(module)).items()):
            output.write(f"{count} {name}\n")
