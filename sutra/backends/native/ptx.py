"""From kernels to PTX, which CUDA's driver compiles for the card. It takes no toolkit."""

from __future__ import annotations

import functools
import re

from llvmlite import binding
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.ir import Operation

from sutra.backends.native.kernel import kernel_module
from sutra.backends.native.loading import source_of
from sutra.backends.signatures import require_vsa
from sutra.base.diagnostics import CompileError, Location
from sutra.dialects import kernel, program, vsa
from sutra.dialects.support import location_of
from sutra.passes import pipeline
from sutra.passes.outline_kernels.splitting import split_kernels
from sutra.passes.support.rewriting import walk

_TRIPLE, _OLDEST_CARD = "nvptx64-nvidia-cuda", "sm_75"
_MOST_STACKS = 16
_SCALARS = (vsa.INT, vsa.NUMBER, vsa.TRUTH, vsa.BOOL)
_EXACT = ("neg", "abs", "sign", "floor", "ceil", "trunc", "round", "single", "sqrt")
"""The others are in the toolkit's library, and not in the driver."""
_ENTRY = """
declare i64 @rows(ptr, ptr, i64, i64)

define ptx_kernel void @{name}(ptr %columns, ptr %statuses, i64 %start, i64 %stop, i64 %ticks) {{
  %stacks = alloca [{stacks} x %Stack]
  call void @sutra.thread(ptr @rows, ptr %stacks, i64 {stacks}, ptr %columns, ptr %statuses, i64 %start, i64 %stop,
                          i64 %ticks)
  ret void
}}
"""


def _obstacle(op: Operation) -> str | None:
    if isinstance(op, FuncOp):
        types = (*op.function_type.inputs, *op.function_type.outputs)
        return "a list or a text" if any(type_ not in _SCALARS for type_ in types) else None
    if isinstance(op, vsa.MathOp) and op.function.data not in _EXACT:
        return f"'{op.function.data}'"
    if isinstance(op, vsa.PowOp | vsa.Atan2Op | vsa.RemOp | vsa.ModOp) and op.results[0].type != vsa.INT:
        return f"'{op.name.removeprefix('vsa.')}' of floats"
    for type_ in (value.type for value in (*op.operands, *op.results) if value.type not in _SCALARS):
        is_stack = isinstance(type_, vsa.StackType)
        item = type_.element if isinstance(type_, vsa.StackType) else vsa.element_of(type_)
        if item not in _SCALARS or not (is_stack or isinstance(op, vsa.ConstantOp | vsa.GetOp | vsa.LengthOp)):
            return "a list or a text"
    return None


def obstacle(module: ModuleOp) -> tuple[str, Operation] | None:
    """What keeps a kernel on the CPU, if anything does. `module` has the kernel last, after its callees."""
    if _stacks(module) > _MOST_STACKS:
        return f"a recursion that saves more than {_MOST_STACKS} values", list(module.ops)[-1]
    return next(((what, op) for op in walk(module) if (what := _obstacle(op))), None)


def _stacks(module: ModuleOp) -> int:
    return sum(isinstance(op, vsa.NewStackOp) for op in walk(module))


def entry_name(module: ModuleOp) -> str:
    function = list(program.functions(module).values())[-1]
    return "sutra_" + re.sub(r"\W", "_", function.sym_name.data, flags=re.ASCII)


def _parse(text: str) -> binding.ModuleRef:
    """The layout comes first, since the parser takes the alignment of each load from it."""
    target = f'target triple = "{_TRIPLE}"\ntarget datalayout = "{_machine().target_data}"\n'
    return binding.parse_assembly(target + re.sub(r"(?m)^target .*", "", text))


def link(module: ModuleOp) -> binding.ModuleRef:
    """The LLVM IR of a kernel with no `obstacle`. Its entry takes (columns, statuses, start, stop, ticks)."""
    from xdsl.backend.llvm.convert import convert_module

    from sutra.passes.vsa_to_llvm import to_llvm

    linked, name = _parse(str(convert_module(to_llvm(module), fallback_target_triple=None))), entry_name(module)
    next(each for each in linked.functions if each.name.startswith(kernel.rows_symbol(""))).name = "rows"
    shared, entry = source_of("shared.ll"), _ENTRY.format(name=name, stacks=_stacks(module))
    linked.link_in(_parse(shared + source_of("device.ll") + entry))
    linked.link_in(_parse(shared + source_of("inline.ll")))
    for function in linked.functions:
        if not function.is_declaration and function.name != name:
            function.linkage = "internal"
            function.add_function_attribute("alwaysinline")  # So that the call's state is in registers.
    return linked


@functools.cache
def _machine() -> binding.TargetMachine:
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    return binding.Target.from_triple(_TRIPLE).create_target_machine(_OLDEST_CARD, opt=3)


def to_ptx(*kernels: ModuleOp) -> str:
    linked, *others = map(link, kernels)
    for other in others:
        linked.link_in(other)
    linked.verify()
    options = binding.create_pipeline_tuning_options(speed_level=2)
    options.loop_unrolling = options.loop_vectorization = False
    builder = binding.create_pass_builder(_machine(), options)
    builder.getModulePassManager().run(linked, builder)
    return str(_machine().emit_assembly(linked))


def emit_ptx(module: ModuleOp) -> str:
    """The kernels of a module in `vsa` that can run on a GPU. A comment names each of the others."""
    place = next(map(location_of, module.ops), None)
    require_vsa(module, "--emit=ptx")
    pipeline.outline(module)
    kernels = [kernel_module(functions) for functions in split_kernels(module).values()]
    found = {each: obstacle(each) for each in kernels}
    kept = [each for each, why in found.items() if why is None]
    if not kernels:
        raise CompileError(
            "nothing here becomes a kernel: all of it computes on vectors", place and Location(place.file)
        )
    if not kept and (first := found[kernels[0]]):
        raise CompileError(f"no kernel here can run on a GPU, since {first[0]} stays on the CPU", location_of(first[1]))
    notes = (f"// {entry_name(each)} stays on the CPU, for {why[0]}\n" for each, why in found.items() if why)
    return "".join(notes) + to_ptx(*kept)
