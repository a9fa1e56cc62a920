"""Writing values into a Python file."""

from __future__ import annotations

import ast
from collections.abc import Collection, Sequence

from sutra.frontends.python.translate import modules
from sutra.plugin import CompileError, Location, SourceFile
from sutra.plugin.editing import SourceEditor, Span, string_literal
from sutra.plugin.loading import LOADS

_LANG = "sutra.lang"


class Editor(SourceEditor):
    comment = "#"

    def __init__(self, source: SourceFile, data: bytes, others: Sequence[SourceFile] = ()) -> None:
        super().__init__(source, data, others)
        self._module = modules.parse(source)
        self._imports = modules.imports(self._module)
        self._added: dict[str, str] = {}
        self._assignments: dict[str, ast.Assign | ast.AnnAssign] = {}
        for node in self._module.body:
            match node:
                case (
                    ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name), value=ast.expr())
                ):
                    self._assignments[name] = node

    def _offset(self, line: int, column: int) -> int:
        return self.line(line).start + len(self.source.lines[line - 1].encode()[:column].decode())

    def _span(self, node: ast.expr | ast.stmt | ast.alias) -> Span:
        end = self._offset(node.end_lineno or node.lineno, node.end_col_offset or 0)
        return Span(self._offset(node.lineno, node.col_offset), end)

    def _builtin(self, node: ast.AST | None) -> str:
        """The name in `sutra.lang` that `node` is a call of, if any."""
        if not isinstance(node, ast.Call):
            return ""
        first, dot, rest = ast.unparse(node.func).partition(".")
        path = self._imports.get(first) or (f"{_LANG}.{first}" if f"*{_LANG}" in self._imports else "")
        module, _, name = f"{path}{dot}{rest}".rpartition(".")
        return name if module == _LANG else ""

    def _spelled(self, builtin: str) -> str:
        """How the file can name one of `sutra.lang`. An import gets it if need be, so that no line moves."""
        for name, path in self._imports.items():
            if name == f"*{_LANG}":
                return builtin
            if f"{_LANG}.{builtin}.".startswith(f"{path}.") and (path != "sutra" or not self._listing()):
                return name + f"{_LANG}.{builtin}".removeprefix(path)
        if (listing := self._listing()) is None:
            raise CompileError(f"training needs a top-level 'from {_LANG} import …'", Location(self.source.name))
        self._added[builtin] = self.unused_name(builtin)
        names = (name if name == alias else f"{name} as {alias}" for name, alias in self._added.items())
        end = self._span(listing.names[-1]).end
        self.replace(Span(end, end), "".join(f", {name}" for name in names))
        return self._added[builtin]

    def _listing(self) -> ast.ImportFrom | None:
        return next((n for n in self._module.body if isinstance(n, ast.ImportFrom) and n.module == _LANG), None)

    def names(self) -> Collection[str]:
        return self._assignments.keys()

    def _start(self, name: str) -> ast.expr | None:
        """The value of a top-level name, or the starting value if it is a trainable."""
        value = self._assignments[name].value if name in self._assignments else None
        return value.args[0] if isinstance(value, ast.Call) and self._builtin(value) == "trainable" else value

    def set_constant(self, name: str, literal: str) -> None:
        if start := self._start(name):
            self.replace(self._span(start), literal)

    def set_trainable(self, name: str, literal: str, is_file: bool) -> None:
        self.set_constant(name, f"{self._spelled('load_matrix')}({literal})" if is_file else literal)

    def make_trainable(self, constant: str) -> str | None:
        if (start := self._start(constant)) is None:
            return None
        node, plain = self._assignments[constant], (ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop)
        leaves = [part for part in ast.walk(start) if not isinstance(part, plain)]
        if not all(isinstance(part, ast.Constant) and type(part.value) in (int, float) for part in leaves):
            message = f"only a number can be calibrated, as in '{constant} = 0.5'"
            raise CompileError(message, self.source.location(self._span(node).start))
        if start is node.value:
            maker, begin = self.unused_name("calibrated"), self._span(node).start
            self.replace(Span(begin, begin), f"from {_LANG} import trainable as {maker}; ")
            self.replace(self._span(start), f"{maker}(1.0)")
        return constant

    def _loads(self) -> dict[Location, ast.Call]:
        calls = (node for node in ast.walk(self._module) if isinstance(node, ast.Call) and self._builtin(node) in LOADS)
        return {self.source.location(self._span(call).start): call for call in calls}

    def loads(self) -> Collection[Location]:
        return [at for at, call in self._loads().items() if not self.is_replaced(self._span(call))]

    def set_load(self, at: Location, file: str, in_order: bool) -> None:
        call = self._loads()[at]
        self.replace(self._span(call.args[0]), string_literal(file))
        if in_order:
            self.replace(self._span(call.func), self._spelled("load_column"))

    def keep_texts(self, name: str, texts: Sequence[str] | str) -> None:
        listed = self.listed(texts, self._spelled("load_lines") if isinstance(texts, str) else "")
        self.append(f"{name} = {self._spelled('embed')}({listed})  # so that nearest_string still knows them")
