"""Patterns: their types, the variables that they declare, and their core form."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sutra.frontends.rust import boxes, calls, operators, types
from sutra.frontends.rust.body import Body, Local, Typed
from sutra.frontends.rust.items import Function, Variant
from sutra.frontends.rust.paths import path_of
from sutra.frontends.rust.syntax import has_child
from sutra.frontends.rust.types import Con, Ty, args_of, head
from sutra.plugin import aggregates, patterns, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import ANYTHING, Pattern

_REST = "remaining_field_pattern"


@dataclass(frozen=True)
class _Subject:
    type: Ty
    is_held: bool = False
    """Whether the core's value is a reference to it."""
    lends: bool = False
    """Whether a plain name binds that reference, as it does under a `&mut` that no pattern took off."""

    def part(self, type_: Ty) -> _Subject:
        return replace(self, type=type_)


class Patterns:
    """Reads one pattern, or the alternatives of one, and declares its variables."""

    def __init__(self, body: Body) -> None:
        self._body, self._file = body, body.file
        self.bound: dict[str, Local] = {}
        self.binds_in_alternatives = False

    def read(self, node: Syntax, type_: Ty, is_held: bool = False) -> Pattern:
        return self._read(node, _Subject(type_, is_held))

    def _read(self, node: Syntax, subject: _Subject) -> Pattern:
        with self._body.at(node):
            return self._binding(node, subject) or self._structure(node, subject)

    def _binding(self, node: Syntax, subject: _Subject) -> Pattern | None:
        """The patterns that do not look through a `&mut`."""
        file, parts = self._file, self._file.items(node)
        match node.type:
            case "_" | "remaining_field_pattern":
                return ANYTHING
            case "identifier" | "self" if not self._names_a_value(node):
                return self._bind(file.text(node), subject)
            case "mut_pattern":
                return self._read(parts[0], replace(subject, lends=False))
            case "ref_pattern":
                lends = parts[0].type == "mut_pattern"
                return self._read(file.items(parts[0])[0] if lends else parts[0], replace(subject, lends=lends))
            case "captured_pattern":
                return patterns.Both(self._bind(file.text(parts[0]), subject), self._read(parts[1], subject))
            case "or_pattern" if len(parts) == 2:
                before = len(self.bound)
                either = patterns.Either(*(self._read(part, subject) for part in parts))
                self.binds_in_alternatives |= len(self.bound) > before
                return either
            case "or_pattern" | "tuple_pattern" if len(parts) == 1 and not has_child(node, ","):
                return self._read(parts[0], subject)
            case "reference_pattern" if has_child(node, "mutable_specifier") or head(subject.type) == "&mut":
                inner = self._body.solver.fresh()
                self._body.solver.unify(subject.type, types.mutable(inner))
                return _loaded(self._read(parts[0], _Subject(inner, is_held=True)), subject.is_held)
            case "reference_pattern":
                return self._read(parts[0], replace(subject, lends=False))
        return None

    def _names_a_value(self, node: Syntax) -> bool:
        found = self._body.scope.find([self._file.text(node)], is_value=True)
        if found and isinstance(found[0], Function):
            return found[0].is_constant
        return found is not None

    def _bind(self, name: str, subject: _Subject) -> Pattern:
        name = name.removeprefix("r#")
        type_ = types.mutable(subject.type) if subject.lends else subject.type
        if name in self.bound:
            self._body.solver.unify(self.bound[name].type, type_)
        else:
            self.bound[name] = self._body.declare(name, type_)
        return _loaded(patterns.Bind(self.bound[name].name), subject.is_held and not subject.lends)

    def _structure(self, node: Syntax, subject: _Subject) -> Pattern:
        body, file, solver = self._body, self._file, self._body.solver
        if head(solver.known(subject.type)) == "&mut":
            return _loaded(self._structure(node, _Subject(args_of(subject.type)[0], True, True)), subject.is_held)
        parts = file.items(node)
        match node.type:
            case "tuple_pattern":
                if not any(part.type == _REST for part in parts):
                    solver.unify(subject.type, Con("tuple", tuple(solver.fresh() for _ in parts)))
                return patterns.TupleOf(self._positional(parts, list(args_of(subject.type)), subject))
            case "slice_pattern":
                return self._slice(parts, subject)
            case "range_pattern":
                return self._range(node, subject)
            case "tuple_struct_pattern" | "struct_pattern":
                path = file.field(node, "type")
                if (found := calls.find_variant(body, path_of(file, path), path)) is None:
                    raise body.unsupported(f"the constructor '{file.text(path)}'")
                return self._constructor(*found, parts[1:], subject, node.type == "struct_pattern")
            case "identifier" | "scoped_identifier" if found := calls.find_variant(body, path_of(file, node), node):
                return self._constructor(*found, [], subject, True)
        return self._compared("==", node, subject)

    def _compared(self, symbol: str, node: Syntax, subject: _Subject) -> Pattern:
        value = self._body.infer(node)
        self._body.solver.unify(subject.type, value.type)
        name = tree.temporary()
        test = operators.comparison(self._body, symbol, Typed(subject.type, tree.Name(name)), value).node
        return patterns.Satisfies(lambda part: tree.Block([tree.Let(name, tree.Prim(aggregates.plain, [part])), test]))

    def _range(self, node: Syntax, subject: _Subject) -> Pattern:
        low, high = node.child_by_field_name("left"), node.child_by_field_name("right")
        below = self._compared("<" if has_child(node, "..") else "<=", high, subject) if high else ANYTHING
        return patterns.Both(self._compared(">=", low, subject) if low else ANYTHING, below)

    def _positional(self, parts: list[Syntax], fields: list[Ty], subject: _Subject) -> list[Pattern]:
        skipped = len(fields) - len(parts) + 1  # how many fields a `..` stands for
        spread: list[Syntax] = []
        for part in parts:
            spread += [part] * skipped if part.type == _REST else [part]
        if len(spread) != len(fields):
            raise self._body.error(f"the pattern has {len(spread)} parts, but the value has {len(fields)}")
        return [self._read(part, subject.part(type_)) for part, type_ in zip(spread, fields, strict=True)]

    def _constructor(self, variant: Variant, type_: Ty, parts: list[Syntax], subject: _Subject, named: bool) -> Pattern:
        body, file = self._body, self._file
        body.solver.unify(subject.type, type_)
        fields = body.scope.fields(variant, type_)
        if not named:
            payload = self._positional(parts, list(fields.values()), subject)
        else:
            given = dict.fromkeys(fields, ANYTHING)
            for part in (part for part in parts if part.type != _REST):
                if (name := file.name(part)) not in fields:
                    raise body.error(f"'{variant.name}' has no field '{name}'")
                inner = subject.part(fields[name])
                if pattern := part.child_by_field_name("pattern"):
                    given[name] = self._read(pattern, inner)
                else:
                    is_ref, is_mut = has_child(part, "ref"), has_child(part, "mutable_specifier")
                    given[name] = self._bind(
                        name, replace(inner, lends=is_ref and is_mut) if is_ref or is_mut else inner
                    )
            payload = list(given.values())
        payload = list(map(_loaded, payload, boxes.boxed_fields(body.solver, variant)))
        return patterns.CaseOf(variant.name, payload) if variant.adt.is_enum else patterns.TupleOf(payload)

    def _slice(self, parts: list[Syntax], subject: _Subject) -> Pattern:
        item = self._body.solver.fresh()
        self._body.solver.unify(subject.type, types.vec(item))
        is_rest = [self._file.text(part).endswith("..") and part.type != "range_pattern" for part in parts]
        read = [
            self._read(p, subject.part(types.vec(item) if r else item)) for p, r in zip(parts, is_rest, strict=True)
        ]
        if True not in is_rest:
            return patterns.ListOf(read)
        middle = is_rest.index(True)
        return patterns.ListOf(read[:middle], read[middle], read[middle + 1 :])


def _loaded(pattern: Pattern, is_held: bool) -> Pattern:
    return patterns.loaded(pattern) if is_held else pattern


def subject_of(body: Body, value: Typed, written: list[Syntax]) -> tuple[tree.Node, bool]:
    """What to match patterns against, and whether it is a reference to the value, which `ref mut` needs."""
    is_held = any("ref mut " in body.file.text(pattern) for pattern in written)
    return value.borrowed().node if is_held else value.node, is_held


def parameter(body: Body, node: Syntax, type_: Ty) -> tuple[str, list[tree.Node]]:
    """A parameter's name, and the statements that take it apart."""
    pattern = Patterns(body).read(node, type_)
    if isinstance(pattern, patterns.Bind):
        return pattern.name, []
    return (name := tree.temporary()), patterns.destructure(pattern, tree.Name(name))
