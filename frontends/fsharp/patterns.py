"""The first layer of the translator: looking names up, and patterns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial, reduce

from sutra.frontends.fsharp import errors, literals, numbers, primitives
from sutra.frontends.fsharp.annotations import annotated, is_telling
from sutra.frontends.fsharp.model import Binding, Declaration, Names, Output, Written, local_name
from sutra.frontends.fsharp.syntax import LITERALS, Form
from sutra.plugin import CompileError, aggregates, did_you_mean, patterns, quantity, tree, unsupported
from sutra.plugin.patterns import ANYTHING, Pattern

Bound = dict[tuple[str, str], Binding]
"""The names that a pattern binds."""

_ELSEWHERE = "bigint box decimal enum exit float32 hash lock nameof single typeof unbox"
_IO = {"Console", "Directory", "File", "IO", "stderr", "stdin", "stdout"}


def _plain(pattern: Pattern) -> Pattern:
    return patterns.View(lambda subject: tree.Prim(aggregates.plain, [subject]), pattern)


def _equal_to(value: tree.Node) -> Pattern:
    return patterns.Satisfies(lambda subject: tree.Prim(numbers.OPERATORS["="][0], [subject, value]))


class Patterns:
    def __init__(self, output: Output, names: Names, in_prelude: bool) -> None:
        self.output, self.names, self.in_prelude = output, names, in_prelude

    @contextmanager
    def scope(self, names: Names | None = None) -> Iterator[None]:
        saved, self.names = self.names, self.names if names is None else names
        try:
            yield
        finally:
            self.names = saved

    def add(self, names: Names) -> None:
        self.names = {**self.names, **names}

    def expression(self, form: Form) -> tree.Node:
        raise NotImplementedError

    def reference(self, binding: Binding) -> tree.Node:
        raise NotImplementedError

    def find(self, path: str, namespace: str = "value") -> object:
        *modules, name = path.split(".") if path[0].isalpha() else [path]
        scope = self.names
        for module in modules:
            scope = scope.get(("module", module), {})
        return scope.get((namespace, name))

    def look_up(self, path: str, form: Form) -> Binding:
        if isinstance(binding := self.find(path), Binding):
            if binding.error:
                raise binding.error
            return binding
        if path[0].isalpha() and isinstance(owner := self.find(path.partition(".")[0]), Binding) and owner.error:
            raise owner.error
        if _IO.intersection(path.split(".")):
            raise unsupported(f"'{path}'", form.location, "a compiled program has no I/O")
        if "." in path or path in _ELSEWHERE.split() or not path[0].islower():
            raise unsupported(f"'{path}'", form.location, "it is not in this file or in Sutra's F# library")
        hint = did_you_mean(path, [name for namespace, name in self.names if namespace == "value"])
        raise CompileError(f"unknown name '{path}'{hint}", form.location)

    def record_type(self, fields: Sequence[Form], form: Form, complete: bool) -> Declaration:
        """The latest record type that has these fields."""
        names = {part.text.rpartition(".")[2] for part in fields}
        path = max((part.text for part in fields), key=lambda text: text.count("."), default="_")
        found = self.find(path, "field")
        candidates = [c for c in found if names <= set(c.fields)] if isinstance(found, tuple) else []
        fitting: list[Declaration] = [c for c in candidates if not complete or names == set(c.fields)]
        if not fitting and isinstance(found, tuple) and (error := found[0].form.error):
            raise error
        if not fitting:
            raise CompileError(f"no record type has just the fields {', '.join(sorted(names))}", form.location)
        if complete and len(fitting) > 1:
            raise unsupported("a record whose fields two types have", form.location, "write Type.Field for one field")
        return fitting[0]

    def pattern(self, form: Form, bound: Bound) -> Pattern:
        if form.kind in LITERALS:
            return _equal_to(literals.literal(form))
        if form.kind == "name":
            return self._named(form, bound)
        if form.kind == "typed":
            inner, written = self.pattern(form.parts[0], bound), Written.of(form.parts[1], self.names)
            return patterns.View(partial(annotated, written=written), inner) if is_telling(written) else inner
        if form.kind == "instance":
            names = self.classes(form)
            return reduce(patterns.Either, [patterns.CaseOf(name) if name else ANYTHING for name in names])
        if form.kind == "record":
            fields = {part.text.rpartition(".")[2]: self.pattern(part.parts[0], bound) for part in form.parts}
            return _plain(patterns.RecordOf(fields))
        parts = [self.pattern(part, bound) for part in form.parts]
        match form.kind:
            case "tuple":
                return patterns.TupleOf(parts) if parts else ANYTHING
            case "or":
                return reduce(lambda rest, option: patterns.Either(option, rest), reversed(parts))
            case "both":
                return reduce(patterns.Both, parts)
            case "cons":
                return patterns.ListOf(parts[:-1], parts[-1])
            case "list":
                return patterns.ListOf(parts)
            case "array":
                return _plain(patterns.ListOf(parts))
        raise unsupported("this pattern", form.location)

    def classes(self, form: Form) -> list[str | None]:
        """The exceptions that a pattern may match. None stands for all."""
        if form.kind in ("or", "both"):
            return [name for part in form.parts[: 1 if form.kind == "both" else None] for name in self.classes(part)]
        if form.kind == "name" and isinstance(binding := self.find(form.text), Binding) and binding.case:
            return [binding.case.name] if binding.kind == "case" else [None]
        if form.kind != "instance" or (name := form.text.rpartition(".")[2].removesuffix("Exception")) in ("", "exn"):
            return [None]
        if name not in errors.CLASSES:
            raise unsupported(f"testing for the type '{form.text}'", form.location)
        return [errors.CLASSES[each].name for each in (name, *["ArgumentOutOfRange"] * (name == "Argument"))]

    def _named(self, form: Form, bound: Bound) -> Pattern:
        name = form.text
        if name in ("_", "true", "false"):
            return ANYTHING if name == "_" else _equal_to(tree.Literal(name == "true"))
        if isinstance(active := self.find(name, "pattern"), Binding):
            return self._active(form, active, bound)
        if isinstance(binding := self.find(name), Binding):
            if binding.kind == "case":
                return self._case(form, binding, bound)
            if "Literal" in binding.flags:
                return _equal_to(self.reference(binding))
        if form.parts or (name[0].isalpha() and "." in name) or (name[0].isupper() and self._may_be_case(form)):
            self.look_up(name, form)
            raise unsupported(f"the pattern '{name}'", form.location)
        bound["value", name] = Binding("variable", local_name(name))
        return patterns.Bind(local_name(name))

    def _may_be_case(self, form: Form) -> bool:
        """A capitalised name that is not known may be a case from another file, or of a type that was refused."""
        binding = self.find(form.text)
        return "binds" not in form.flags and (
            len(form.text) > 2 or (isinstance(binding, Binding) and bool(binding.error))
        )

    def _active(self, form: Form, binding: Binding, bound: Bound) -> Pattern:
        assert binding.form is not None
        count, options = max(len(binding.form.parts) - 2, 0), binding.form.text.strip("|").split("|")
        function, arguments = self.reference(binding), [self.expression(part) for part in form.parts[:count]]
        inner = self.pattern(form.parts[count], bound) if form.parts[count:] else ANYTHING
        if len(options) > 1:
            inner = patterns.CaseOf(
                "Some" if "_" in options else form.text.rpartition(".")[2], [inner][: len(form.parts) - count]
            )
        call = partial(primitives.classify, is_partial="_" in options)
        return patterns.View(lambda subject: tree.Prim(call, [function, *arguments, subject]), inner)

    def _case(self, form: Form, binding: Binding, bound: Bound) -> Pattern:
        assert binding.case is not None
        assert binding.form is not None
        fields, parts = binding.form.parts, form.parts
        if len(parts) == 1 and parts[0].kind == "named":
            given = {part.text: part.parts[0] for part in parts[0].parts if part.kind == "field"}
            if len(given) != len(parts[0].parts) or not given.keys() <= {part.text for part in fields}:
                raise CompileError(f"'{form.text}' does not have these fields", form.location)
            inner = [self.pattern(given[part.text], bound) if part.text in given else ANYTHING for part in fields]
        elif len(parts) == 1 and parts[0].text == "_" and parts[0].kind == "name":
            inner = []
        elif len(parts) == 1 and len(fields) > 1 and parts[0].kind == "tuple":
            inner = [self.pattern(part, bound) for part in parts[0].parts]
        elif len(parts) == len(fields) <= 1:
            inner = [self.pattern(part, bound) for part in parts]
        else:
            raise CompileError(f"'{form.text}' has {quantity(len(fields), 'field')}", form.location)
        is_boxed = binding.owner is not None and binding.owner.recurs_in([binding.form])
        loaded = patterns.View(lambda subject: tree.Prim(aggregates.load, [subject]), patterns.TupleOf(inner))
        case = patterns.CaseOf(binding.case.name, [loaded] if is_boxed else inner)
        return patterns.View(lambda subject: tree.Prim(primitives.union, [subject]), case)

    def destructure(self, form: Form, value: tree.Node, bound: Bound) -> list[tree.Node]:
        return patterns.destructure(self.pattern(form, bound), value, tree.Prim(errors.no_match))
