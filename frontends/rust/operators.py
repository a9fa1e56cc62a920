"""Operators and casts. On scalars they are primitives, and on anything else calls of a trait's method."""

from __future__ import annotations

from functools import partial

from sutra.frontends.rust import calls, expressions, numbers, types
from sutra.frontends.rust.annotations import Bound
from sutra.frontends.rust.body import Body, Rule, Typed
from sutra.frontends.rust.types import BOOL, UNIT, Ty, head
from sutra.plugin import aggregates, tree
from sutra.plugin import comparison as structural
from sutra.plugin.grammar import Syntax
from sutra.plugin.operators import COMPARISONS, and_then, or_else

_TRAITS = {"+": "Add", "-": "Sub", "*": "Mul", "/": "Div", "%": "Rem", "<<": "Shl", ">>": "Shr"}
_TRAITS |= {"&": "BitAnd", "|": "BitOr", "^": "BitXor"}
_LITERALS = ("integer_literal", "float_literal")


def _is_scalar(type_: Ty) -> bool:
    return types.is_number(type_) or head(type_) in ("bool", "char")


def _operand(body: Body, node: Syntax) -> Typed:
    typed = body.infer(node)
    if head(body.solver.known(typed.type)) == "!":
        return Typed(body.solver.fresh(), typed.node)
    return typed.peeled()


def _constrain(body: Body, name: str, left: Ty, right: Ty, result: Ty | None) -> None:
    """What the operator of the trait `name` tells of its types. An assigning one has no `result`."""
    solver, trait, is_shift = body.solver, body.crate.lang(name), name.startswith("Sh")

    def settle() -> bool:
        if not head(left):
            return False
        if (
            _is_scalar(left)
            and not head(right)
            and any(not i.module.in_library for i in body.crate.impls_for(left, trait))
        ):
            return False
        if not _is_scalar(left) or (head(right) and not _is_scalar(right)):
            solver.require(Bound(left, trait, [right], {"Output": result} if result else {}))
            return True
        if not is_shift:
            solver.unify(left, right)
        solver.unify(result or left, left)
        return True

    solver.defer(settle)
    if not is_shift and not (head(left) and head(right)):
        solver.guesses.append((left, right))


def _call(body: Body, trait: str, method: str, subject: Ty, others: list[Ty], operands: list[tree.Node]) -> tree.Node:
    owner = body.crate.lang(trait)
    given = {"Self": subject, **dict(zip(owner.generics.names, others, strict=True))}
    return body.instances.call(owner.members[method], given, operands)


def comparison(body: Body, symbol: str, left: Typed, right: Typed) -> Typed:
    body.solver.unify(left.type, right.type)
    predicate, operands = COMPARISONS[symbol], [left.node, right.node]

    def make() -> tree.Node:
        if _is_scalar(left.type):
            return tree.Prim(partial(numbers.compare, predicate), operands)
        if head(left.type) == "String":
            return tree.Prim(lambda context, a, b: structural.compare(context, predicate, a, b), operands)
        return _call(body, "PartialEq" if symbol in ("==", "!=") else "PartialOrd", predicate, left.type, [], operands)

    return Typed(BOOL, body.later(make))


def _binary(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    symbol = body.file.name(node, "operator")
    if symbol in ("&&", "||"):
        a, b = (body.part(node, side, BOOL).node for side in ("left", "right"))
        return Typed(BOOL, and_then(a, b) if symbol == "&&" else or_else(a, b))
    left, right = (_operand(body, body.file.field(node, side)) for side in ("left", "right"))
    if symbol in COMPARISONS:
        return comparison(body, symbol, left, right)
    trait, result, operands = _TRAITS[symbol], body.solver.fresh(), [left.node, right.node]
    _constrain(body, trait, left.type, right.type, result)

    def make() -> tree.Node:
        if _is_scalar(left.type) and _is_scalar(right.type):
            return tree.Prim(partial(numbers.binary, trait.lower()), operands)
        return _call(body, trait, trait.lower(), left.type, [right.type], operands)

    return Typed(result, body.later(make))


def _compound(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    trait = _TRAITS[body.file.name(node, "operator")[:-1]]
    name = tree.temporary()
    held = tree.temporary()
    target, value = (_operand(body, body.file.field(node, side)) for side in ("left", "right"))
    if target.place is None:
        raise body.unsupported("assigning to this expression")
    _constrain(body, f"{trait}Assign", target.type, value.type, None)
    place, operation = target.place(), partial(numbers.binary, trait.lower())

    def make() -> tree.Node:
        if not (_is_scalar(target.type) and _is_scalar(value.type)):
            return _call(
                body, f"{trait}Assign", f"{trait.lower()}_assign", target.type, [value.type], [place, value.node]
            )
        # On scalars, the right side is evaluated first.
        first = tree.Let(name, value.node)
        if isinstance(place, tree.Borrow):
            return tree.Block([first, tree.Assign(place.name, tree.Prim(operation, [target.node, tree.Name(name)]))])
        changed = tree.Prim(operation, [tree.Prim(aggregates.load, [tree.Name(held)]), tree.Name(name)])
        return tree.Block([first, tree.Let(held, place), tree.Prim(aggregates.store, [tree.Name(held), changed])])

    return Typed(UNIT, body.later(make))


def _unary(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    symbol, inner = node.children[0].type, body.file.operands(node)[0]
    if symbol == "-" and inner.type in _LITERALS:
        return expressions.number(body, inner, -1)
    if symbol == "*":
        pointer = body.infer(inner)
        if head(body.solver.known(pointer.type)) == "&mut":
            return pointer.target()
        if any(body.crate.impls_for(pointer.type, body.crate.lang("Deref"))):
            raise body.unsupported("an impl of 'Deref'")
        return pointer
    value = _operand(body, inner)
    trait = "Neg" if symbol == "-" else "Not"
    if _is_scalar(value.type):
        return Typed(value.type, tree.Prim(numbers.negate if symbol == "-" else numbers.invert, [value.node]))
    return calls.call_trait(body, trait, trait.lower(), value)


def _cast(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    target, inner = body.scope.lower(body.file.field(node, "type")), body.file.field(node, "value")
    if not head(target) and expected:
        body.solver.attempt(target, expected)
    if head(target) and not _is_scalar(target):
        return body.check(inner, target)
    value = _operand(body, inner)
    while inner.type in ("parenthesized_expression", "unary_expression", "block") and body.file.operands(inner):
        inner = body.file.operands(inner)[-1]
    if inner.type in _LITERALS and head(target):  # a literal takes the type it is cast to; a variable does not
        body.solver.attempt(value.type, types.U8 if head(target) == "char" else target)

    def make() -> tree.Node:
        adt = body.crate.adts.get(head(value.type))
        if not _is_scalar(target) or not (_is_scalar(value.type) or (adt and adt.is_enum)):
            raise body.unsupported(f"a cast from {value.type} to {target}")
        return tree.with_key(numbers.cast, value.node, head(target))

    return Typed(target, body.later(make))


RULES: dict[str, Rule] = {
    "binary_expression": _binary,
    "compound_assignment_expr": _compound,
    "unary_expression": _unary,
    "type_cast_expression": _cast,
}
