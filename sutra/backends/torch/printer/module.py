"""The whole of `program.py`."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp

from sutra.backends.torch.printer.helpers import Kinds, helpers_for
from sutra.backends.torch.printer.methods import SAFE_DEPTH, inner_method, is_list, parts, public_method
from sutra.backends.torch.printer.module_info import STRINGS, Global, ModuleInfo, unwrapped
from sutra.backends.torch.printer.seal import sealed
from sutra.backends.torch.printer.text import INDENT, data, listed, wrapped
from sutra.base.diagnostics import Location
from sutra.base.signature import Shape
from sutra.base.source import SourceFile
from sutra.dialects import failures, program
from sutra.dialects.links import operands_of

_EXCERPT = 1000
"""The longest source line that a failure quotes."""


@dataclass(frozen=True)
class Emitted:
    code: str
    fingerprint: str
    stored: list[Global]
    """What the code expects to find in its codebook."""


def emit_torch(module: ModuleOp, *, source: SourceFile | None = None) -> str:
    """The code of a lowered module. With `source`, its comments quote the program."""
    info = ModuleInfo(module, source)
    return emit_program(info, info.options.embedding if info.options.embedding in ("random", "none") else "model").code


def emit_program(info: ModuleInfo, substrate_kind: str) -> Emitted:
    called, depths = info.called_from(info.signatures), info.call_depths()
    inner = {*called, *(symbol for symbol in info.signatures if failures.can_fail(info.functions[symbol]))}
    inner.update(symbol for symbol in info.signatures if depths[symbol] > SAFE_DEPTH)
    entry = program.get_entry(info.module)
    methods: list[list[str]] = []
    for symbol in info.signatures:
        lines, params = public_method(info, symbol, symbol in inner, depths[symbol])
        if symbol == entry:
            header = wrapped(f"def forward({', '.join(['self', *params])}):", 1)
            methods.insert(0, header + wrapped(f"return self.{info.methods[entry]}({', '.join(params)})", 2))
        methods.append(lines)
    methods += [inner_method(info, symbol) for symbol in info.functions if symbol in inner]

    read = {info.global_read_by(op) for symbol in {*info.signatures, *called} for op in info.ops[symbol]}
    stored = list(dict.fromkeys(known for known in info.globals.values() if known.trainable or known in read))
    # The code alone does not tell programs apart: they may differ only in their constants.
    identity = [methods, info.options, program.get_strings(info.module), _describe_initialiser(info)]
    fingerprint = hashlib.sha256(ascii(identity).encode()).hexdigest()[:16]
    members = [_interface(info, entry), _constructor(info, stored, fingerprint), *methods, *_mover(info, stored)]
    blocks = [class_text("Program(torch.nn.Module)", members)]
    if any(failures.can_fail(info.functions[symbol]) for symbol in info.signatures):
        blocks.insert(0, _failure_table(info))

    script: list[str] = []
    kinds = {"kind": {substrate_kind}}
    if signature := info.signatures.get(entry):
        writer = "write_vectors" if "vector" in _kinds([signature.result]) else "write_result"
        steps = ["write_text" if signature.result in ("text", "bytes") else writer]
        if signature.params:
            steps.append("read_arguments")
        script = [f'if __name__ == "__main__":\n{INDENT}run_script(Program, {", ".join(steps)})']
        kinds.update(param=set(_kinds(s for _, s in signature.params)), result=set(_kinds([signature.result])))
    return Emitted(file_text(blocks, script, kinds), fingerprint, stored)


def class_text(name: str, members: Iterable[list[str]]) -> str:
    return f"class {name}:\n" + "\n\n".join("\n".join(lines) for lines in members)


def file_text(blocks: Sequence[str], script: Sequence[str] = (), kinds: Kinds | None = None) -> str:
    """A file of `blocks`, the helpers that they use, and `script`."""
    imports, helpers = helpers_for("\n".join([*blocks, *script]), kinds or {})
    top = "\n".join(["", "from __future__ import annotations", "", *imports])
    return sealed("\n\n\n".join([top, *blocks, *helpers, *script]) + "\n")


def failure_rows(info: ModuleInfo) -> list[tuple[str, tuple[str, int, int, str] | None]]:
    """For status 1, 2, ...: the message, and the file, line, column and source line."""

    def place(location: Location | None) -> tuple[str, int, int, str] | None:
        if location is None:
            return None
        text = info.source.with_line(location).text if info.source else None
        return location.file, location.line, location.column, text if text and len(text) <= _EXCERPT else ""

    return [(message, place(at)) for message, at in failures.get_failures(info.module)]


def _failure_table(info: ModuleInfo) -> str:
    rows = [wrapped(f"{data(row)},", 1) for row in failure_rows(info)]
    lines = ["# For status 1, 2, ...: the message, and the file, line, column and source line.", "FAILURES = ["]
    return "\n".join([*lines, *(line for row in rows for line in row), "]"])


def _describe_initialiser(info: ModuleInfo) -> list[object]:
    """All that decides the constants. Printing the IR would be slower, and would depend on names."""
    if program.INITIALISER not in info.functions:
        return []
    described: list[object] = []
    numbers: dict[object, int] = {}
    for symbol in (program.INITIALISER, *info.called_from([program.INITIALISER])):
        for op in info.ops[symbol]:
            values = [numbers.setdefault(value, len(numbers)) for value in (*operands_of(op), *op.results)]
            described.append((op.name, values, list(op.properties.values())))
    return described


def _kinds(shapes: Iterable[Shape]) -> Iterator[str]:
    """The cases of the boundary's helpers that values of `shapes` go through."""
    for shape in shapes:
        yield shape if isinstance(shape, str) else f"[{shape[0]}]"
        if shape == "int":
            yield "[int]"
        if shape == "bytes":
            yield "text"
        yield from _kinds([shape[-1]] if is_list(shape) else (part for _, part in parts(shape) or ()))


def _interface(info: ModuleInfo, entry: str) -> list[str]:
    name = info.signatures[entry].name if entry in info.signatures else None
    lines = wrapped(f"_file = {data(info.file)}", 1) + wrapped(f"_entry = {data(name)}", 1)
    lines.append(f"{INDENT}_signatures = {{  # name in the source: method, parameters, result")
    for symbol, signature in info.signatures.items():
        row = (info.methods[symbol], list(signature.params), signature.result)
        lines += wrapped(f"{data(signature.name)}: {data(row)},", 2)
    return [*lines, f"{INDENT}}}"]


def _constructor(info: ModuleInfo, stored: Sequence[Global], fingerprint: str) -> list[str]:
    statements = [
        f'self.{known.name} = torch.nn.Parameter(stored["weights"][{data(known.name)}])'
        for known in stored
        if known.trainable is not None
    ]
    if info.globals[STRINGS] in stored:
        statements.append('self.register_buffer("_vectors", stored["vectors"], persistent=False)')
    attach = f"attach(self, stored, __file__, {data(fingerprint)})"
    statements = ["super().__init__()", f"stored = {attach}" if statements else attach, *statements]
    return [f"{INDENT}def __init__(self, stored=None):", *(line for text in statements for line in wrapped(text, 2))]


def _mover(info: ModuleInfo, stored: Sequence[Global]) -> list[list[str]]:
    """The override through which `.to(dtype)` leaves numbers in float64, and refuses to round ints and texts."""
    numbers = [f"self.{known.attributes[-1]}" for known in stored if unwrapped(known.type)[1].element == "f64"]
    statements = ["keep_exact(fn(self._like).dtype)"] if program.needs_float32(info.module) else []
    if not numbers and not statements:
        return []
    move = f"sparing({listed(numbers)}, fn)" if numbers else "fn"
    statements.append(f"return super()._apply({move}, recurse)")
    return [
        [f"{INDENT}def _apply(self, fn, recurse=True):", *(line for text in statements for line in wrapped(text, 2))]
    ]
