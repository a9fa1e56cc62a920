"""Elixir's literals, operators and calls."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce

from sutra.frontends.elixir.modules import Module, Modules
from sutra.plugin import CompileError, did_you_mean, tree
from sutra.plugin.dynamic import maps, matching, texts
from sutra.plugin.dynamic.definitions import builtin
from sutra.plugin.dynamic.primitives import PRIMITIVES
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import If, Literal, Node, Prim

_OPERATORS = {"+": "add", "-": "sub", "*": "mul", "/": "divide", "==": "equal", "===": "same", "<": "lt", "<=": "le"}
_OPERATORS |= {">": "gt", ">=": "ge", "++": "concat", "<>": "text_concat"}
_UNARY = {
    "-": "Kernel.negate",
    "+": "Kernel.positive",
    "not": "Kernel.invert",
    "!": "Kernel.falsy",
    "~~~": "Bitwise.bnot",
}
_ESCAPES = dict(zip("abtnvfres0d", "\a\b\t\n\v\f\r\x1b \0\x7f", strict=True)) | {"\n": ""}
_ESCAPE = re.compile(r"\\(?:u\{(\w+)\}|u(\w{4})|x([0-7]\w)|(.))", re.DOTALL)
_REASONS = {
    "a compiled program has no I/O; return the value instead": ("IO", "File", "Logger", "System", ":io", "dbg"),
    "a compiled program has no processes": (
        "Process",
        "Task",
        "Agent",
        "GenServer",
        "spawn",
        "spawn_link",
        "send",
        "self",
    ),
    "streams are lazy; use Enum": ("Stream",),
}


class Expressions(Modules):
    bound: frozenset[str] = frozenset()
    """The variables that the function being translated has bound so far."""
    leaked: frozenset[str] = frozenset()
    """Those bound inside an expression, which Elixir lets the code after it see and we do not."""

    def on_integer(self, node: Syntax) -> Node:
        text = self.text(node)
        return Literal(int(text, 0 if text[1:2].isalpha() else 10))

    def on_float(self, node: Syntax) -> Node:
        return Literal(float(self.text(node)))

    def on_char(self, node: Syntax) -> Node:
        return Literal(ord(self.unescape(node, self.text(node)[1:])))

    def on_boolean(self, node: Syntax) -> Node:
        return Literal(self.text(node) == "true")

    def on_nil(self, node: Syntax) -> Node:
        return matching.nil()

    def atom(self, name: str) -> Node:
        return Literal(name == "true") if name in ("true", "false") else matching.atom(name)

    def on_atom(self, node: Syntax) -> Node:
        return self.atom(self.text(node)[1:])

    def on_quoted_atom(self, node: Syntax) -> Node:
        return self.atom(self.constant_text(node))

    def on_alias(self, node: Syntax) -> Node:
        return matching.atom(f"{maps.MODULE}{self.module_name(node, self.module)}")

    def unescape(self, node: Syntax, text: str) -> str:
        def one(match: re.Match[str]) -> str:
            if match[4] in ("x", "u"):
                raise self.unsupported(node, "a byte that is not ASCII")
            return _ESCAPES.get(match[4], match[4]) if match[4] else chr(int(match[1] or match[2] or match[3], 16))

        try:
            return _ESCAPE.sub(one, text)
        except (ValueError, OverflowError):
            raise CompileError("this escape is not a code point", self.location(node)) from None

    def pieces(self, node: Syntax) -> list[str | Syntax]:
        """The text and the interpolations between two quotes."""
        holes = [child for child in node.named_children if child.type == "interpolation"]
        start, end = self.field(node, "quoted_start"), self.field(node, "quoted_end")
        edges = [start.end_byte, *(edge for hole in holes for edge in (hole.start_byte, hole.end_byte)), end.start_byte]
        body = "\0".join(self._bytes[a:b].decode() for a, b in zip(edges[::2], edges[1::2], strict=True))
        if self.text(start) in ('"""', "'''"):
            body += self.text(end)[:-3]
            body = re.sub(rf"\n[ \t]{{0,{len(body.rpartition(chr(10))[2])}}}", "\n", body).partition("\n")[2]
        first, *others = (self.unescape(node, part) for part in body.split("\0"))
        return [first, *(piece for pair in zip(holes, others, strict=True) for piece in pair)]

    def constant_text(self, node: Syntax) -> str:
        text, *others = self.pieces(node)
        if others or not isinstance(text, str):
            raise self.unsupported(node, "interpolation here")
        return text

    def on_string(self, node: Syntax) -> Node:
        def piece(part: str | Syntax) -> Node:
            if isinstance(part, str):
                return Literal(part)
            if len(self.children(part)) != 1:
                raise self.unsupported(part, "an interpolation that is not one expression")
            return self.library(part, "Kernel.to_string", [self.translate(self.children(part)[-1])])

        return Prim(texts.concat, [piece(part) for part in self.pieces(node) if part] or [Literal("")])

    def on_charlist(self, node: Syntax) -> Node:
        return matching.make_list([Literal(ord(char)) for char in self.constant_text(node)])

    def on_sigil(self, node: Syntax) -> Node:
        name, modifiers = self.text(node)[1], self.child(node, "sigil_modifiers")
        if name in "sc":
            return self.on_string(node) if name == "s" else self.on_charlist(node)
        if name != "w" or (modifiers and self.text(modifiers) not in "as"):
            raise self.unsupported(node, "a regular expression" if name in "rR" else f"the sigil ~{name}")
        word = self.atom if modifiers and self.text(modifiers) == "a" else Literal
        return matching.make_list([word(text) for text in self.constant_text(node).split()])

    def segments(self, node: Syntax) -> list[tuple[Syntax, str]]:
        """The parts of `<<...>>`, each with "binary", "utf8" or "byte"."""
        found = []
        for part in self.children(node):
            value, kind = self.sides(part) if self.operator(part) == "::" else (part, None)
            if kind and self.text(kind) not in ("binary", "utf8"):
                raise self.unsupported(part, "a segment other than a byte, utf8 or binary")
            found.append((value, "binary" if value.type == "string" else self.text(kind) if kind else "byte"))
        return found

    def on_bitstring(self, node: Syntax) -> Node:
        parts = [(self.translate(value), kind) for value, kind in self.segments(node)]
        return Prim(
            texts.concat, [Literal(""), *(v if k == "binary" else matching.text_of(v, k == "byte") for v, k in parts)]
        )

    def on_tuple(self, node: Syntax) -> Node:
        made = matching.make_tuple([*map(self.translate, self.children(node))])
        return made if self.prelude is self else matching.data(made)

    def on_keywords(self, node: Syntax) -> Node:
        return matching.make_list([*map(self.translate, self.children(node))])

    def on_pair(self, node: Syntax) -> Node:
        return matching.make_tuple([self.atom(self.key(node)), self.translate(self.field(node, "value"))])

    def items(self, node: Syntax) -> tuple[list[Syntax], Syntax | None]:
        """A list's items, and what follows its `|`."""
        items = [
            item
            for part in self.children(node)
            for item in (self.children(part) if part.type == "keywords" else [part])
        ]
        if items and self.operator(items[-1]) == "|":
            last, tail = self.sides(items[-1])
            return [*items[:-1], last], tail
        return items, None

    def on_list(self, node: Syntax) -> Node:
        items, tail = self.items(node)
        return matching.make_list([*map(self.translate, items)], tail and self.translate(tail))

    def entries(self, node: Syntax) -> tuple[Syntax | None, list[tuple[str | Syntax, Syntax]]]:
        """What a map updates, if anything, and its keys and values. A key that is a string names an atom."""
        base, parts = None, self.children(content) if (content := self.child(node, "map_content")) else []
        if parts and self.operator(parts[0]) == "|":
            base, parts[0] = self.sides(parts[0])
        found: list[tuple[str | Syntax, Syntax]] = []
        for part in parts:
            if part.type == "keywords":
                found += [(self.key(pair), self.field(pair, "value")) for pair in self.children(part)]
            elif self.operator(part) == "=>":
                found.append(self.sides(part))
            else:
                raise self.syntax_error(part)
        return base, found

    def struct_of(self, node: Syntax) -> Module:
        name = self.module_name(node, self.module) or self.text(node)
        module = self.modules.get(name) or self.prelude.modules.get(name)
        if module is None or module.fields is None:
            raise self.unsupported(node, f"the struct {name}", "it is not defined in this file")
        return module

    def struct(self, node: Syntax, module: Module, given: Sequence[tuple[str | Syntax, Node]]) -> Node:
        owner = self if module.name in self.modules else self.prelude
        assert isinstance(owner, Expressions)
        fields = {maps.STRUCT: matching.atom(maps.MODULE + module.name)}
        for name, default in (module.fields or {}).items():
            fields[name] = owner.inside(module, default) if default else matching.nil()
        for key, value in given:
            if not isinstance(key, str) or key not in fields:
                raise CompileError(f"{module.name} has no field '{key}'", self.location(node))
            fields[key] = value
        return Prim(maps.make, [part for key, value in fields.items() for part in (matching.atom(key), value)])

    def inside(self, module: Module, node: Syntax) -> Node:
        """Code from the body of a module."""
        saved, self.module, self.bound = (self.module, self.bound), module, frozenset()
        try:
            return self.translate(node)
        finally:
            self.module, self.bound = saved

    def on_map(self, node: Syntax) -> Node:
        (base, entries), struct = self.entries(node), self.child(node, "struct")
        if struct and not base:
            given = [(key, self.translate(value)) for key, value in entries]
            return self.struct(node, self.struct_of(self.children(struct)[0]), given)
        pairs = [[self.atom(k) if isinstance(k, str) else self.translate(k), self.translate(v)] for k, v in entries]
        if not base:
            return Prim(maps.make, [part for pair in pairs for part in pair])
        start = self.translate(base)
        if struct:
            name = matching.atom(maps.MODULE + self.struct_of(self.children(struct)[0]).name)
            start = self.library(node, "Kernel.expect_struct", [start, name])
        return reduce(lambda map_, pair: Prim(maps.replace, [map_, *pair]), pairs, start)

    def on_access_call(self, node: Syntax) -> Node:
        return self.library(node, "Access.get", [self.translate(self.field(node, part)) for part in ("target", "key")])

    def on_identifier(self, node: Syntax) -> Node:
        if self.text(node) == "__MODULE__":
            return self.on_alias(node)
        if self.text(node) in self.leaked:
            raise self.unsupported(node, f"using '{self.text(node)}' after the expression that binds it")
        return (
            tree.Name(self.text(node)) if self.text(node) in self.bound else self.call(node, None, self.text(node), [])
        )

    def on_unary_operator(self, node: Syntax) -> Node:
        operator, operand = self.operator(node) or "", self.children(node)[0]
        if operator == "&":
            return self._capture(node, operand)
        if operator == "@":
            if f"@{(name := self.text(operand))}" in self.module.computed:
                raise self.unsupported(node, "an attribute that code in the module's body sets")
            values = [v for key, v in self.module.attributes if key == name and v.end_byte <= node.start_byte]
            return self.inside(self.module, values[-1]) if values else matching.nil()
        if operator == "-" and isinstance(literal := self.translate(operand), Literal) and operand.type == "integer":
            return Literal(-literal.value)
        if operator not in _UNARY:
            raise self.unsupported(node, f"the operator {operator} here")
        return self.library(node, _UNARY[operator], [self.translate(operand)])

    def _capture(self, node: Syntax, operand: Syntax) -> Node:
        if operand.type == "integer":
            return tree.Name(self.text(node))
        if self.operator(operand) == "/" and re.fullmatch(r"[^&(]+/\s*\d{1,3}|&+\s*/\s*2", self.text(operand)):
            target, count = self.sides(operand)
            names = [tree.temporary() for _ in range(int(self.text(count)))]
            return tree.Function("", [*map(tree.Param, names)], self.apply(target, [*map(tree.Name, names)]))
        arity = max(self._placeholders(operand), default=0)
        return tree.Function("", [tree.Param(f"&{index + 1}") for index in range(arity)], self.translate(operand))

    def _placeholders(self, node: Syntax) -> list[int]:
        if re.fullmatch(r"&\d{1,3}", self.text(node)):
            return [int(self.text(node)[1:])]
        return [number for child in node.named_children for number in self._placeholders(child)]

    def apply(self, node: Syntax, first: Sequence[Node]) -> Node:
        """A call, with some arguments before those that it has."""
        raise NotImplementedError

    def on_binary_operator(self, node: Syntax) -> Node:
        operator, (left, right) = self.operator(node) or "", self.sides(node)
        if operator == "=":
            raise self.unsupported(node, "a match inside an expression", "give it a line of its own")
        if operator == "|>":
            result = self.apply(right, [self.translate(left)])
            result.location = result.location or self.location(right)
            return result
        if operator == "//" and self.operator(left) == "..":
            return self.library(node, "Range.new", [*map(self.translate, (*self.sides(left), right))])
        a, b = self.translate(left), self.translate(right)
        forms: dict[str, Callable[[], Node]] = {
            "||": lambda: matching.either(a, b),
            "&&": lambda: matching.both(a, b),
            "or": lambda: If(matching.boolean(a), Literal(True), b),
            "and": lambda: If(matching.boolean(a), b, Literal(False)),
            "..": lambda: self.library(node, "Range.new", [a, b]),
            "in": lambda: self.library(node, "Enum.member?", [b, a]),
            "not in": lambda: Prim(PRIMITIVES["invert"], [forms["in"]()]),
        }
        return forms[operator]() if operator in forms else self.call(node, None, operator, [a, b])

    def library(self, node: Syntax, name: str, arguments: Sequence[Node]) -> Node:
        callee = self.prelude.definitions.find(name, len(arguments))
        assert callee is not None, name
        return tree.Call(callee, arguments)

    def call(self, node: Syntax, module: str | None, name: str, arguments: Sequence[Node]) -> Node:
        if module == ":prim" and self.prelude is self:
            return Prim(PRIMITIVES[name], arguments)
        searched = [module] if module else [self.module.name, *self.module.imports, "Kernel"]
        for candidate in searched:
            owner = self if candidate in self.modules else self.prelude
            if callee := owner.definitions.find(f"{candidate}.{name}", len(arguments)):
                return tree.Call(callee, arguments)
        if module in (None, "Kernel") and name in _OPERATORS and len(arguments) == 2:
            return Prim(PRIMITIVES[_OPERATORS[name]], arguments)
        if module == "Sutra" and (found := builtin(name, arguments)):
            return found
        full = f"{module}.{name}" if module else name
        if any(name in self.modules[candidate].macros for candidate in searched if candidate in self.modules):
            raise self.unsupported(node, f"the macro '{full}'")
        reason = next((reason for reason, names in _REASONS.items() if (module or name) in names), "")
        if not reason and module and module not in self.modules and module not in self.prelude.modules:
            reason = f"{module} is not defined in this file"
        if reason or (module and module not in self.modules):
            raise self.unsupported(node, f"'{full}/{len(arguments)}'", reason)
        known = [key.rpartition(".")[2] for key in self.definitions.arities] + sorted(self.bound)
        what = f"function '{full}/{len(arguments)}'" if node.type != "identifier" or arguments else f"name '{name}'"
        raise CompileError(
            f"the {what} is not defined, or not supported{did_you_mean(name, known)}", self.location(node)
        )
