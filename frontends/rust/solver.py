"""The constraints of one function body: equations, trait bounds, and the defaults that apply when all else is known."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from sutra.frontends.rust import types
from sutra.frontends.rust.annotations import Bound, Scope
from sutra.frontends.rust.items import Impl
from sutra.frontends.rust.types import Con, Ty, Var, args_of, head, shallow
from sutra.plugin import CompileError, Location, unsupported

if TYPE_CHECKING:
    from sutra.frontends.rust.crate import Crate

_DEFAULTS = {"integer": Con("i32"), "float": Con("f64"), "": types.UNIT}
_MARKERS: dict[str, Callable[[Ty], bool]] = {"Int": types.is_integer, "Float": types.is_float, "Num": types.is_number}
_NESTING = 48


class Solver:
    def __init__(self, crate: Crate) -> None:
        self.crate = crate
        self.location: Location | None = None
        self.guesses: list[tuple[Ty, Ty]] = []
        """Pairs of types to make equal if nothing else decides them."""
        self.conversions: list[Bound] = []
        """The bounds such as `T: AsRef<str>`, which tell an entry what to take for `T`."""
        self._variables: list[Var] = []
        self._trail: list[Var] = []
        self._pending: list[tuple[Callable[[], bool], Location | None]] = []
        self._trials = 0

    def fresh(self, kind: str = "") -> Var:
        self._variables.append(Var(kind))
        return self._variables[-1]

    def attempt(self, a: Ty, b: Ty) -> bool:
        """Unify two types if that is possible, and otherwise change nothing."""
        start = len(self._trail)
        if not (unified := types.unify(a, b, self._trail)):
            self._undo(start)
        return unified

    def unify(self, expected: Ty, found: Ty) -> None:
        if not self.attempt(expected, found):
            raise CompileError(f"mismatched types: expected {expected}, found {found}", self.location)

    def _undo(self, start: int) -> None:
        while len(self._trail) > start:
            self._trail.pop().value = None

    @contextmanager
    def _trial(self) -> Iterator[None]:
        start, pending, self._pending = len(self._trail), self._pending, []
        self._trials += 1
        try:
            yield
        finally:
            self._trials -= 1
            self._pending = pending
            self._undo(start)

    def defer(self, settle: Callable[[], bool]) -> None:
        """Call `settle` now, and again as more is known, until it says that it is done."""
        if not settle():
            self._pending.append((settle, self.location))

    def solve(self) -> None:
        outer, known = self.location, -1
        while self._pending and known != len(self._trail):
            pending, self._pending, known = self._pending, [], len(self._trail)
            for settle, self.location in pending:
                self.defer(settle)
        self.location = outer

    def known(self, type_: Ty) -> Ty:
        """`type_`, after drawing every conclusion that may tell what it is."""
        if isinstance(shallow(type_), Var):
            self.solve()
        return shallow(type_)

    def default(self, *types_: Ty) -> None:
        """Give the literals in some types their default, i32 or f64."""
        for variable in list(types.unknowns(*types_)):
            if variable.kind:
                self.attempt(variable, _DEFAULTS[variable.kind])
        self.solve()

    def finish(self) -> None:
        self.solve()
        while self.guesses:
            pair = self.guesses.pop(0)
            if not all(map(head, pair)):
                self.attempt(*pair)
                self.solve()
        self.default(*self._variables)
        for variable in self._variables:
            if isinstance(found := shallow(variable), Var):
                self.attempt(found, _DEFAULTS[found.kind])
        self.solve()

    def with_defaults(self, bound: Bound) -> Bound:
        """`Add` is `Add<Self>`."""
        generics, arguments = bound.trait.generics, list(bound.arguments)
        for name in generics.names[len(arguments) :]:
            scope = Scope.of(self, bound.trait, {"Self": bound.subject})
            arguments.append(scope.lower(generics.defaults[name]) if name in generics.defaults else self.fresh())
        return replace(bound, arguments=arguments[: len(generics.names)])

    def project(self, bound: Bound, name: str) -> Ty:
        """`<T as Trait>::name`"""
        self.require(replace(bound, associated={name: (result := self.fresh())}))
        return result

    def require_callable(self, subject: Ty, signature: Ty) -> None:
        while head(subject) == "&mut":
            subject = args_of(subject)[0]
        self.unify(signature, subject)

    def require(self, bound: Bound) -> None:
        """Learn what a bound tells. Checking that it holds is left to rustc, unless a choice of impl rests on it."""
        if bound.trait.module.in_library and bound.trait.name in ("AsRef", "Into", "Borrow") and not self._trials:
            self.conversions.append(bound)
        # Of the library's plain traits, only `Pattern` tells anything: that a closure takes a char.
        tells = bound.arguments or bound.associated or bound.trait.name == "Pattern"
        if self._trials or tells or not bound.trait.module.in_library:
            self.defer(lambda: self._settle(bound))

    def _settle(self, bound: Bound) -> bool:
        if not head(bound.subject):
            return False
        if (holds := self._marker(bound)) is None:
            impls = self.candidates(bound)
            if len(impls) > 1 and any(types.unknowns(*bound.arguments)):
                return False
            if len(impls) > 1 and isinstance(shallow(bound.subject), Var):
                return False
            if holds := bool(impls):
                self._confirm(impls[0], bound)
        if not holds and (self._trials or bound.arguments or bound.associated):
            raise unsupported(f"'{bound}'", self.location, "there is no such impl in the file or the prelude")
        return True

    def _marker(self, bound: Bound) -> bool | None:
        """Whether a bound holds that needs no impl. None for others."""
        if not bound.trait.module.in_library:
            return head(bound.subject) == "dyn" or None
        if bound.trait.name == "Structural":
            return self.is_structural(bound.subject, "PartialEq", "PartialOrd", "Ord")
        return _MARKERS[bound.trait.name](bound.subject) if bound.trait.name in _MARKERS else None

    def is_structural(self, type_: Ty, *traits: str) -> bool:
        """Whether the comparisons `traits` are derived for a type and all that it holds."""
        adts = self.crate.adts
        return not self.contains(
            type_,
            lambda name: (
                name in ("fn", "dyn", "Vector")
                or (name in adts and ("PartialEq" not in adts[name].derives or self.crate.has_impl(name, *traits)))
            ),
        )

    def parts(self, type_: Ty) -> list[Ty]:
        """The types that a value holds directly."""
        if adt := self.crate.adts.get(head(type_)):
            scope = Scope(self, adt.module, {})
            return [part for variant in adt.variants.values() for part in scope.fields(variant, type_).values()]
        return [] if head(type_) == "fn" else list(args_of(type_))

    def contains(self, type_: Ty, wanted: Callable[[str], bool]) -> bool:
        """Whether a value may hold one whose type's head is `wanted`."""
        pending, seen = [type_], set[str]()
        while pending:
            current = types.resolved(pending.pop())
            if wanted(head(current)):
                return True
            if str(current) not in seen and len(seen) < _NESTING * 8:
                seen.add(str(current))
                pending += self.parts(current)
        return False

    def candidates(self, bound: Bound) -> list[Impl]:
        """The impls that may give a bound, the most specific first."""
        plain = replace(bound, associated={})
        impls = [i for i in self.crate.impls_for(bound.subject, bound.trait) if self.fits(i, bound.subject, plain)]
        return sorted(impls, key=lambda impl: self._rank(impl, bound.subject))

    def _rank(self, impl: Impl, subject: Ty) -> tuple[bool, ...]:
        written = impl.module.file.field(impl.syntax, "type")
        is_structural = impl.module.in_library and "Structural" in impl.module.file.text(impl.syntax)[:24]
        is_array = isinstance(found := shallow(subject), Con) and found.name == "array"
        is_exact = is_array == (written.child_by_field_name("length") is not None)
        return not is_structural, impl.name in impl.generics.names, impl.module.in_library, not is_exact

    def fits(self, impl: Impl, subject: Ty, bound: Bound | None = None) -> bool:
        """Whether an impl may be for `subject`. Bounds are checked only in those that are for any type."""
        if self._trials > _NESTING:
            return False
        with self._trial():
            try:
                scope = self._match(impl, subject, bound)
                if impl.name.removeprefix("mut") in impl.generics.names:
                    scope.require_bounds(impl)
            except CompileError:
                return False
            return True

    def _match(self, impl: Impl, subject: Ty, bound: Bound | None) -> Scope:
        scope = Scope.fresh(self, impl)
        self.unify(scope.types["Self"], subject)
        if bound and bound.arguments:
            declared = scope.bound(subject, scope.file.field(impl.syntax, "trait"))
            assert declared
            self.unify(Con("", tuple(declared.arguments)), Con("", tuple(bound.arguments)))
        return scope

    def _confirm(self, impl: Impl, bound: Bound) -> Scope:
        scope = self._match(impl, bound.subject, bound)
        if not self._trials or bound.associated:
            trials, self._trials = self._trials, 0
            try:
                scope.require_bounds(impl)
            finally:
                self._trials = trials
        for name, type_ in bound.associated.items():
            if name in impl.types:
                self.unify(type_, scope.lower(scope.file.field(impl.types[name], "type")))
            else:  # it is a supertrait's
                owner = next((trait for trait, _ in scope.traits_of("Self") if name in trait.types), None)
                if owner and owner is not bound.trait:
                    self.unify(type_, self.project(self.with_defaults(Bound(bound.subject, owner)), name))
        return scope

    def select(self, bound: Bound) -> tuple[Impl, dict[str, Ty]]:
        """The impl for a bound whose types are known, and what its parameters stand for."""
        impls = self.candidates(bound)
        if not impls:
            raise unsupported(f"'{bound}'", self.location, "there is no such impl in the file or the prelude")
        tied = len(impls) > 1 and self._rank(impls[0], bound.subject) == self._rank(impls[1], bound.subject)
        if tied and not impls[0].module.in_library:
            raise unsupported(f"choosing between impls of '{bound}' that differ only in borrowing", self.location)
        scope = self._confirm(impls[0], bound)
        self.solve()
        return impls[0], scope.types
