"""Paths, calls and method lookup."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from sutra.frontends.rust import types
from sutra.frontends.rust.annotations import Bound, Scope
from sutra.frontends.rust.body import Body, Rule, Typed
from sutra.frontends.rust.items import Adt, Alias, Function, Impl, Trait, Variant
from sutra.frontends.rust.paths import Path, path_of
from sutra.frontends.rust.syntax import has_child
from sutra.frontends.rust.types import Con, Ty, args_of, head
from sutra.plugin import did_you_mean, quantity, tree, trees
from sutra.plugin.grammar import Syntax

_PATHS = ("identifier", "self", "scoped_identifier", "generic_function")


@dataclass
class Callee:
    """What a path names, with its signature. `apply` builds a call."""

    params: Sequence[Ty] | None
    """None for a constant or a constructor without fields."""
    result: Ty
    apply: Callable[[Sequence[tree.Node]], tree.Node]
    shared: Sequence[bool] = ()
    """Which parameters are written as `&T`."""
    is_static: bool = False


def signature(scope: Scope, function: Function) -> tuple[list[Ty], Ty]:
    params = []
    for param in function.params:
        if param.type == "self_parameter":
            if "Self" not in scope.types:
                raise scope.file.syntax_error(param)
            is_mutable = has_child(param, "&") and has_child(param, "mutable_specifier")
            params.append(types.mutable(scope.types["Self"]) if is_mutable else scope.types["Self"])
        else:
            params.append(scope.lower(scope.file.field(param, "type")))
    return params, scope.lower(function.syntax.child_by_field_name("type" if function.is_constant else "return_type"))


def _is_shared(param: Syntax) -> bool:
    written = param.child_by_field_name("type") or param
    return has_child(written, "&") and not has_child(written, "mutable_specifier")


def instantiate(body: Body, function: Function, subject: Ty | None = None, written: Sequence[Ty] = ()) -> Callee:
    """A function with new variables for its type parameters. `subject` is its `Self`."""
    solver, owner = body.solver, function.owner
    given: dict[str, Ty] = {name: solver.fresh() for name in function.type_names}
    given |= zip(function.generics.names, written, strict=False)
    scope = Scope.of(solver, function, given)
    if subject is not None:
        solver.unify(scope.types["Self"], subject)
    if isinstance(owner, Trait):
        arguments = [given[name] for name in owner.generics.names]
        declared = [node for trait, node in _bounds_on(body, given["Self"]) if trait is owner and node]
        if arguments and len(declared) == 1 and (bound := body.scope.bound(given["Self"], declared[0])):
            solver.unify(Con("", tuple(arguments)), Con("", tuple(bound.arguments)))
        solver.require(Bound(given["Self"], owner, arguments))
    elif owner:
        scope.require_bounds(owner)
    scope.require_bounds(function)
    scope.hides = False
    params, result = signature(scope, function)
    if scope.hides:
        body.instances.hide(solver, function, given, result)

    def apply(arguments: Sequence[tree.Node]) -> tree.Node:
        return body.later(lambda: body.instances.call(function, given, arguments))

    shared = [_is_shared(param) for param in function.params]
    is_static = function.syntax.type == "static_item"
    return Callee(None if function.is_constant else params, result, apply, shared, is_static)


def constructor(body: Body, variant: Variant, type_: Ty) -> Callee:
    fields = body.scope.fields(variant, type_)

    def apply(arguments: Sequence[tree.Node]) -> tree.Node:
        return body.later(lambda: body.instances.construct(variant, type_, arguments))

    is_called = fields or has_child(variant.syntax, "ordered_field_declaration_list")
    return Callee(list(fields.values()) if is_called else None, type_, apply)


def _bounds_on(body: Body, subject: Ty) -> Iterator[tuple[Trait, Syntax | None]]:
    """The declared bounds of the type parameters that stand for `subject` here."""
    for parameter, type_ in body.scope.types.items():
        is_generic = parameter != "Self" or isinstance(body.function.owner, Trait)
        if is_generic and head(type_) == head(subject) and types.resolved(type_) == types.resolved(subject):
            yield from body.scope.traits_of(parameter)


def find_member(body: Body, subject: Ty, name: str) -> Function | None:
    """The method or constant `name` of a type. That of a trait is the trait's own, whichever impl it comes to."""
    solver = body.solver
    for trait, _ in _bounds_on(body, subject):  # generic code sees only these, whatever else the actual type has
        if name in trait.members:
            return trait.members[name]
    if head(subject) == "dyn":
        trait = body.crate.objects[head(args_of(subject)[0])]
        for outer, _ in Scope.of(solver, trait, {}).traits_of("Self"):
            if name in outer.members:
                return outer.members[name]
    owners: dict[Impl | Trait, None] = {}
    for impl in body.crate.impls_for(subject, member=name):
        owner = impl.trait or impl
        if owner not in owners and (owner.module.in_library or not body.in_library) and solver.fits(impl, subject):
            owners[owner] = None
    current = body.function.owner.trait if isinstance(body.function.owner, Impl) else None
    best = sorted(
        owners, key=lambda o: (isinstance(o, Trait), o.module.in_library, o.name != "Iterator", o is not current)
    )
    own = [owner for owner in best if isinstance(owner, Trait) and not owner.module.in_library]
    if own and best[0].module.in_library and head(subject) in ("Vec", "String") and current not in own:
        raise body.unsupported(f"choosing between '{own[0].name}::{name}' and the standard method", "name the trait")
    return best[0].members[name] if best else None


def _missing(body: Body, subject: Ty, name: str) -> Exception:
    if (adt := body.crate.adts.get(head(subject))) and not adt.module.in_library:
        known = [member for impl in body.crate.impls[adt.key] for member in impl.members]
        return body.error(f"{subject} has no '{name}' that is supported{did_you_mean(name, known)}")
    return body.unsupported(f"'{name}' of {subject}")


def find_variant(body: Body, path: Path, node: Syntax) -> tuple[Variant, Ty] | None:
    """The struct or the case of an enum that a path names, and its type."""
    scope, names = body.scope, path.names
    if path.qualifier and path.qualifier.type == "qualified_type":
        return None
    is_plain = not path.qualifier and names[0] not in scope.types
    found = (scope.find(names, is_value=True) or scope.find(names)) if is_plain else None
    if found and isinstance(variant := found[0], Variant):
        return variant, scope.applied(variant.adt, next(filter(None, path.arguments[::-1]), []), node, infers=True)
    if is_plain and not (found and isinstance(found[0], Adt | Alias)):
        return None
    names_case = bool(found[1]) if found else len(names) > 1 or bool(path.qualifier)
    type_ = scope.path_type(_parent(path) if names_case else path, node, infers=True)
    if (adt := body.crate.adts.get(head(type_))) and adt.is_enum == names_case:
        case = adt.variants.get(names[-1] if names_case else adt.name)
        return (case, type_) if case else None
    return None


def _parent(path: Path) -> Path:
    return replace(path, names=path.names[:-1], arguments=path.arguments[:-1])


def resolve(body: Body, node: Syntax) -> Callee:
    scope, path = body.scope, path_of(body.file, node)
    found = None if path.qualifier or path.names[0] in scope.types else scope.find(path.names, is_value=True)
    if not (found and isinstance(found[0], Function)) and (variant := find_variant(body, path, node)):
        return constructor(body, *variant)
    written, name = [scope.lower(argument) for argument in path.arguments[-1]], path.names[-1]
    if path.qualifier and path.qualifier.type == "qualified_type":
        trait = scope.trait(path.qualifier.children[-1])
        subject = scope.lower(path.qualifier.children[0])
        if trait and name in trait.members:
            return instantiate(body, trait.members[name], subject, written)
    elif path.qualifier or (path.names[0] in scope.types and len(path.names) > 1):
        return _associated(body, scope.path_type(_parent(path), node, infers=True), name, written)
    elif name in scope.types and (length := head(scope.types[name])).startswith("#"):
        return Callee(None, types.USIZE, lambda _: tree.Literal(int(length[1:]), types.INTEGERS["usize"].type))
    elif found:
        item, rest = found
        if isinstance(item, Function) and not rest:
            return instantiate(body, item, None, written)
        if isinstance(item, Trait) and len(rest) == 1 and rest[0] in item.members:
            return instantiate(body, item.members[rest[0]], None, written)
        if item == Con("Box") and rest in (["new"], ["clone"], ["from"]):
            inner = body.solver.fresh()
            return Callee([inner], inner, lambda arguments: arguments[0])
        if isinstance(item, Adt | Alias | Con) and len(rest) == 1:
            arguments = path.arguments[-2] if len(path.names) > 1 else []
            return _associated(body, scope.applied(item, arguments, node, infers=True), rest[0], written)
    if len(path.names) > 1 or name in scope.module.imports:
        raise body.unsupported(f"'{body.file.text(node)}'")
    raise body.error(f"unknown name '{name}'{did_you_mean(name, [*body.locals, *scope.module.values])}")


def _associated(body: Body, subject: Ty, name: str, written: Sequence[Ty]) -> Callee:
    if (member := find_member(body, body.solver.known(subject), name)) is None:
        raise _missing(body, subject, name)
    return instantiate(body, member, subject, written)


def variable(body: Body, name: str) -> Typed:
    local = body.locals[name]
    local.uses += 1

    def place() -> tree.Node:
        local.mutations += 1
        local.calls += 1
        return tree.Borrow(local.name)

    return Typed(local.type, tree.Name(local.name), place)


def _path(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    if (name := body.file.text(node).removeprefix("r#")) in body.locals:
        return variable(body, name)
    callee = resolve(body, node)
    if callee.params is None:
        value = callee.apply([])
        return Typed(callee.result, value, (lambda: _borrow_static(body, value)) if callee.is_static else None)
    return Typed(Con("fn", (*callee.params, callee.result)), trees.function_of(len(callee.params), callee.apply))


def _borrow_static(body: Body, hole: tree.Node) -> tree.Node:
    def borrow() -> tree.Node:
        assert isinstance(hole, tree.Block)
        return tree.Borrow(value.name) if isinstance(value := hole.statements[0], tree.Name) else value

    return body.later(borrow)


def apply(body: Body, callee: Callee, arguments: Sequence[Syntax | Typed], expected: Ty | None = None) -> Typed:
    params = callee.params or []
    if callee.params is None or len(params) != len(arguments):
        raise body.error(f"expected {quantity(len(params), 'argument')}, but got {len(arguments)}")
    nodes: dict[int, tree.Node] = {}
    is_closure = [not isinstance(a, Typed) and a.type == "closure_expression" for a in arguments]
    for index in sorted(range(len(params)), key=is_closure.__getitem__):  # closures learn most by coming last
        argument, param = arguments[index], params[index]
        if isinstance(argument, Typed):
            nodes[index] = body.coerce(argument, param).node
            continue
        if expected and head(expected) and head(callee.result) not in ("&mut", "!"):
            body.solver.solve()
            if head(callee.result) or head(expected) != "dyn" or callee.result is param:
                body.solver.attempt(callee.result, expected)
            expected = None
        if is_closure[index]:
            body.solver.solve()
        typed = body.infer(argument, param)
        is_shared = index < len(callee.shared) and callee.shared[index]
        if is_shared and head(typed.type) == "&mut" and not head(param):
            typed = typed.target()
        with body.at(argument):
            nodes[index] = body.coerce(typed, param).node
    return Typed(callee.result, callee.apply([nodes[index] for index in range(len(params))]))


def call_trait(body: Body, trait: str, method: str, *arguments: Syntax | Typed) -> Typed:
    return apply(body, instantiate(body, body.crate.lang(trait).members[method]), arguments)


def call_library(body: Body, name: str, *arguments: Syntax | Typed) -> Typed:
    function = body.crate.library.root.values[name]
    assert isinstance(function, Function)
    return apply(body, instantiate(body, function), arguments)


def _of_the_reference(body: Body, target: Ty, name: str, own: Function | None) -> Function | None:
    """The method that takes a `&mut target` itself as `self`, if that goes before the target's `own`."""
    if own and own.params and has_child(own.params[0], "&"):
        return None
    trait = own.owner if own and isinstance(own.owner, Trait) else None
    if own and own.module.in_library and not (trait and trait.name.endswith("Iterator")):
        # The prelude's iterators have faster versions of some of the trait's methods, which would work on a copy.
        iterator = body.crate.lang("Iterator")
        return iterator.members.get(name) if body.solver.candidates(Bound(target, iterator)) else None
    outer = find_member(body, types.mutable(target), name)
    return outer if own is None or (trait and outer and outer.owner is trait) else None


def call_method(
    body: Body,
    receiver: Typed,
    name: str,
    arguments: Sequence[Syntax | Typed],
    written: Sequence[Ty] = (),
    expected: Ty | None = None,
) -> Typed:
    value = body.known(receiver)
    body.solver.solve()
    member = find_member(body, value.type, name)
    if head(receiver.type) == "&mut" and (outer := _of_the_reference(body, value.type, name, member)):
        member, value = outer, value.borrowed()
    if member is None or not member.params:
        raise _missing(body, value.type, name)
    callee = instantiate(body, member, value.type, written)
    assert callee.params
    by_self = has_child(member.params[0], "&") and not callee.shared[0]
    borrows = by_self or (head(callee.params[0]) == "&mut" and head(value.type) != "&mut")
    return apply(body, callee, [value.borrowed() if borrows else value, *arguments], expected)


def _call(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    file = body.file
    function = file.field(node, "function")
    arguments = file.operands(file.field(node, "arguments"))
    inner = file.field(function, "function") if function.type == "generic_function" else function
    if inner.type == "field_expression" and file.field(inner, "field").type == "field_identifier":
        given = function.child_by_field_name("type_arguments")
        written = [body.scope.lower(argument) for argument in (file.operands(given) if given else [])]
        receiver = body.part(inner, "value")
        with body.at(file.field(inner, "field")):
            typed = call_method(body, receiver, file.name(inner, "field"), arguments, written, expected)
            typed.node.location = body.solver.location
            return typed
    if function.type in _PATHS and file.text(function) not in body.locals:
        return apply(body, resolve(body, function), arguments, expected)
    value = body.known(body.infer(function))
    if head(value.type) != "fn":
        raise body.error(f"expected a function to call, found {value.type}")
    if local := body.locals.get(file.text(function)):
        local.calls += 1
    *params, result = args_of(value.type)
    return apply(body, Callee(params, result, lambda nodes: tree.Call(value.node, nodes)), arguments, expected)


RULES: dict[str, Rule] = {**dict.fromkeys(_PATHS, _path), "call_expression": _call}
