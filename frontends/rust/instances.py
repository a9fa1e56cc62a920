"""One core function for each function and each choice of its type parameters, as in rustc's monomorphisation."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from weakref import WeakKeyDictionary

from sutra.frontends.rust import boxes, calls, control, expressions, host, intrinsics, macros, operators, types
from sutra.frontends.rust.annotations import Bound, Scope
from sutra.frontends.rust.body import Body
from sutra.frontends.rust.crate import Crate
from sutra.frontends.rust.items import Adt, Function, Trait, Variant
from sutra.frontends.rust.patterns import parameter
from sutra.frontends.rust.solver import Solver
from sutra.frontends.rust.types import Ty, head
from sutra.plugin import CompileError, aggregates, limits, patterns, records, tree, unsupported
from sutra.plugin.types import Case, Leaf

_RULES = {**calls.RULES, **control.RULES, **expressions.RULES, **operators.RULES, **macros.RULES}
_LONGEST_NAME = 20_000
_DEEPEST_NAME = 64
_BRACKETS = {"<": 1, "(": 1, "[": 1, ">": -1, ")": -1, "]": -1}


def _is_runaway(name: str) -> bool:
    """Whether only a function that calls itself at ever larger types could have an instance of this name."""
    depths = accumulate(_BRACKETS.get(char, 0) for char in name.replace("->", ""))
    return len(name) > _LONGEST_NAME or max(depths) > _DEEPEST_NAME


@dataclass(eq=False)
class Instance:
    name: str
    function: Function
    types: dict[str, Ty]
    is_started: bool = False
    result: Ty | None = None
    error: CompileError | None = None


class Instances:
    def __init__(self, crate: Crate) -> None:
        self.crate = crate
        self.functions: dict[str, tree.Function] = {}
        self.library: dict[str, tree.Function] = {boxes.COPY: boxes.copy_function()}
        self.constants: dict[str, tree.Node] = {}
        self._known: dict[tuple[Function, tuple[Ty, ...]], Instance] = {}
        self._selected: dict[tuple[Function, tuple[Ty, ...]], tuple[Function, dict[str, Ty]]] = {}
        self._names: set[str] = set()
        self._waiting: list[Instance] = []
        self._hidden: WeakKeyDictionary[Solver, list[Ty]] = WeakKeyDictionary()
        self._checked: set[Adt] = set()

    def instance(self, function: Function, given: Mapping[str, Ty]) -> Instance:
        arguments = tuple(types.resolved(given[name]) for name in function.type_names)
        if (function, arguments) not in self._known:
            # A function with a `&mut` parameter leaves its plain name to the one that the host calls.
            lends = not function.module.in_library and any(b"&mut" in (p.text or b"") for p in function.params)
            name = f"{function.key}<{', '.join(map(str, arguments))}>" if arguments or lends else function.key
            if _is_runaway(name) or len(self._known) > limits.SPECIALISATIONS:
                raise unsupported(f"calling '{function.name}' at ever new types", None)
            while name in self._names:
                name += "'"
            self._names.add(name)
            self._waiting.append(Instance(name, function, dict(zip(function.type_names, arguments, strict=True))))
            self._known[function, arguments] = self._waiting[-1]
        return self._known[function, arguments]

    def translate_all(self) -> None:
        while self._waiting:
            self._translate(self._waiting.pop())

    def call(self, function: Function, given: Mapping[str, Ty], arguments: Sequence[tree.Node]) -> tree.Node:
        """A call, or a constant's value, where every type is known."""
        if isinstance(trait := function.owner, Trait) and head(given["Self"]) == "dyn" and not trait.module.in_library:
            return self._dispatch(function, given, arguments)
        function, given = self._implementation(function, given)
        if function.body is None:
            return self._foreign(function, given, arguments)
        name, in_library = self.instance(function, given).name, function.module.in_library
        if function.is_constant and not in_library:
            is_static = function.syntax.type == "static_item"  # Each use of a `const` is a value of its own.
            return tree.Name(name) if is_static else tree.Prim(boxes.unshared, [tree.Name(name)])
        return tree.Call(tree.Name(name, library=in_library), arguments)

    def _implementation(self, function: Function, given: Mapping[str, Ty]) -> tuple[Function, Mapping[str, Ty]]:
        """An impl's own version of a trait's member, if it has one."""
        if not isinstance(trait := function.owner, Trait):
            return function, given
        key = function, tuple(types.resolved(given[name]) for name in function.type_names)
        if key not in self._selected:
            bound = Bound(given["Self"], trait, [given[name] for name in trait.generics.names])
            solver = Solver(self.crate)
            impl, found = solver.select(bound)
            solver.finish()
            if member := impl.members.get(function.name):
                own = zip(member.generics.names, (given[name] for name in function.generics.names), strict=False)
                self._selected[key] = member, {**found, **dict(own)}
            else:
                self._selected[key] = function, dict(given)
        return self._selected[key]

    def _foreign(self, function: Function, given: Mapping[str, Ty], arguments: Sequence[tree.Node]) -> tree.Node:
        scope = Scope.of(Solver(self.crate), function, dict(given))
        params, result = calls.signature(scope, function)
        if function.abi == "sutra":
            call = intrinsics.builtin(function.name, arguments)
            made = host.core_type(scope.solver, result)
            if function.name == "nearest_string":
                encode = self.crate.library.root.values["_encoded"]
                assert isinstance(encode, Function)
                return self.call(encode, {}, [call])
            if function.name in ("draw_from", "likeliest", "best_case") and not isinstance(made, Leaf):
                return call  # It gives a value of the program's own, which may lack some of its type's cases.
            return tree.with_key(intrinsics.declared, call, made)
        if not function.module.in_library or isinstance(function.owner, Trait):
            raise unsupported(f"calling '{function.name}', which has no body,", None)
        if not intrinsics.exists(function.name):
            raise unsupported(f"'{function.name}' of {params[0]}", None)
        special = {"clone": "Clone", "_slot_of": "PartialEq"}.get(function.name)
        if special and scope.solver.contains(params[0], lambda name: self._overrides(name, special)):
            raise unsupported(f"this use of {params[0]}, which holds a type with its own impl of '{special}',", None)
        return intrinsics.intrinsic(function.name, host.core_type(scope.solver, result), arguments)

    def _overrides(self, name: str, trait: str) -> bool:
        return bool(name) and any(impl.trait is self.crate.lang(trait) for impl in self.crate.impls.get(name, ()))

    def construct(self, variant: Variant, type_: Ty, fields: Sequence[tree.Node]) -> tree.Node:
        adt, solver = variant.adt, Solver(self.crate)
        if not adt.module.in_library and adt not in self._checked:
            if "Copy" in adt.derives and boxes.is_recursive(solver, adt.key):
                raise unsupported(f"the recursive data type '{adt.name}', which is 'Copy',", None)
            if self._overrides(adt.key, "Drop"):
                raise unsupported(f"the impl of 'Drop' for '{adt.name}'", None)
            self._checked.add(adt)
        if any(boxed := boxes.boxed_fields(solver, variant)):
            declared = Scope.of(solver, adt, {}).fields(variant, type_).values()
            fields = [
                tree.with_key(boxes.box, field, its) if is_box else field
                for is_box, field, its in zip(boxed, fields, declared, strict=True)
            ]
        if adt.is_enum:
            case = host.cases_of(solver, adt)[variant.name]
            return tree.Prim(lambda context, *values: aggregates.construct(context, case, *values), fields)
        return tree.Prim(lambda _, *values: records.of(adt.key, variant.fields, values), fields)

    def _implementers(self, trait: Trait) -> list[Ty]:
        impls = [impl for group in self.crate.impls.values() for impl in group if impl.trait is trait]
        return [Scope.fresh(Solver(self.crate), impl).types["Self"] for impl in impls if not impl.generics.names]

    def to_object(self, trait: Trait, type_: Ty, value: tree.Node) -> tree.Node:
        """A `dyn Trait` is a variant, with a case for each type that implements the trait."""
        names = [str(types.resolved(known)) for known in self._implementers(trait)]
        if (name := str(types.resolved(type_))) not in names:
            raise unsupported(f"a 'dyn {trait.name}' that holds {name}, whose impl is generic,", None)
        return tree.Prim(
            lambda context, held: aggregates.construct(context, Case(name, names.index(name)), held), [value]
        )

    def _dispatch(self, function: Function, given: Mapping[str, Ty], arguments: Sequence[tree.Node]) -> tree.Node:
        names, cases = [tree.temporary() for _ in arguments], []
        for type_ in self._implementers(self.crate.objects[head(types.args_of(given["Self"])[0])]):
            call = self.call(function, {**given, "Self": type_}, [tree.Name(name) for name in names])
            cases.append(patterns.Clause(patterns.CaseOf(str(types.resolved(type_)), [patterns.Bind(names[0])]), call))
        return tree.Block([*map(tree.Let, names, arguments), patterns.match(tree.Name(names[0]), cases)])

    def hide(self, solver: Solver, function: Function, given: Mapping[str, Ty], result: Ty) -> None:
        """Find the `result` of a call that returns an `impl Trait` from the body, once its types are known."""
        self._hidden.setdefault(solver, []).extend(given.values())

        def settle() -> bool:
            if any(types.unknowns(*given.values())):
                return False
            instance = self.instance(*self._implementation(function, given))
            self._translate(instance)
            if instance.result is None:
                raise instance.error or unsupported("recursion through an 'impl Trait' result", solver.location)
            solver.unify(result, instance.result)
            return True

        solver.defer(settle)

    def reveal(self, solver: Solver) -> None:
        """Give their defaults to the literals that keep such a result hidden, since it is needed now."""
        solver.default(*self._hidden.pop(solver, []))

    def _translate(self, instance: Instance) -> None:
        if instance.is_started:
            return
        instance.is_started, function = True, instance.function
        location = function.module.file.location(function.syntax.child_by_field_name("name") or function.syntax)
        try:
            params, body = self._check(instance)
        except CompileError as error:
            instance.error = error.located(location)
            params = [tree.Param(f"_{i}") for i in range(len(function.params))]
            body = tree.Invalid(instance.error)
        if function.is_constant and not function.module.in_library:
            self.constants[instance.name] = body
        else:
            made = tree.Function(function.key.removeprefix("std::"), params, body, location=location)
            (self.library if function.module.in_library else self.functions)[instance.name] = made

    def _check(self, instance: Instance) -> tuple[list[tree.Param], tree.Node]:
        function, solver = instance.function, Solver(self.crate)
        file, written = function.module.file, function.body
        if function.syntax.has_error or written is None:
            raise file.syntax_error(function.syntax)
        if re.match(r"[^(]*\basync\b", file.text(function.syntax)):
            raise file.unsupported(function.syntax, "an 'async' function")
        scope = Scope.of(solver, function, instance.types)
        given, result = calls.signature(scope, function)
        body = Body(_RULES, self, function, scope, result)
        params, statements = [], []
        for param, type_ in zip(function.params, given, strict=True):
            pattern = param.child_by_field_name("pattern") or param.children[-1]
            name, prologue = parameter(body, pattern, type_)
            params.append(tree.Param(name))
            statements += prologue
        statements.append(body.check(written, result).node)
        body.finish()
        instance.result = types.resolved(result)
        return params, tree.Block(statements)
