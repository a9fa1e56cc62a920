"""A function as methods: the inner one on flat values, and the public one that reads arguments and checks results."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Operation, SSAValue

from sutra.backends.torch.printer.body import Body, Method
from sutra.backends.torch.printer.module_info import ModuleInfo, unwrapped
from sutra.backends.torch.printer.ops import rank_argument, rank_of
from sutra.backends.torch.printer.text import Expr, bare, call, data, listed, tupled, wrapped
from sutra.base import layout
from sutra.base.diagnostics import CompileError
from sutra.base.signature import Shape
from sutra.dialects import failures
from sutra.dialects import tensor_op as t
from sutra.dialects.links import operands_of, ops_of
from sutra.dialects.support import location_of

SAFE_DEPTH = 200
"""A function that stacks up more Python frames than this asks for them."""
_UNBATCHING = {t.SizeOp, t.IotaOp, t.NewStackOp, CallOp}
"""Their results may lack the batch axes of their operands."""
_CONVERTERS = {"bool": "as_bool", "i64": "as_int", "f64": "as_number", "real": "as_tensor"}


def parts(shape: Shape) -> list[tuple[Any, Shape]] | None:
    """The keys and shapes of the parts of a tuple or a dict, as methods take them; None for one flat value."""
    match shape:
        case "unit":
            return []
        case "complex":
            return [(0, "number"), (1, "number")]
        case ["tuple", *shapes]:
            return list(enumerate(shapes))
        case ["record", _, *fields]:
            return [(name, field) for name, field in fields]
        case ["variant", *cases]:
            payloads = [case[2] if len(case) == 3 else ["tuple", *case[2:]] for case in cases]
            return list(enumerate(["int", *payloads]))
    return None


def is_list(shape: Shape) -> bool:
    return shape[0] in ("list", "array", "dict")


def _leaves(shape: Shape, path: Expr, name: str) -> Iterator[tuple[Expr, str, Shape]]:
    """For each flat value of an argument: where it is, a name for it, and its shape without the lists around it."""
    if is_list(shape):
        yield from list(_leaves(shape[-1], path, name)) or [(path, name, "int")]
    elif (inside := parts(shape)) is None:
        yield path, name, shape
    else:
        for key, part in inside:
            yield from _leaves(part, path.index(data(key)), f"{name}_{key}")


def _count(shape: Shape) -> int:
    return sum(1 for _ in _leaves(shape, Expr(""), ""))


def _assemble(shape: Shape, take: Callable[[], Expr], in_list: bool = False) -> str:
    """The expression for a result, from its flat values in order."""
    if is_list(shape):
        plain = shape[0] == "array" and not in_list

        def items() -> Expr:
            return call("widen", take(), shape[1]).dot("items") if plain else take()

        return _assemble(shape[-1], items, not plain) if _count(shape[-1]) else items().text
    if (inside := parts(shape)) is None:
        return take().text
    built = [_assemble(part, take, in_list) for _, part in inside]
    if shape[0] == "record":
        return "{" + ", ".join(f"{data(key)}: {text}" for (key, _), text in zip(inside, built, strict=True)) + "}"
    return "None" if shape == "unit" else tupled(built)


def _convert(value: Expr, shape: Shape, type_: Attribute) -> Expr:
    depth, item = unwrapped(type_)
    converter = "as_vector" if shape == "vector" else _CONVERTERS[item.element]
    if depth:
        return call("as_list", "self", value, depth, item.rank, converter)
    if converter == "as_tensor":
        return call(converter, "self", value, item.rank)
    return call(converter, "self", value)


def _only_semantic_block(vector: SSAValue) -> SSAValue | None:
    """The slice that is a vector's one use, if that is its semantic block. An embedding then needs no padding."""
    op = vector.get_user_of_unique_use()
    if isinstance(op, t.SliceOp) and (op.axis.data, op.start.data, op.stop.data) == (-1, 0, -layout.SYNTHETIC):
        return op.result
    return None


def _only_joined(vectors: set[SSAValue]) -> set[SSAValue]:
    """Those of `vectors` whose one use is a joint product that has no other parts."""
    users = {vector.get_user_of_unique_use() for vector in vectors}
    joined = [op.parts for op in users if isinstance(op, t.JointLinearOp) and vectors.issuperset(op.parts)]
    return {part for parts in joined if all(part.has_one_use() for part in parts) for part in parts}


def _follows_batch(function: FuncOp) -> list[bool]:
    """For each result, whether it is sure to have the batch axes of all the arguments."""
    sources: dict[SSAValue, int] = {arg: 1 << arg.index for arg in function.args}
    *body, last = ops_of(function.body.block)
    for op in body:
        mask = 0
        for operand in () if type(op) in _UNBATCHING else operands_of(op):
            mask |= sources[operand]
        for result in op.results:
            sources[result] = mask
    return [sources[value] == (1 << len(function.args)) - 1 for value in last.operands]


def _finish(header: str, method: Method) -> list[str]:
    return [*wrapped(header, 1), *method.lines]


def inner_method(info: ModuleInfo, symbol: str, sources: list[Operation] | None = None) -> list[str]:
    """The function as it stands in the IR. If it can fail, its last result is the status."""
    function = info.functions[symbol]
    body = Body(Method(info, function, sources))
    params = [body.name(arg, "x") for arg in function.args]
    body.add(f"return {bare(body.write(function.body.block))}")
    return _finish(f"def {info.inner[symbol]}({', '.join(['self', *params])}):", body.method)


def public_method(info: ModuleInfo, symbol: str, has_inner: bool, depth: int) -> tuple[list[str], list[str]]:
    """The method that users call, and the names of its parameters."""
    function, signature = info.functions[symbol], info.signatures[symbol]
    body = Body(Method(info, function))
    params = [body.names.fresh(name) for name, _ in signature.params]
    leaves = [
        leaf for name, p in zip(params, signature.params, strict=True) for leaf in _leaves(p[1], Expr(name), name)
    ]
    returned = function.body.block.last_op.operands if function.body.block.last_op else ()
    fails = failures.can_fail(function)
    values = returned[:-1] if fails else returned
    if len(leaves) != len(function.args) or _count(signature.result) != len(values):
        raise CompileError("the function's signature does not match its type", location_of(function))
    for name, (_, shape) in zip(params, signature.params, strict=True):
        if shape == "complex":
            body.add(f"{name} = as_complex({name})")
    follows = _follows_batch(function)
    vectors = [arg for arg, leaf in zip(function.args, leaves, strict=True) if leaf[2] == "vector" and not has_inner]
    blocks = {arg: block for arg in vectors if (block := _only_semantic_block(arg))}
    if all(follows):  # Otherwise the arguments' shapes are needed too.
        body.unread = _only_joined(set(blocks.values()))
    for arg, (path, name, shape) in zip(function.args, leaves, strict=True):
        if blocks.get(arg) in body.unread:
            body.values[blocks[arg]] = path
            continue
        body.values[arg] = Expr(name if path.text == name else body.names.fresh(name))
        converted = _convert(path, shape, arg.type)
        if arg in blocks:
            converted, body.values[blocks[arg]] = call("as_vector", "self", path, "synthetic=False"), body.values[arg]
        body.add(f"{body.values[arg]} = {converted}")

    if has_inner:
        hints = [value.name_hint or "result" for value in values]
        if fails:
            hints.append("status")
        results = [Expr(body.names.fresh(hint)) for hint in hints]
        inner, arguments = f"self.{info.inner[symbol]}", [body.values[arg] for arg in function.args]
        invocation = call("deep_call", depth, inner, *arguments) if depth > SAFE_DEPTH else call(inner, *arguments)
        body.add(f"{bare(results)} = {invocation}" if results else invocation.text)
    else:
        results = body.write(function.body.block)
    # A caller may change a result in place, which must not change a constant.
    results = [
        result.dot("clone()") if isinstance(value.owner, t.GlobalOp) and isinstance(value.type, t.DenseType) else result
        for value, result in zip(returned, results, strict=True)
    ]
    results = _spread(body, function, returned, results, follows)
    if fails:
        body.add(f"check({results.pop()}, FAILURES)")
    body.add(f"return {_assemble(signature.result, iter(results).__next__)}")
    return _finish(f"def {info.methods[symbol]}({', '.join(['self', *params])}):", body.method), params


def _spread(
    body: Body, function: FuncOp, values: Sequence[SSAValue], results: list[Expr], follows: list[bool]
) -> list[Expr]:
    """The results, each with the batch axes of the arguments, even if it does not depend on them all."""
    if all(follows):
        return results
    shapes = [
        call("batch_of", body.values[arg], *rank_argument(arg))
        if rank_of(arg.type) or not isinstance(arg.type, t.DenseType)
        else body.values[arg].dot("shape")
        for arg in function.args
    ]
    batch = body.names.fresh("batch")
    body.add(f"{batch} = {shapes[0] if len(shapes) == 1 else call('common', listed(shapes))}")
    return [
        result if whole else call("spread", result, batch, *rank_argument(value))
        for value, result, whole in zip(values, results, follows, strict=True)
    ]
