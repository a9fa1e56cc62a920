"""Making and copying records, and the instances of classes, which are records of what their constructors bind."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from sutra.frontends.fsharp import primitives
from sutra.frontends.fsharp.annotations import annotated
from sutra.frontends.fsharp.calls import Make, held
from sutra.frontends.fsharp.expressions import Expressions
from sutra.frontends.fsharp.model import Binding, Declaration, Written, is_kind, local_name
from sutra.frontends.fsharp.patterns import Bound
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, tree, unsupported
from sutra.plugin.values import record_of

Fields = Mapping[str, tree.Node]


def _plain_record(name: str, fields: Fields) -> tree.Node:
    names = sorted(fields)
    return tree.Prim(
        lambda _, *parts: record_of(name, dict(zip(names, parts, strict=True))), [fields[n] for n in names]
    )


def _record(declaration: Declaration, fields: Fields) -> tree.Node:
    values = [annotated(fields[n], Written.of(f.parts[0], declaration.names)) for n, f in declaration.fields.items()]
    return (Make if declaration.mutable else tree.Prim)(
        partial(primitives.make_record, declaration=declaration), values
    )


class Records(Expressions):
    def _given(self, parts: Sequence[Form], use: Callable[[Fields], tree.Node]) -> tree.Node:
        """Fields are evaluated in the order in which they are written."""
        names = [part.text.rpartition(".")[2] for part in parts]
        values = [self.expression(part.parts[0]) for part in parts]
        return held(values, lambda *given: use(dict(zip(names, given, strict=True))))

    def on_record(self, form: Form) -> tree.Node:
        if form.text == "{|":
            return self._given(form.parts, partial(_plain_record, ""))
        return self._given(form.parts, partial(_record, self.record_type(form.parts, form, complete=True)))

    def on_copy(self, form: Form) -> tree.Node:
        source, *parts = form.parts
        if form.text == "{|":
            raise unsupported("copying an anonymous record", form.location)
        if nested := next((p for p in parts if "." in p.text and not self.find(p.text, "field")), None):
            raise unsupported("updating a nested field", nested.location)
        self.record_type(parts, form, complete=False)

        def copy(old: tree.Node, given: Fields) -> tree.Node:
            result: tree.Node = tree.Invalid(CompileError("the value is not a record with these fields", form.location))
            for declaration in self.output.records:
                if given.keys() <= declaration.fields.keys():
                    fields = {name: tree.with_key(primitives.field, old, name) for name in declaration.fields}
                    fields |= {name: tree.Prim(primitives.like, [fields[name], new]) for name, new in given.items()}
                    result = tree.If(
                        tree.with_key(is_kind, old, declaration.name), _record(declaration, fields), result
                    )
            return result

        return held([self.expression(source)], lambda old: self._given(parts, partial(copy, old)))

    def instance_fields(self, constructor: Form) -> Bound:
        """The names that a constructor binds, as the class's members see them."""
        bound: Bound = {}
        self.pattern(constructor.parts[0], bound)
        for part in (part for each in constructor.parts[1].parts if each.kind == "let" for part in each.parts):
            own: Bound = {}
            if part.kind == "function":
                own["value", part.text] = Binding("variable", local_name(part.text))
            else:
                self.pattern(part.parts[0], own)
            bound |= {key: replace(binding, flags=part.flags) for key, binding in own.items()}
        return {key: replace(binding, kind="field", flags=binding.flags | {"field"}) for key, binding in bound.items()}

    def on_gather(self, form: Form) -> tree.Node:
        return _plain_record(form.text, {f"%{part.text}": tree.Name(part.text) for part in form.parts})
