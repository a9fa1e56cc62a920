"""An Erlang module's forms: functions, records, macros and imports; and how a call finds its function."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sutra.plugin import CompileError, SourceFile, did_you_mean, tree
from sutra.plugin.dynamic.definitions import Definitions, builtin
from sutra.plugin.dynamic.primitives import PRIMITIVES
from sutra.plugin.grammar import Syntax, Translator

_REASONS = {
    "a compiled program has no I/O; return the value instead": ("io", "file", "os", "logger"),
    "a compiled program has no processes": ("spawn", "spawn_link", "self", "put", "get", "gen_server", "ets", "timer"),
}


class Module(Translator):
    """A prelude holds several modules, each after its `-module`."""

    def __init__(self, source: SourceFile, grammar: object, prelude: Module | None) -> None:
        super().__init__(source, grammar)
        self.prelude = prelude or self
        self.definitions = Definitions(library=prelude is None)
        self.name = "main"
        self.records: dict[str, dict[str, Syntax | None]] = {}
        self.macros: dict[tuple[str, int | None], Syntax] = {}
        self._imports: dict[tuple[str, int], str] = {}
        self._exports: set[tuple[str, int]] = set()
        self._clauses: dict[tuple[str, int], list[Syntax]] = {}
        self.refuse_stray_errors(lambda n: n.child_by_field_name("body") if n.type == "function_clause" else None)
        conditions: list[bool] = []
        for form in self.children(self.root):
            if form.type in ("pp_ifdef", "pp_ifndef"):
                defined = any(name == self.text(self.field(form, "name")) for name, _ in self.macros)
                conditions.append(defined == (form.type == "pp_ifdef"))
            elif form.type in ("pp_else", "pp_endif") and conditions:
                conditions[-1:] = [not conditions[-1]] if form.type == "pp_else" else []
            elif all(conditions):
                self._read(form)
        self.definitions.close()

    def function(self, module: str, clauses: Sequence[Syntax], key: str) -> tree.Function:
        raise NotImplementedError

    def fields(self, node: Syntax | None, name: str) -> list[Syntax]:
        return [child for child in node.children_by_field_name(name) if child.is_named] if node else []

    def word(self, node: Syntax, name: str) -> str:
        """The atom in a field, perhaps inside a wrapper such as `#name` or `module:`."""
        return self.text(self.field(node, name)).strip("#.: ").strip("'")

    def name_and_arity(self, node: Syntax) -> tuple[str, int]:
        count = self.text(self.field(node, "arity")).strip("/ ")
        if not count.isdecimal() or len(count) > 3:
            raise self.unsupported(node, "an arity that is not a small integer")
        return self.word(node, "fun"), int(count)

    def _read(self, form: Syntax) -> None:
        match form.type:
            case "module_attribute":
                self.name = self.word(form, "name")
            case "export_attribute":
                self._exports.update(map(self.name_and_arity, self.fields(form, "funs")))
            case "import_attribute":
                self._imports |= dict.fromkeys(
                    map(self.name_and_arity, self.fields(form, "funs")), self.word(form, "module")
                )
            case "record_decl":
                fields = self.fields(form, "fields")
                self.records[self.word(form, "name")] = {self.word(f, "name"): self.value(f) for f in fields}
            case "pp_define":
                head = self.field(form, "lhs")
                params = head.child_by_field_name("args")
                self.macros[self.word(head, "name"), params and len(self.children(params))] = form
            case "pp_if" | "pp_elif" | "pp_undef":
                raise self.unsupported(form, f"-{form.type[3:]}")
            case "fun_decl":
                clause = self.field(form, "clause")
                name, count = self.word(clause, "name"), len(self.fields(self.field(clause, "args"), "args"))
                if (key := (f"{self.name}.{name}", count)) not in self._clauses:
                    make = partial(self.function, self.name, self._clauses.setdefault(key, []))
                    self.definitions.add(*key, make, self.location(form), (name, count) not in self._exports)
                self._clauses[key].append(form)

    def value(self, record_field: Syntax) -> Syntax | None:
        given = record_field.child_by_field_name("expr")
        return given and self.field(given, "expr")

    def call(self, node: Syntax, module: str | None, name: str, arguments: Sequence[tree.Node]) -> tree.Node:
        count = len(arguments)
        if module == "prim" and self.prelude is self:
            return tree.Prim(PRIMITIVES[name], arguments)
        if module in (None, self.name) and (callee := self.definitions.find(f"{self.name}.{name}", count)):
            return tree.Call(callee, arguments)
        if callee := self.prelude.definitions.find(
            f"{module or self._imports.get((name, count), 'erlang')}.{name}", count
        ):
            return tree.Call(callee, arguments)
        if module == "sutra" and (found := builtin(name, arguments)):
            return found
        full = f"{module}:{name}/{count}" if module else f"{name}/{count}"
        reason = next((reason for reason, names in _REASONS.items() if (module or name) in names), "")
        if reason or module not in (None, self.name):
            raise self.unsupported(node, f"'{full}'", reason)
        known = did_you_mean(name, [key.partition(".")[2] for key in self.definitions.arities])
        raise CompileError(f"the function '{full}' is not defined, or not supported{known}", self.location(node))
