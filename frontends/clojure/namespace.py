"""A Clojure file's definitions, its literals, and what its symbols stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial

from sutra.frontends.clojure import language, memoize
from sutra.plugin import CompileError, Context, SourceFile, Value, did_you_mean, quantity
from sutra.plugin.dynamic import functions, kinds, maps, matching
from sutra.plugin.dynamic.definitions import Definitions, builtin
from sutra.plugin.grammar import Lazy, Syntax, Translator
from sutra.plugin.tree import Call, Function, Literal, Name, Node, Param, Prim

Arity = tuple[Syntax, Sequence[Syntax]]
"""A function's parameter vector, and its body."""

_CHARACTERS = {"newline": "\n", "space": " ", "tab": "\t", "return": "\r", "backspace": "\b", "formfeed": "\f"}
_ESCAPES = dict(zip('btnfr"\\', '\b\t\n\f\r"\\', strict=True))
_FIELDS = {"Math/PI": 3.141592653589793, "Math/E": 2.718281828459045, "##Inf": float("inf"), "##-Inf": float("-inf")}
_FIELDS |= {"Long/MAX_VALUE": 2**63 - 1, "Long/MIN_VALUE": -(2**63)}
_FIELDS |= {"Integer/MAX_VALUE": 2**31 - 1, "Integer/MIN_VALUE": -(2**31)}
_REASONS = {
    "a compiled program has no I/O; return the value instead": "println print prn printf slurp spit read-line",
    "a compiled program has no mutable state": "atom swap! reset! ref volatile! transient doseq dotimes while set!",
    "a compiled program has no threads": "future pmap promise agent deliver",
    "it is lazy": "lazy-seq lazy-cat repeatedly delay",
}


class Namespace(Translator):
    """The arity of a function `f` that takes any number of arguments is defined as `f&`, with the rest as a vector."""

    def __init__(self, source: SourceFile, grammar: object, prelude: Namespace | None) -> None:
        super().__init__(source, grammar)
        self.prelude = prelude or self
        self.definitions = Definitions(library=prelude is None)
        self.constants: Lazy[Node] = Lazy()
        self.locals: frozenset[str] = frozenset()
        self.methods: dict[str, list[Sequence[Syntax]]] = {}
        self._aliases: dict[str, str] = {}
        self._starts: dict[str, int] = {}
        self._refused: dict[str, str] = {}
        defined: set[str] = set()
        for form in self.children(self.root):
            if form.is_error or self.root.is_error or (form.has_error and form.next_sibling is None):
                raise self.syntax_error(form)
            if form.type == "list_lit" and len(items := self.items(form)) > 1:
                self._read(form, self.symbol(items[0]), items[1:], defined)
        self.definitions.close()
        if "main" not in self._starts and "-main" in self.definitions.functions:
            self.definitions.functions.add("main", lambda: self.definitions.functions["-main"])

    def function(self, name: str, arity: Arity) -> Function:
        raise NotImplementedError

    def multimethod(self, name: str, dispatch: Syntax, count: int, key: str) -> Function:
        raise NotImplementedError

    def items(self, node: Syntax) -> list[Syntax]:
        return node.children_by_field_name("value")

    def symbol(self, node: Syntax) -> str:
        """A symbol or a keyword without its metadata, and nothing for any other form."""
        if node.type != "sym_lit":
            return self.text(node) if node.type == "kwd_lit" else ""
        return "/".join(
            self.text(part) for field in ("namespace", "name") for part in node.children_by_field_name(field)
        )

    def arities(self, forms: Sequence[Syntax]) -> list[Arity]:
        """Of what follows a function's name."""
        for index, form in enumerate(forms):
            if form.type == "vec_lit":
                return [(form, forms[index + 1 :])]
        found = [(items[0], items[1:]) for form in forms if form.type == "list_lit" and (items := self.items(form))]
        return sorted(found, key=lambda arity: self.is_variadic(arity[0]))

    def is_variadic(self, params: Syntax) -> bool:
        return "&" in map(self.symbol, self.items(params))

    def _read(self, form: Syntax, head: str, items: Sequence[Syntax], defined: set[str]) -> None:
        name = self.symbol(items[0])
        if head in ("def", "defonce", "defn", "defn-", "defmulti"):
            if name in defined:
                self._refused[name] = f"'{name}', which is defined twice,"
            defined.add(name)
            self._starts.setdefault(name, form.start_byte)
        match head:
            case "defn" | "defn-":
                self._define(form, name, self.arities(items[1:]), private=head == "defn-")
            case "def" | "defonce":
                inner = self.items(items[-1]) if items[-1].type == "list_lit" else []
                if memoized := [*map(self.symbol, inner[:1])] == ["memoize"] and inner[-1].type == "list_lit":
                    inner = self.items(inner[-1])
                if [*map(self.symbol, inner[:2])] == ["fn", ""]:
                    self._define(form, name, self.arities(inner[1:]), private=False, memoized=memoized)
                else:
                    self.constants.add(name, partial(self._top_level, partial(self.translate, items[-1])))
            case "declare":
                self._starts |= {
                    self.symbol(item): form.start_byte for item in items if self.symbol(item) not in defined
                }
            case "defmulti":
                self.methods[name] = [items[-1:]]
            case "defmethod" if name in self.methods:
                self.methods[name].append(items[1:])
                for params, _ in self.arities(items[2:]):
                    make = partial(self.multimethod, name, self.methods[name][0][0], len(self.items(params)))
                    self.definitions.add(name, len(self.items(params)), make, self.location(form))
            case "defrecord" if items[1:]:
                for constructor in (f"->{name}", f"{name}."):
                    keys = [f":{self.symbol(field)}" for field in self.items(items[1])]
                    self.definitions.add(constructor, len(keys), partial(_constructor, name, keys), self.location(form))
            case "defmacro" | "defprotocol" | "deftype":
                self._refused[name] = f"the {head.removeprefix('def')} '{name}'"
            case "ns" | "require":
                self._read_requires(form)

    def _read_requires(self, node: Syntax) -> None:
        items = self.items(node)
        for key, value in zip(items[1::2], items[2::2], strict=False) if node.type == "vec_lit" else ():
            if self.symbol(key) == ":as":
                self._aliases[f"{self.symbol(value)}/"] = f"{self.symbol(items[0])}/"
            elif self.symbol(key) == ":refer":
                self._aliases |= {n: f"{self.symbol(items[0])}/{n}" for n in map(self.symbol, self.items(value))}
        for item in items:
            self._read_requires(item)

    def _top_level(self, make: Callable[[], Node]) -> Node:
        self.locals = frozenset()
        return make()

    def _define(self, form: Syntax, name: str, arities: Sequence[Arity], private: bool, memoized: bool = False) -> None:
        if memoized:
            self.constants.add(f"{name} results", memoize.new_table)

        def make(arity: Arity, key: str) -> Function:
            if form.has_error:
                raise self.syntax_error(form)
            self.locals = frozenset()
            function = self.function(name, arity)
            return memoize.remembering(function, f"{name} results") if memoized else function

        def without_rest(count: int, key: str) -> Function:
            names = [f"argument {index + 1}" for index in range(count)]
            callee = Name(f"{name}&", self.definitions.library)
            return Function(key, [*map(Param, names)], Call(callee, [*map(Name, names), matching.make_list([])]))

        location, counts = self.location(form), [len(self.items(params)) for params, _ in arities]
        for arity, count in zip(arities, counts, strict=True):
            if not self.is_variadic(arity[0]):
                self.definitions.add(name, count, partial(make, arity), location, private)
                continue
            self.definitions.add(f"{name}&", count - 1, partial(make, arity), location, private=True)
            if count - 2 not in counts[:-1]:
                self.definitions.add(name, count - 2, partial(without_rest, count - 2), location, private)

    def _owner(self, node: Syntax, name: str) -> tuple[Definitions, str]:
        """Where a function is defined, and its full name there."""
        if name in self._refused:
            raise self.unsupported(node, self._refused[name])
        known = self.prelude.definitions.arities
        if name in self.definitions.arities and (self._starts.get(name, 0) <= node.start_byte or name not in known):
            return self.definitions, name
        space, slash, rest = name.partition("/")
        full = self._aliases.get(space + slash, space + slash) + rest if space else name
        if (full := full.removeprefix("clojure.core/").replace("clojure.math/", "Math/")) in known:
            return self.prelude.definitions, full
        if reason := next((reason for reason, names in _REASONS.items() if name in names.split()), ""):
            raise self.unsupported(node, f"'{name}'", reason)
        if slash:
            raise self.unsupported(node, f"'{full}'", "it is not defined in this file")
        similar = did_you_mean(name, [*self._starts, *self.locals])
        raise CompileError(f"'{name}' is not defined, or not supported{similar}", self.location(node))

    def _is_value(self, node: Syntax, name: str) -> bool:
        defined = name in self.constants and name not in self._refused and self._starts[name] <= node.start_byte
        return name in self.locals or defined

    def on_sym_lit(self, node: Syntax) -> Node:
        name = self.symbol(node)
        if self._is_value(node, name):
            return Name(self.local(name))
        if name in _FIELDS:
            return Literal(_FIELDS[name])
        owner, name = self._owner(node, name)
        keys = [*owner.arities[name].values(), *(rest := owner.arities.get(f"{name}&", {}).values())]
        return self.overloaded([Name(key, owner.library) for key in keys], bool(rest))

    def local(self, name: str) -> str:
        """The core keeps `%` for its temporaries."""
        return f"argument {name[1:] or 1}" if name.startswith("%") else name

    def overloaded(self, closures: Sequence[Node], variadic: bool) -> Node:
        if len(closures) == 1 and not variadic:
            return closures[0]
        return Prim(partial(functions.overloaded, variadic=variadic), closures)

    def library(self, name: str, *arguments: Node) -> Node:
        return self._call(self.prelude.definitions, name, arguments) or matching.fail(name)

    def _call(self, owner: Definitions, name: str, arguments: Sequence[Node]) -> Node | None:
        if callee := owner.find(name, len(arguments)):
            return Call(callee, arguments)
        for count, key in owner.arities.get(f"{name}&", {}).items():
            if len(arguments) >= count - 1:
                rest = matching.make_list(arguments[count - 1 :])
                return Call(Name(key, owner.library), [*arguments[: count - 1], rest])
        return None

    def call(self, head: Syntax, arguments: Sequence[Node]) -> Node:
        name = self.symbol(head)
        if head.type == "kwd_lit" and len(arguments) in (1, 2):
            return self.library("get", arguments[0], self.translate(head), *arguments[1:])
        if head.type != "sym_lit" or self._is_value(head, name):
            return Prim(functions.call, [self.translate(head), *arguments])
        if name.startswith("prim/") and self.prelude is self:
            return Prim(language.PRIMITIVES[name.removeprefix("prim/")], arguments)
        if name.startswith("sutra/") and (found := builtin(name.removeprefix("sutra/").replace("-", "_"), arguments)):
            return found
        owner, full = self._owner(head, name)
        if (result := self._call(owner, full, arguments)) is None:
            what = f"'{name}' with {quantity(len(arguments), 'argument')}"
            raise (
                self.unsupported(head, what)
                if owner.library
                else CompileError(f"there is no {what}", self.location(head))
            )
        return result

    def on_num_lit(self, node: Syntax) -> Node:
        text = self.text(node).lower()
        if found := re.fullmatch(r"([-+]?)(?:0x([\da-f]+)|0([0-7]+)|(\d+)r(\w+)|(\d+))", text):
            base = 16 if found[2] else 8 if found[3] else int(found[4] or 10)
            try:
                return Literal(int(found[1] + (found[2] or found[3] or found[5] or found[6]), base))
            except ValueError:
                raise self.syntax_error(node) from None
        if text[-1] in "nm" or "/" in text:
            raise self.unsupported(node, "a ratio" if "/" in text else "a BigInt or a BigDecimal")
        return Literal(float(text))

    def on_sym_val_lit(self, node: Syntax) -> Node:
        return Literal(_FIELDS.get(self.text(node), float("nan")))

    def on_str_lit(self, node: Syntax) -> Node:
        def unescape(match: re.Match[str]) -> str:
            if match[3] and match[3] not in _ESCAPES:
                raise self.syntax_error(node)
            return _ESCAPES[match[3]] if match[3] else chr(int(match[1], 16) if match[1] else int(match[2], 8))

        text = re.sub(r"\\(?:u([\da-fA-F]{4})|([0-7]{1,3})|(.))", unescape, self.text(node)[1:-1], flags=re.DOTALL)
        if any(char >= "\U00010000" or "\ud800" <= char <= "\udfff" for char in text):
            raise self.unsupported(node, language.WIDE)
        return Literal(text)

    def on_regex_lit(self, node: Syntax) -> Node:
        """Only what `split` and `replace` need: plain text, and runs of white space."""
        text = self.text(node)[2:-1]
        if text == r"\s+":
            return self.library("blanks")
        if not re.fullmatch(r"(?:[^\\.*+?^$|()\[\]{}]|\\[^\w]|\\n)+", text):
            raise self.unsupported(node, r"a regular expression other than plain text or \s+")
        return self.library("plain-pattern", Literal(re.sub(r"\\(.)", lambda m: _ESCAPES.get(m[1], m[1]), text)))

    def on_char_lit(self, node: Syntax) -> Node:
        text = self.text(node)[1:]
        if len(text) > 1 and text not in _CHARACTERS:
            return Literal(int(text[1:], 16 if text[0] == "u" else 8), kinds.CHARACTER)
        return Literal(ord(_CHARACTERS.get(text, text)), kinds.CHARACTER)

    def on_bool_lit(self, node: Syntax) -> Node:
        return Literal(self.text(node) == "true")

    def on_nil_lit(self, node: Syntax) -> Node:
        return matching.nil()

    def on_kwd_lit(self, node: Syntax) -> Node:
        if "/" in self.text(node)[2:] or self.text(node).startswith("::"):
            raise self.unsupported(node, "a keyword with a namespace")
        return matching.atom(self.text(node))

    def on_vec_lit(self, node: Syntax, each: Callable[[Syntax], Node] | None = None) -> Node:
        """Any collection, with `each` of its items."""
        parts = [*map(each or self.translate, self.items(node))]
        if node.type == "map_lit":
            if len(parts) % 2:
                raise self.syntax_error(node)
            made = Prim(maps.make, parts)
            known = all(key.type == "kwd_lit" for key in self.items(node)[::2])
            return made if known else self.library("without-duplicates", made, Literal(len(parts) // 2))
        vector = matching.make_list(parts)
        if node.type == "vec_lit":
            return vector if self.prelude is self else matching.data(vector)
        return self.library("set" if node.type == "set_lit" else "as-seq", vector)

    on_map_lit = on_set_lit = on_vec_lit

    def quoted(self, node: Syntax) -> Node:
        if node.type in ("sym_lit", "quoting_lit", "anon_fn_lit"):
            raise self.unsupported(node, "a symbol as a value")
        return (
            self.on_vec_lit(node, self.quoted) if self.items(node) or node.type == "list_lit" else self.translate(node)
        )

    def on_quoting_lit(self, node: Syntax) -> Node:
        return self.quoted(self.field(node, "value"))


def _constructor(name: str, keys: Sequence[str], key: str) -> Function:
    def make(context: Context, *values: Value) -> Value:
        return maps.of_fields(context, name, dict(zip(keys, values, strict=True)))

    return Function(key, [*map(Param, keys)], Prim(make, [*map(Name, keys)]))
