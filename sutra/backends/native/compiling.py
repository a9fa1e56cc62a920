"""From kernels to LLVM IR, and from that to an object file. Only a miss in the cache imports this."""

from __future__ import annotations

from llvmlite import binding
from xdsl.dialects.builtin import ModuleOp

from sutra.backends.native.loading import source_of, target_machine
from sutra.backends.signatures import require_vsa
from sutra.base.diagnostics import CompileError, Location
from sutra.dialects import kernel, new_context
from sutra.dialects.support import location_of
from sutra.passes.pipeline import LowerKernelsPass


def _parse(text: str) -> binding.ModuleRef:
    module, machine = binding.parse_assembly(text), target_machine()
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    return module


def _library(name: str) -> binding.ModuleRef:
    return _parse(source_of("shared.ll") + source_of(name))


def link(module: ModuleOp) -> binding.ModuleRef:
    """A module of the `llvm` dialect, with the fast paths that it calls. Only the host's ways in stay visible."""
    from xdsl.backend.llvm.convert import convert_module

    from sutra.passes.vsa_to_llvm.function import symbol_of

    linked = _parse(str(convert_module(module, fallback_target_triple=None)))
    linked.link_in(_library("inline.ll"))
    for function in linked.functions:
        is_entry = function.name == kernel.PREPARE or function.name.startswith(kernel.rows_symbol(""))
        if not function.is_declaration and not is_entry:
            function.linkage = "internal"
        if function.name.startswith(symbol_of("")):  # `inline` has chosen already, and large functions optimise slowly.
            function.add_function_attribute("noinline")
        if function.name == "sutra.fail":  # Linking keeps the attributes of the first declaration.
            function.add_function_attribute("cold")
    linked.verify()
    return linked


def runtime() -> binding.ModuleRef:
    return _library("runtime.ll")


def emit_llvm(module: ModuleOp) -> str:
    """The kernels of a module in `vsa` or `llvm`, as LLVM IR. With the runtime, it needs only the C library."""
    if not any(op.dialect_name() == "llvm" for op in module.ops):
        place = next(map(location_of, module.ops), None)
        require_vsa(module, "--emit=llvm")
        LowerKernelsPass().apply(new_context(), module)
        if len(module.ops) == 1:  # `prepare` alone
            message = (
                "nothing here becomes machine code: no function and no loop computes on scalars, text or lists alone"
            )
            raise CompileError(message, place and Location(place.file))
    linked = link(module)
    linked.link_in(_library("runtime.ll"))
    return str(linked)


def to_object(module: binding.ModuleRef, level: int) -> bytes:
    """Optimised at `level`, from 0 to 3."""
    machine = target_machine(level)
    options = binding.create_pipeline_tuning_options(speed_level=level)
    options.loop_unrolling = options.loop_vectorization = False  # Each tick counts fuel, so these only take time.
    builder = binding.create_pass_builder(machine, options)
    if level:
        passes = builder.getModulePassManager()
    else:  # With its structs taken apart, the code goes through LLVM's quick instruction selector.
        passes = binding.create_new_module_pass_manager()
        passes.add_always_inliner_pass()
        passes.add_sroa_pass()
    passes.run(module, builder)
    return bytes(machine.emit_object(module))
