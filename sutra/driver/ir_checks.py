"""What passes and back ends take on trust, since frontends get it right: checked on IR that was read from text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from xdsl.dialects.builtin import DictionaryAttr, ModuleOp, UnregisteredOp
from xdsl.dialects.func import FuncOp, ReturnOp
from xdsl.ir import Attribute, Operation

from sutra.backends.signatures import shape_of
from sutra.base import host_types as host
from sutra.base.diagnostics import CompileError, printable
from sutra.base.signature import Shape
from sutra.dialects import PLUGIN_DIALECTS, failures, program
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of


def check_functions(module: ModuleOp) -> None:
    """A function ends with its return, and holds no function or module. `module` has been verified."""
    for function in program.functions(module).values():
        if function.is_declaration and function.sym_name.data == program.INITIALISER:
            raise CompileError(f"expected '{program.INITIALISER}' to have a body", location_of(function))
        for op in ops_in(function):
            if isinstance(op, FuncOp | ModuleOp):
                raise CompileError(f"'{op.name}' cannot stand inside a function", location_of(op))
        for block in function.body.blocks:
            if (end := block.last_op) is not None and not isinstance(end, ReturnOp | UnregisteredOp):
                raise CompileError(f"expected a function to end with 'func.return', got '{end.name}'", location_of(end))


def require_program(module: ModuleOp) -> None:
    """A pass can be tried on a fragment, but a back end needs functions alone, each with a body."""
    for op in module.ops:
        if not isinstance(op, FuncOp):
            raise CompileError(f"'{op.name}' stands outside any function", location_of(op))
        if len(op.body.blocks) != 1:
            problem = "has no body, so it cannot run" if op.is_declaration else "must have one block"
            raise CompileError(f"the function '{printable(op.sym_name.data)}' {problem}", location_of(op))


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _list_of(is_item: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(is_item, value))


def _is_shape(value: Any) -> bool:
    match value:
        case str():
            return value in list(host.Simple)
        case ["int", str(), int(low), int(high)]:
            return low <= high
        case ["tensor", int(rank)]:
            return rank >= 0
        case ["tuple", *items]:
            return all(map(_is_shape, items))
        case ["record", str(), *fields]:
            return all(map(_is_named_shape, fields))
        case ["variant", *cases]:
            return all(map(_is_case, cases))
        case ["list", item] | ["array", int(), item] | ["dict", ["tuple", _, _] as item]:
            return _is_shape(item)
    return False


def _is_named_shape(value: Any) -> bool:
    match value:
        case [str(), shape]:
            return _is_shape(shape)
    return False


def _is_case(value: Any) -> bool:
    match value:
        case [str(), int(), *payload]:
            return all(map(_is_shape, payload))
    return False


_EXPECTED: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "sutra.strings": ("an array of strings", _list_of(_is_text)),
    "sutra.classes": ("an array of strings", _list_of(_is_text)),
    "sutra.fixed": ("an array of strings", _list_of(_is_text)),
    "sutra.labels": ("an array of arrays of strings", _list_of(_list_of(_is_text))),
    "sutra.entry": ("a string", _is_text),
    "sutra.name": ("a string", _is_text),
    "sutra.params": ('an array of names and shapes, such as [["n", "int"]]', _list_of(_is_named_shape)),
    "sutra.result": ('a shape, such as "int" or ["list", "text"]', _is_shape),
}


def check_attributes(module: ModuleOp) -> None:
    """`module` has been verified."""
    names: set[str] = set()
    for op in (module, *program.functions(module).values()):
        try:
            _check_forms(op)
            if isinstance(op, FuncOp):
                _check_signature(op, names)
            else:
                if not isinstance(program.get_options(module).embedding, str | None):
                    raise CompileError("expected the option 'embedding' to be a string")
                failures.get_failures(module)
        except CompileError as error:
            raise error.located(location_of(op)) from None


def _check_forms(op: Operation) -> None:
    for name, attribute in op.attributes.items():
        if name == "sutra.options" and not isinstance(attribute, DictionaryAttr):
            raise CompileError(f"expected '{name}' to be a dictionary, such as {{seed = 1}}")
        if name in _EXPECTED:
            expected, holds = _EXPECTED[name]
            if not holds(program.unpack(attribute)):
                raise CompileError(f"expected '{name}' to be {expected}")


def _check_signature(function: FuncOp, names: set[str]) -> None:
    """`names` are those of the public functions above it."""
    signature = program.get_signature(function)
    if program.is_public(function):
        name = signature.name if signature else function.sym_name.data
        if name in names:
            raise CompileError(f"another public function is named '{printable(name)}'")
        names.add(name)
    if signature is not None:
        inputs, outputs = function.function_type.inputs.data, function.function_type.outputs.data
        _check_fit("sutra.params", [shape for _, shape in signature.params], inputs, function)
        _check_fit(
            "sutra.result", [signature.result], outputs[:-1] if failures.can_fail(function) else outputs, function
        )


def _check_fit(attribute: str, shapes: Sequence[Shape], types: Sequence[Attribute], function: FuncOp) -> None:
    if {type_.name.partition(".")[0] for type_ in types}.intersection(PLUGIN_DIALECTS.names()):
        return  # Its lowering will replace the type.
    actual = [leaf for type_ in types for leaf in _leaves(host.parse(shape_of(type_, function)))]
    declared = [leaf for shape in shapes for leaf in _leaves(host.parse(shape))]
    if declared != actual:
        raise CompileError(
            f"'{attribute}' describes ({', '.join(declared)}), but the function has ({', '.join(actual)})"
        )


_CARRIED_AS = {
    host.Simple.CHAR: ["int"],
    host.Simple.TEXT: ["list of int"],
    host.Simple.BYTES: ["list of int"],
    host.Simple.TRUTH: ["number"],
    host.Simple.COMPLEX: ["number", "number"],
    host.Simple.VECTOR: ["tensor of rank 1"],
    host.Simple.UNIT: [],
}


def _leaves(type_: host.HostType) -> list[str]:
    """The flat values of a shape, told apart only as far as every stage does."""
    match type_:
        case host.Simple():
            return _CARRIED_AS.get(type_, [type_.value])
        case host.RangedInt():
            return ["int"]
        case host.Tensor(rank):
            return [f"tensor of rank {rank}"]
        case host.Tuple(items) | host.Record(items=items):
            return [leaf for item in items for leaf in _leaves(item)]
        case host.Variant(cases):
            return ["int", *(leaf for case in cases for leaf in _leaves(case.payload))]
        case host.List(item) | host.Dict(item):
            return [f"list of {leaf}" for leaf in _leaves(item) or ["int"]]
