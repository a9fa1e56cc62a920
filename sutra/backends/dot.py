"""A module's dataflow as a Graphviz graph, at any stage."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Block, Operation, SSAValue
from xdsl.traits import IsTerminator

from sutra.base.diagnostics import printable
from sutra.dialects import vsa
from sutra.dialects.support import SimpleOp

_LONGEST_LINE = 40
_COLOURS = {"vsa": "#dbeafe", "kleene": "#fef3c7", "softmux": "#dcfce7", "softhalt": "#fae8ff", "tensor_op": "#ffedd5"}


def _label(*lines: str) -> str:
    """Quoted, so that dot reads no escape or entity in users' text."""
    short = (line if len(line) <= _LONGEST_LINE else f"{line[: _LONGEST_LINE - 3]}..." for line in lines if line)
    plain = (printable(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in short)
    return '"' + "\\n".join(plain) + '"'


def _described(value: SSAValue) -> str:
    type_ = str(value.type).replace("!vsa.", "").replace("!tensor_op.", "")
    return f"{value.name_hint}: {type_}" if value.name_hint else type_


def _details(op: Operation) -> str:
    if isinstance(op, CallOp):
        return f"@{op.callee.root_reference.data}"
    literals = map(op.literal, op.LITERALS) if isinstance(op, SimpleOp) else ()
    return ", ".join(f'"{literal}"' if isinstance(literal, str) else str(literal) for literal in literals)


class _Graph:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.edges: list[str] = []
        """They go last: an edge inside a cluster would draw its nodes into the cluster."""
        self.nodes: dict[SSAValue, str] = {}

    def _node(self, label: str, style: str) -> str:
        name = f"n{len(self.lines)}"
        self.lines.append(f"{name} [label={label}, {style}]")
        return name

    def cluster(self, title: str, block: Block) -> str | None:
        """Gives the node of the block's last op."""
        self.lines += [f"subgraph cluster{len(self.lines)} {{", f"label={_label(title)}"]
        for argument in block.args:
            self.nodes[argument] = self._node(_label(_described(argument)), 'shape=ellipse, fillcolor="white"')
        ends = [self.add(op) for op in block.ops]
        self.lines.append("}")
        return ends[-1] if ends else None

    def add(self, op: Operation) -> str | None:
        if isinstance(op, FuncOp):
            for block in op.body.blocks:
                self.cluster(f"@{op.sym_name.data}", block)
            return None
        titles = ("then", "else") if isinstance(op, vsa.IfOp) else ("test", "step")
        blocks = [block for region in op.regions for block in region.blocks]
        ends = [self.cluster(f"{op.name}: {titles[min(i, 1)]}", block) for i, block in enumerate(blocks)]
        results = map(_described, op.results) if len(op.results) <= 8 else [f"{len(op.results)} results"]
        colour = "#e5e7eb" if op.has_trait(IsTerminator) else _COLOURS.get(op.dialect_name(), "#e5e7eb")
        node = self._node(_label(op.name, _details(op), *results), f'fillcolor="{colour}"')
        self.nodes.update(dict.fromkeys(op.results, node))
        for index, operand in enumerate(op.operands):
            place = f" [label={index}]" if len(op.operands) > 1 else ""
            self.edges.append(f"{self.nodes[operand]} -> {node}{place}")
        self.edges += [f"{end} -> {node} [style=dashed]" for end in ends if end]
        if blocks and not isinstance(op, vsa.IfOp):
            self._connect_state(op, blocks)
        return node

    def _connect_state(self, loop: Operation, blocks: list[Block]) -> None:
        """A loop's last operands are the first values of its regions' last arguments."""
        for block in blocks:
            for operand, argument in zip(reversed(loop.operands), reversed(block.args), strict=False):
                self.edges.append(f"{self.nodes[operand]} -> {self.nodes[argument]} [style=dotted]")


def emit_dot(module: ModuleOp) -> str:
    """A box for each op, an arrow for each operand, and a frame around each function and region."""
    graph = _Graph()
    for op in module.ops:
        graph.add(op)
    header = [
        'graph [fontname="sans-serif", labeljust=l, color="#94a3b8"]',
        'node [fontname="sans-serif", fontsize=11, shape=box, style="filled,rounded"]',
        'edge [fontname="sans-serif", fontsize=8, color="#475569"]',
    ]
    return "digraph sutra {\n" + "".join(f"  {line}\n" for line in (*header, *graph.lines, *graph.edges)) + "}\n"
