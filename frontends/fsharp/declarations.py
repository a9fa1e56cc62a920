"""Modules, types and top-level definitions. Bodies are translated when they are first needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from sutra.frontends.fsharp import errors
from sutra.frontends.fsharp.expressions import active_names
from sutra.frontends.fsharp.model import BUILT_IN, Binding, Declaration, Names, UnionCase, Written, local_name
from sutra.frontends.fsharp.patterns import Bound
from sutra.frontends.fsharp.records import Records
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, aggregates, did_you_mean, tree, unsupported, vectors

Defined = dict[tuple[str, str], Any]


def merged(old: Names, new: Names) -> Defined:
    """Modules of one name add up, and so do the record types that have a field."""
    result = {**old, **new}
    for key in new.keys() & old.keys():
        if key[0] == "module":
            result[key] = merged(old[key], new[key])
        elif key[0] == "field":
            result[key] = tuple(dict.fromkeys((*new[key], *old[key])))
    return result


class Declarations(Records):
    def module(self, forms: Sequence[Form], path: str = "") -> Names:
        """What `forms` define. In the prelude, that includes what they open."""
        defined: Defined = {}
        with self.scope():
            for form in forms:
                names = getattr(self, f"_define_{form.kind}")(form, path)
                self.names = merged(self.names, names)
                if form.kind != "open" or (self.in_prelude and path):
                    defined = merged(defined, names)
        return defined

    def _define_header(self, form: Form, path: str) -> Names:
        return {}

    def _define_open(self, form: Form, path: str) -> Names:
        """A namespace that is not known, such as a test framework's, is passed over."""
        if isinstance(names := self.find(form.text, "module"), dict):
            return names
        if form.text.rpartition(".")[2] in ("Checked", "NonStructuralComparison"):
            raise unsupported(f"'open {form.text}'", form.location)
        return {}

    def _define_alias(self, form: Form, path: str) -> Names:
        return {("module", form.text): self.find(form.parts[0].text, "module") or {}}

    def _define_module(self, form: Form, path: str) -> Names:
        names = self.module(form.parts, f"{path}{form.text}.")
        return merged(names if "AutoOpen" in form.flags else {}, {("module", form.text): names})

    def _define_broken(self, form: Form, path: str) -> Names:
        """A value that could not be read may have changed what it mentions."""
        assert form.error is not None
        known = [self.names.get(("value", part.text)) for part in form.parts]
        mentions = [self.reference(each) for each in known if each and each.kind in ("variable", "function")]
        body = tree.Block([tree.Invalid(form.error), *mentions])
        if form.text == "value":
            self._constant("", form, lambda: body)
        if form.text != "function":
            fields = {("field", part.text): (Declaration("", form),) for part in form.parts if form.text == "type"}
            return {**fields, **{("value", name): Binding("broken", error=form.error) for name in form.flags}}
        bindings = {("value", name): self._global("function", path + name, form) for name in form.flags}
        for (_, name), binding in bindings.items():
            self.output.functions.add(binding.name, partial(tree.Function, name, [tree.Param("_")], body))
        return bindings

    def _global(self, kind: str, name: str, form: Form) -> Binding:
        core = f"{self.output.unique(('lib.' if self.in_prelude else '') + local_name(name))}#"
        return Binding(kind, core, self.in_prelude, form.flags, form, self.names)

    def _later(self, binding: Binding, translate: Callable[[], tree.Node]) -> Callable[[], tree.Node]:
        def run() -> tree.Node:
            with self.scope(binding.names):
                try:
                    return translate()
                except CompileError as error:
                    return tree.Invalid(error)

        return run

    def _function(self, form: Form, path: str) -> Binding:
        binding = self._global("function" if form.parts[1:] else "property", path + form.text, form)
        translate = self._later(binding, partial(self.on_function, form))

        def make() -> tree.Function:
            if isinstance(function := translate(), tree.Function):
                return function
            return tree.Function(form.text, [tree.Param(tree.temporary()) for _ in form.parts[1:]], function)

        (self.output.library if self.in_prelude else self.output.functions).add(binding.name, make)
        return binding

    def _define_let(self, form: Form, path: str) -> Names:
        defined: Bound = {}
        for part in form.parts:
            part = replace(part, flags=part.flags | form.flags)
            if part.kind == "value" and self.in_prelude:  # evaluated at each use, and so generic
                part = Form("function", part.location, part.parts[1:], part.parts[0].text)
            if part.kind == "function":
                defined["value", part.text] = binding = self._function(part, path)
                defined |= active_names(binding)
            else:
                defined |= self._define_value(part, path)
        for binding in defined.values() if "rec" in form.flags else ():
            binding.names = {**self.names, **defined}
        return defined

    def _constant(self, name: str, form: Form, translate: Callable[[], tree.Node]) -> Binding:
        binding = self._global("variable", name, form)
        binding.name = binding.name if name else tree.temporary()
        later = self._later(binding, translate)
        if "mutable" in form.flags:
            self.output.variables.add(binding.name)
        self.output.constants.add(binding.name, lambda: tree.Block([later()], location=form.location))
        return binding

    def _define_value(self, form: Form, path: str) -> Bound:
        (pattern, body), bound = form.parts, Bound()
        try:
            self.pattern(pattern, bound)
        except CompileError as error:
            return {
                ("value", p.text): Binding("broken", error=error)
                for p in pattern.walk()
                if p.kind == "name" and not p.parts
            }
        if "rec" in form.flags:
            refusal = unsupported("'let rec' of something other than a function", form.location)
            return {key: Binding("broken", error=refusal) for key in bound}
        if pattern.kind == "name" and bound and not pattern.parts:
            return {key: self._constant(path + key[1], form, partial(self.expression, body)) for key in bound}
        whole = self._constant("pattern" if bound else "", form, partial(self.expression, body))

        def part(name: str) -> tree.Node:
            return tree.Block([*self.destructure(pattern, tree.Name(whole.name), {}), tree.Name(name)])

        return {key: self._constant(path + key[1], form, partial(part, local.name)) for key, local in bound.items()}

    def _define_statement(self, form: Form, path: str) -> Names:
        self._constant("", form, partial(self.expression, form.parts[0]))
        return {}

    def _define_exception(self, form: Form, path: str) -> Names:
        (case,) = form.parts
        self.output.counts["%exceptions"] += 1
        name = self.output.unique(f"exception {case.text}").removeprefix("exception ")
        made = UnionCase(name, self.output.counts["%exceptions"], errors.EXN)
        return {("value", case.text): Binding("case", case.text, form=case, names=self.names, case=made)}

    def _define_extern(self, form: Form, path: str) -> Names:
        """`[<DllImport("sutra")>] extern` brings in a builtin."""
        function, count = vectors.BUILTINS.get(form.text, (None, 0))
        if '"sutra"' not in form.flags or function is None:
            what = f"the external function '{form.text}'{did_you_mean(form.text, vectors.BUILTINS)}"
            return {("value", form.text): Binding("broken", error=unsupported(what, form.location))}
        if len(form.parts) != (max(len(form.parts), 1) if count is None else count):
            error = CompileError(f"'{form.text}' is declared with the wrong number of parameters", form.location)
            return {("value", form.text): Binding("broken", error=error)}
        argument, size = tree.Name("arguments"), len(form.parts)
        parts = [argument] if size == 1 else [tree.with_key(aggregates.item, argument, i) for i in range(size)]
        binding = replace(self._global("function", form.text, form), in_library=True)
        body = tree.Prim(function, parts)
        self.output.library.add(binding.name, lambda: tree.Function(form.text, [tree.Param(argument.name)], body))
        return {("value", form.text): binding}

    def _define_types(self, form: Form, path: str) -> Names:
        defined: Defined = {}
        group, members = list[Declaration](), list[tuple[Binding, Bound]]()
        for part in form.parts:
            fields: Bound = {}
            if part.kind == "extension":
                written = Written.of(Form("type", part.location, text=part.text), self.names)
                declaration = written.declaration or Declaration(BUILT_IN + written.name, part)
                inner: Defined = {}
            else:
                name = BUILT_IN + part.text if self.in_prelude else self.output.unique(f"type {path}{part.text}")
                name = f"{BUILT_IN}class " * (part.kind == "class") + name.removeprefix("type ")
                group.append(declaration := Declaration(name, part, group=group))
                if part.kind == "class":
                    fields = self.instance_fields(part.parts[0])
                    defined["value", part.text] = binding = self._constructor(declaration, fields, path)
                    members.append((binding, {}))
                inner = self._contents(declaration)
                hidden = "RequireQualifiedAccess" in part.flags | form.flags
                defined = merged(defined, {**({} if hidden else inner), ("type", part.text): (declaration,)})
            for member in (each for each in part.parts if each.kind == "function"):
                binding = self._function(member, f"{path}{part.text}.")
                members.append((binding, {} if "static" in member.flags else fields))
                owners = self.output.members[member.text]
                if ("value", member.text) in inner or any(kind == declaration.name for kind, _ in owners):
                    binding.error = unsupported(f"overloading the member '{member.text}'", member.location)
                if "static" in member.flags and member.text[0].isalpha():
                    inner["value", member.text] = binding
                else:
                    owners.append((declaration.name, binding))
            defined = merged(defined, {("module", part.text): inner})
        names = merged(self.names, defined)
        for declaration in group:
            declaration.names = names
        for binding, fields in members:
            binding.names = {**names, **fields}
        return defined

    def _constructor(self, declaration: Declaration, fields: Bound, path: str) -> Binding:
        form = declaration.form.parts[0]
        parameter, body = form.parts
        kept = [Form("name", form.location, text=binding.name) for binding in fields.values()]
        body = replace(body, parts=[*body.parts, Form("gather", form.location, kept, declaration.name)])
        return self._function(Form("function", form.location, [parameter, body], form.text, frozenset({"class"})), path)

    def _contents(self, declaration: Declaration) -> Defined:
        if declaration.fields:
            self.output.records.append(declaration)
        inner: Defined = {("field", name): (declaration,) for name in declaration.fields}
        for tag, case in enumerate(declaration.cases):
            made = UnionCase(case.text, tag, declaration.name)
            inner["value", case.text] = Binding("case", case.text, form=case, case=made, owner=declaration)
        return inner
