"""What a module says about the program as a whole, in attributes that every stage keeps.

- The module has the compile options, the entry's name, and every text that the program embeds.
- A public function has its signature for the host. A private one has none.
- The function `INITIALISER` runs once, at build time. It publishes values with a `define` op.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import fields
from functools import lru_cache
from typing import Any

from xdsl.dialects.builtin import (
    ArrayAttr,
    BytesAttr,
    DictionaryAttr,
    FunctionType,
    IntegerAttr,
    ModuleOp,
    StringAttr,
    SymbolRefAttr,
)
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Block, Region, SSAValue

from sutra.base.diagnostics import CompileError
from sutra.base.options import Options
from sutra.base.signature import Signature
from sutra.dialects.links import create, ops_of
from sutra.dialects.literals import to_attribute

INITIALISER = "sutra.init"


def unpack(attribute: Attribute) -> Any:
    """A `sutra.*` attribute as plain data."""
    if isinstance(attribute, StringAttr):
        return attribute.data
    if isinstance(attribute, BytesAttr):  # how xdsl parses a string that is not ASCII
        return attribute.data.decode(errors="replace")
    if isinstance(attribute, IntegerAttr):
        return attribute.value.data
    if isinstance(attribute, ArrayAttr):
        return [unpack(item) for item in attribute.data]
    raise CompileError(f"expected a string, an integer or an array in a 'sutra' attribute, got {attribute}")


@lru_cache(maxsize=1024)
def function_type(inputs: tuple[Attribute, ...], outputs: tuple[Attribute, ...]) -> FunctionType:
    return FunctionType.from_lists(inputs, outputs)


def new_function(symbol: str, body: Block, *, private: bool) -> FuncOp:
    """A function with the type of its body, which ends with its return."""
    assert body.last_op is not None
    type_ = function_type(tuple(body.arg_types), tuple(body.last_op.operand_types))
    properties: dict[str, Attribute] = {"sym_name": StringAttr(symbol), "function_type": type_}
    if private:
        properties["sym_visibility"] = to_attribute("private")
    return FuncOp.create(properties=properties, regions=[Region(body)])


def new_call(symbol: str, operands: Iterable[SSAValue], result_types: Sequence[Attribute]) -> CallOp:
    call = create(CallOp, operands, result_types)
    call.callee = SymbolRefAttr(symbol)
    return call


def functions(module: ModuleOp) -> dict[str, FuncOp]:
    return {op.sym_name.data: op for op in ops_of(module.body.block) if type(op) is FuncOp}


def is_public(function: FuncOp) -> bool:
    private = function.sym_visibility is not None and function.sym_visibility.data == "private"
    return not private and function.sym_name.data != INITIALISER


def get_options(module: ModuleOp) -> Options:
    stored = module.attributes.get("sutra.options")
    values = {k: unpack(v) for k, v in stored.data.items()} if isinstance(stored, DictionaryAttr) else {}
    flags = {field.name for field in fields(Options) if isinstance(field.default, bool)}
    return Options().updated(**{name: bool(v) if name in flags else v for name, v in values.items()})


def set_options(module: ModuleOp, options: Options) -> None:
    """Record the options that differ from their defaults."""
    values = {f.name: getattr(options, f.name) for f in fields(options) if getattr(options, f.name) != f.default}
    module.attributes.pop("sutra.options", None)
    if values:
        module.attributes["sutra.options"] = DictionaryAttr({name: to_attribute(v) for name, v in values.items()})


def fixed_options(module: ModuleOp) -> list[str]:
    """The options whose values a pass has built into the ops, so that other values can no longer apply."""
    stored = module.attributes.get("sutra.fixed")
    return list(unpack(stored)) if stored else []


def fix_option(module: ModuleOp, name: str) -> None:
    if name not in (fixed := fixed_options(module)):
        module.attributes["sutra.fixed"] = to_attribute([*fixed, name])


def get_strings(module: ModuleOp) -> list[str]:
    """The texts that the source embeds, used or not. IR written by hand need not list those in its ops."""
    stored = module.attributes.get("sutra.strings")
    return list(unpack(stored)) if stored else []


def set_strings(module: ModuleOp, strings: Iterable[str]) -> None:
    if distinct := list(dict.fromkeys(strings)):
        module.attributes["sutra.strings"] = to_attribute(distinct)


def get_labels(module: ModuleOp) -> list[list[str]]:
    """The lists of class names that the source read from tables. They name the items of its scores."""
    stored = module.attributes.get("sutra.labels")
    return list(unpack(stored)) if stored else []


def set_labels(module: ModuleOp, labels: list[list[str]]) -> None:
    if labels:
        module.attributes["sutra.labels"] = to_attribute(labels)


def get_classes(module: ModuleOp) -> list[str]:
    """What the scores of a trained program stand for, in order."""
    stored = module.attributes.get("sutra.classes")
    return list(unpack(stored)) if stored else []


def set_classes(module: ModuleOp, classes: list[str]) -> None:
    if classes:
        module.attributes["sutra.classes"] = to_attribute(classes)


def needs_float32(module: ModuleOp) -> bool:
    """Whether ints or texts are kept in vectors, where a narrower type would change them."""
    return "sutra.needs_float32" in module.attributes


def set_needs_float32(module: ModuleOp) -> None:
    module.attributes["sutra.needs_float32"] = to_attribute(1)


def get_entry(module: ModuleOp) -> str:
    """The symbol of the function that `forward` calls. The module need not have it."""
    stored = module.attributes.get("sutra.entry")
    return str(unpack(stored)) if stored else "main"


def set_entry(module: ModuleOp, symbol: str) -> None:
    module.attributes.pop("sutra.entry", None)
    if symbol != "main":
        module.attributes["sutra.entry"] = to_attribute(symbol)


def get_signature(function: FuncOp) -> Signature | None:
    if "sutra.result" not in function.attributes:
        return None
    name = function.attributes.get("sutra.name", function.sym_name)
    params = unpack(function.attributes.get("sutra.params", ArrayAttr([])))
    return Signature(unpack(name), tuple(map(tuple, params)), unpack(function.attributes["sutra.result"]))


def set_signature(function: FuncOp, signature: Signature) -> None:
    if signature.name != function.sym_name.data:
        function.attributes["sutra.name"] = to_attribute(signature.name)
    if signature.params:
        function.attributes["sutra.params"] = to_attribute(signature.params)
    function.attributes["sutra.result"] = to_attribute(signature.result)
