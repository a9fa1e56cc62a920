"""From a core program to a module of `vsa`."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, StringAttr, SymbolRefAttr
from xdsl.transforms.dead_code_elimination import is_trivially_dead

from sutra.base.diagnostics import CompileError, Diagnostics, Location, NoSuchFunction, did_you_mean, quantity
from sutra.base.options import Options
from sutra.base.signature import Shape
from sutra.base.source import SourceFile
from sutra.dialects import program as attributes
from sutra.dialects.links import free, ops_in
from sutra.frontends.core.elaborate import objects
from sutra.frontends.core.elaborate.compilation import Compilation, Reference
from sutra.frontends.core.elaborate.exports import export
from sutra.frontends.core.elaborate.program import Program
from sutra.frontends.core.elaborate.specialise import Specialiser, symbol_for
from sutra.frontends.core.elaborate.top_level import TopLevel
from sutra.frontends.core.model import shapes, tree
from sutra.frontends.core.model.scopes import uses
from sutra.frontends.core.model.types import Type


class NeedsArguments(CompileError):
    """The entry has parameters that take their types from the arguments. `params` has None for those."""

    params: Sequence[tuple[str, Shape | None]] = ()
    options: Options = Options()
    """The options with the file's own settings applied."""


def elaborate(
    program: Program,
    source: SourceFile,
    options: Options,
    diagnostics: Diagnostics,
    entry: str | None = None,
    entry_shapes: Sequence[Shape | None] | None = None,
    entry_only: bool = False,
    reference: Reference | None = None,
) -> ModuleOp:
    pools = objects.Pools()
    while True:
        compilation = Compilation(program, source, options, diagnostics)
        compilation.pools, compilation.reference = pools, reference
        with contextlib.suppress(objects.Restart):
            return _elaborate(compilation, entry, entry_shapes, entry_only)


def _elaborate(
    compilation: Compilation, entry: str | None, entry_shapes: Sequence[Shape | None] | None, entry_only: bool
) -> ModuleOp:
    program, options, diagnostics, language = (
        compilation.program,
        compilation.options,
        compilation.diagnostics,
        compilation.program.language,
    )
    compilation.specialiser, compilation.top_level = Specialiser(compilation), TopLevel(compilation)
    if language.whole_file:
        _check_names(compilation)
    diagnostics.raise_errors()

    wanted: dict[str, Sequence[Type]] = {}
    if language.whole_file or not entry_only:
        exported = program.functions if program.exports is None else program.exports
        for name in exported:
            types = [param.type for param in program.functions[name].params if param.type is not None]
            if len(types) == len(program.functions[name].params):
                wanted[name] = types
    named, entry = entry is not None, _find_entry(compilation, entry)
    if entry is not None:
        try:
            wanted[entry] = _entry_types(program, entry, entry_shapes)
        except NeedsArguments as needs:
            needs.options = options
            if named:
                raise

    compilation.top_level.run(wanted)
    public: dict[str, func.FuncOp] = {}
    refused: dict[str, CompileError] = {}
    for name, types_ in wanted.items():
        symbol = symbol_for(name)
        while symbol in public or (symbol != name and symbol in program.functions):
            symbol += "_"
        for reading in (types_, *language.other_readings(types_)):
            compilation.operations = 0
            try:
                op = export(compilation, name, symbol, reading)
            except CompileError as error:
                if language.whole_file and compilation.operations > compilation.allowance:
                    raise  # every caller would take as long to be refused
                refused.setdefault(name, error)
                continue
            refused.pop(name, None)
            if name == entry or not entry_only:
                public[symbol] = op
            break
    # A function that works as the program calls it, but not on what the host would pass, is only left out.
    working = compilation.specialiser.elaborated()
    for name, refusal in refused.items():
        if name == entry or (language.whole_file and program.functions[name] not in working):
            diagnostics.add(refusal)
    diagnostics.raise_errors()

    module = _assemble(compilation, public)
    attributes.set_options(module, options)
    attributes.set_strings(module, compilation.strings)
    for symbol, op in public.items():
        if (signature := attributes.get_signature(op)) and signature.name == entry:
            attributes.set_entry(module, symbol)
    language.finish(module)
    return module


def _check_names(compilation: Compilation) -> None:
    """Report every unknown name and invalid node, reached or not."""
    program = compilation.program
    everywhere, variables = {*program.functions, *program.constants}, set(compilation.variables)
    for node in (tree.Block(program.body), *program.functions.values(), *program.constants.values()):
        used = uses(node)
        for error in used.invalid:
            compilation.diagnostics.error(error.message, error.location)
        in_function = not isinstance(node, tree.Block)
        for name, location in used.free.items():
            if name in everywhere or name in program.library or (in_function and name in variables):
                continue
            if name in variables:
                compilation.diagnostics.error(f"'{name}' is used before its declaration", location)
            else:
                known = [*used.declared, *everywhere, *compilation.variables, *program.library]
                compilation.diagnostics.error(f"unknown name '{name}'{did_you_mean(name, known)}", location)


def _find_entry(compilation: Compilation, entry: str | None) -> str | None:
    """A function by its full name, or by the last part of it where that is unique."""
    functions, name = compilation.program.functions, entry or "main"
    if name in functions:
        return name
    matches = [full for full in functions if full.endswith((f".{name}", f"::{name}"))]
    if len(matches) > 1:
        raise CompileError(f"'{name}' could be any of {', '.join(matches)}", Location(compilation.source.name))
    if not matches and entry is not None:
        raise NoSuchFunction(
            f"there is no function '{name}'{did_you_mean(name, functions)}", Location(compilation.source.name)
        )
    return matches[0] if matches else None


def _entry_types(program: Program, entry: str, given: Sequence[Shape | None] | None) -> list[Type]:
    function, language = program.functions[entry], program.language
    if given is not None and len(given) != len(function.params):
        count = len(function.params)
        message = f"'{entry}' takes {quantity(count, 'argument')}, but got {len(given)}"
        raise CompileError(message, function.location)
    types = []
    for param, shape in zip(function.params, given or [None] * len(function.params), strict=True):
        if shape is not None and (param.type is None or language.advisory_types):
            types.append(shapes.type_of(shape, language))
        elif param.type is not None:
            types.append(param.type)
        else:
            error = NeedsArguments(f"the type of '{param.name}' comes from a call of '{entry}'", function.location)
            error.params = [(p.name, shapes.shape_of(p.type, language) if p.type else None) for p in function.params]
            raise error
    return types


def _assemble(compilation: Compilation, public: dict[str, func.FuncOp]) -> ModuleOp:
    """The public functions and all that they call, callees first."""
    private, initialiser = compilation.specialiser.functions(), compilation.top_level.initialiser()
    renamed: dict[str, str] = {}
    for symbol, wrapper in public.items():
        _remove_unused_ops(wrapper)
        if (inner := _only_call(wrapper)) is not None and inner not in renamed:
            # The wrapper adds nothing, so the specialisation itself becomes public.
            renamed[inner], public[symbol] = symbol, private[inner]
            private[inner].sym_name, private[inner].sym_visibility = StringAttr(symbol), None
            private[inner].attributes = wrapper.attributes

    ordered: list[func.FuncOp] = []
    seen: set[func.FuncOp] = set()

    def add(function: func.FuncOp) -> None:
        if function in seen:
            return
        seen.add(function)
        _remove_unused_ops(function)
        for op in ops_in(function):
            if type(op) is func.CallOp:
                callee = op.callee.root_reference.data
                op.callee = SymbolRefAttr(renamed.get(callee, callee))
                add(private[callee])
        if function is not initialiser or len(function.body.block.ops) > 1:
            ordered.append(function)

    for function in (initialiser, *public.values()):
        add(function)
    return ModuleOp(ordered)


def _only_call(wrapper: func.FuncOp) -> str | None:
    block = wrapper.body.block
    call, end = block.first_op, block.last_op
    if not isinstance(call, func.CallOp) or end is None or call.next_op is not end:
        return None
    forwards = tuple(call.arguments) == block.args and tuple(end.operands) == call.results
    return call.callee.root_reference.data if forwards else None


def _remove_unused_ops(function: func.FuncOp) -> None:
    for op in reversed(ops_in(function)):
        if op.results and op.results[0].first_use is None and not op.regions and is_trivially_dead(op):
            free(op)
