"""Expressions."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce

from sutra.frontends.typescript import operators, primitives, properties, values
from sutra.frontends.typescript.annotations import Annotations
from sutra.frontends.typescript.language import TypeScript
from sutra.frontends.typescript.values import OBJECT, THIS, Class
from sutra.plugin import CompileError, Context, Value, lists, tree, utf16
from sutra.plugin.grammar import Lazy, Syntax
from sutra.plugin.values import record_of

Write = Callable[[tree.Node], tree.Node]
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "v": "\v", "0": "\0", "\n": ""}
_CONSTANTS = {"NaN": math.nan, "Infinity": math.inf}
CHAIN = ("member_expression", "subscript_expression", "call_expression")
TRANSPARENT = ("parenthesized_expression", "as_expression", "satisfies_expression")


def undefined() -> tree.Node:
    return tree.Prim(values.undefined)


def binary(operator: str, a: tree.Node, b: tree.Node) -> tree.Node:
    return tree.Prim(lambda context, x, y: operators.binary(context, x, y, operator), [a, b])


def holding(value: tree.Node, use: Callable[[tree.Node], tree.Node]) -> tree.Node:
    """`use` of a name for `value`, which is evaluated once."""
    name = tree.temporary()
    return tree.Block([tree.Let(name, value), use(tree.Name(name))])


@dataclass
class Global:
    """A top-level name, or a static member, by its full name."""

    kind: str
    """"function", "getter", "const", "let", "import", or for what only has members, "class", "enum" or "namespace"."""
    name: str
    library: bool = False
    class_: Class | None = None
    members: dict[str, tree.Node] = field(default_factory=dict)
    """An enum's."""


@dataclass
class World:
    """What the program and the prelude share."""

    language: TypeScript = field(default_factory=TypeScript)
    library: Lazy[tree.Function] = field(default_factory=Lazy)
    functions: Lazy[tree.Function] = field(default_factory=Lazy)
    constants: Lazy[tree.Node] = field(default_factory=Lazy)
    prelude: dict[str, Global] = field(default_factory=dict)
    mutable: set[str] = field(default_factory=set)
    exports: list[str] = field(default_factory=list)


class Expressions(Annotations):
    world: World
    library: bool
    globals: dict[str, Global]
    methods: dict[str, list[str]]
    """The functions of this file's methods and accessors of each name."""
    locals: dict[str, str]
    """Each variable in view, and its name in the tree."""
    namespace: str
    owner: Global | None
    """The class whose member this is."""

    def unescape(self, node: Syntax, written: str) -> str:
        def one(match: re.Match[str]) -> str:
            code = match[1] or match[2] or match[3]
            return chr(min(int(code, 16), 0x10000)) if code else _ESCAPES.get(match[4], match[4])

        pattern = r"(?s)\\(?:u\{([0-9a-fA-F]+)\}|u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|(.))"
        return utf16.literal(re.sub(pattern, one, written), self.location(node))

    def on_number(self, node: Syntax) -> tree.Node:
        if (written := self.text(node).lower().replace("_", "")).endswith("n"):
            raise self.unsupported(node, "a bigint")
        if re.match(r"0\d", written) or len(written) > 250:
            raise self.unsupported(node, f"the number {written[:20]}")
        return tree.Literal(float(int(written, 0) if written[:2] in ("0x", "0b", "0o") else written))

    def on_string(self, node: Syntax) -> tree.Node:
        return tree.Literal(self.unescape(node, self.text(node)[1:-1]))

    def on_template_string(self, node: Syntax) -> tree.Node:
        parts: list[tree.Node] = [
            self.access(properties.interpolated, "toString", self.translate(self.children(each)[0]))
            if each.type == "template_substitution"
            else tree.Literal(self.unescape(each, self.text(each)))
            for each in self.children(node)
        ]
        return reduce(lambda a, b: tree.Prim(lists.concat, [a, b]), parts or [tree.Literal("")])

    def on_true(self, node: Syntax) -> tree.Node:
        return tree.Literal(node.type == "true")

    on_false = on_true

    def on_null(self, node: Syntax) -> tree.Node:
        return tree.Prim(values.null)

    def on_undefined(self, node: Syntax) -> tree.Node:
        return undefined()

    def on_regex(self, node: Syntax) -> tree.Node:
        raise self.unsupported(node, "a regular expression")

    def on_await_expression(self, node: Syntax) -> tree.Node:
        raise self.unsupported(node, "'await'")

    def on_this(self, node: Syntax) -> tree.Node:
        if THIS not in self.locals:
            raise self.unsupported(node, "'this' as a value outside a method")
        return tree.Name(THIS)

    def on_parenthesized_expression(self, node: Syntax) -> tree.Node:
        return self.translate(self.children(node)[node.type == "type_assertion"])

    on_as_expression = on_satisfies_expression = on_type_assertion = on_parenthesized_expression

    def on_non_null_expression(self, node: Syntax) -> tree.Node:
        return tree.Prim(primitives.assert_present, [self.translate(self.children(node)[0])])

    def on_sequence_expression(self, node: Syntax) -> tree.Node:
        return tree.Block([self.translate(each) for each in self.children(node)])

    def static(self, node: Syntax) -> Global | None:
        """The global that a name or a path refers to."""
        if node.type == THIS:
            return None if THIS in self.locals else self.owner
        if node.type == "member_expression" and (owner := self.static(self.field(node, "object"))):
            name = self.text(self.field(node, "property"))
            holders = [each.name for each in owner.class_.ancestry] if owner.class_ else [owner.name]
            table = self.world.prelude if owner.library else self.globals
            found = next((table[full] for holder in holders if (full := f"{holder}.{name}") in table), None)
            if found is None and owner.kind in ("class", "namespace"):
                io = "a compiled program has no I/O; return the value instead" * (owner.name in ("console", "process"))
                raise self.unsupported(node, f"'{self.text(node)}'", io)
            return found
        if "identifier" not in node.type or (name := self.text(node)) in self.locals:
            return None
        path = self.namespace.split(".")[:-1]
        names = (".".join([*path[:depth], name]) for depth in range(len(path), -1, -1))
        return next((self.globals[full] for full in names if full in self.globals), self.world.prelude.get(name))

    def _global(self, node: Syntax, found: Global) -> tree.Node:
        if found.kind == "import":
            raise self.unsupported(node, f"'{found.name}', which is imported from another file,")
        if found.kind in ("function", "getter", "const", "let"):
            name = tree.Name(found.name, found.library)
            return tree.Call(name, []) if found.kind == "getter" else name
        if found.library and f"{found.name}.call" in self.world.prelude:
            return tree.Name(f"{found.name}.call", library=True)
        raise self.unsupported(node, f"using the {found.kind} '{found.name}' as a value")

    def on_identifier(self, node: Syntax) -> tree.Node:
        if (name := self.text(node)) in self.locals:
            return tree.Name(self.locals[name])
        if found := self.static(node):
            return self._global(node, found)
        if name in _CONSTANTS:
            return tree.Literal(_CONSTANTS[name])
        raise self.unsupported(node, f"'{name}'", "it is not in this file, nor in the part of the library that is")

    on_shorthand_property_identifier = on_identifier

    def listed(self, nodes: Sequence[Syntax]) -> tree.Node:
        """A list of items, some of which may be spread."""
        runs: list[tree.Node] = []
        run: list[tree.Node] = []
        for node in nodes:
            if node.type == "spread_element":
                runs += [tree.Prim(lists.make_items, run)] * bool(run)
                runs, run = [*runs, tree.Prim(primitives.spread, [self.translate(self.children(node)[0])])], []
            else:
                run.append(self.translate(node))
        runs += [tree.Prim(lists.make_items, run)] * bool(run or not runs)
        return reduce(lambda a, b: tree.Prim(lists.concat, [a, b]), runs)

    def on_array(self, node: Syntax) -> tree.Node:
        if re.search(r"[\[,],", "".join(each.type for each in node.children if not each.is_extra)):
            raise self.unsupported(node, "an array with holes")
        return tree.Prim(values.new_array, [self.listed(self.children(node))])

    def key(self, node: Syntax) -> tree.Node:
        if node.type == "computed_property_name":
            return self.translate(self.children(node)[0])
        return self.translate(node) if node.type in ("string", "number") else tree.Literal(self.text(node))

    def on_object(self, node: Syntax) -> tree.Node:
        held: tree.Node = tree.Prim(lambda context: record_of("", {}))
        for each in self.children(node):
            if each.type == "spread_element":
                held = tree.Prim(properties.merged, [held, self.translate(self.children(each)[0])])
            elif each.type == "pair":
                value = self.translate(self.field(each, "value"))
                held = tree.Prim(properties.with_entry, [held, self.key(self.field(each, "key")), value])
            else:
                name = each.child_by_field_name("name") or each
                held = tree.Prim(properties.with_entry, [held, self.key(name), self.translate(each)])
        return tree.Prim(lambda context, content: values.new(context, OBJECT, content), [held])

    def access(self, work: Callable[..., Value], name: str, *operands: tree.Node) -> tree.Node:
        """`work(context, *operands, name, methods)`, with this file's methods of that name."""
        functions = [] if self.library else self.methods.get(name, [])

        def run(context: Context, *given: Value) -> Value:
            return work(
                context, *given[: len(operands)], name, dict(zip(functions, given[len(operands) :], strict=True))
            )

        return tree.Prim(run, [*operands, *map(tree.Name, functions)])

    def on_member_expression(self, node: Syntax, may_be_missing: bool = False) -> tree.Node:
        return self._chain(node, lambda value: value, may_be_missing)

    on_subscript_expression = on_call_expression = on_member_expression

    def lenient(self, node: Syntax) -> tree.Node:
        """A value that is about to be tested, so that an index may be out of range."""
        while node.type in TRANSPARENT:
            node = self.children(node)[0]
        if node.type != "subscript_expression" or node.has_error:
            return self.translate(node)
        result = self.on_member_expression(node, True)
        result.location = result.location or self.location(node)
        return result

    def _chain(self, node: Syntax, rest: Write, may_be_missing: bool = False) -> tree.Node:
        """`rest` of the value of `node`, or `undefined` if a `?.` in it finds nothing."""
        if node.type not in CHAIN:
            return rest(self.translate(node))
        if node.type == "call_expression":
            return self._call(node, rest)
        holder = self.field(node, "object")
        if found := self.static(node):
            return rest(self._global(node, found))
        if (owner := self.static(holder)) and owner.kind == "enum":
            return rest(self._enum_member(node, owner))
        if node.type == "member_expression":
            name = self.field(node, "property")
            return self._step(
                node, holder, lambda value: rest(self._at(name, self.access(properties.get, self.text(name), value)))
            )
        index = self.translate(self.field(node, "index"))
        lenient = may_be_missing or self._is_optional(node)
        return self._step(node, holder, lambda value: rest(self._at(node, self.item(value, index, lenient))))

    def _at(self, node: Syntax, result: tree.Node) -> tree.Node:
        result.location = self.location(node)
        return result

    def item(self, value: tree.Node, key: tree.Node, may_be_missing: bool) -> tree.Node:
        return tree.Prim(
            lambda context, *pair: properties.get_keyed(context, pair[0], pair[1], may_be_missing), [value, key]
        )

    def _is_optional(self, node: Syntax) -> bool:
        return any(each.type in ("optional_chain", "?.") for each in node.children)

    def _step(self, node: Syntax, holder: Syntax, rest: Write) -> tree.Node:
        if not self._is_optional(node):
            return self._chain(holder, rest)

        def guard(value: tree.Node) -> tree.Node:
            return tree.If(
                tree.Prim(values.is_nullish, [value]), undefined(), rest(tree.Prim(values.without_atoms, [value]))
            )

        return self._chain(holder, lambda value: holding(value, guard), True)

    def _enum_member(self, node: Syntax, owner: Global) -> tree.Node:
        if node.type == "member_expression":
            if (name := self.text(self.field(node, "property"))) not in owner.members:
                raise CompileError(f"'{owner.name}' has no member '{name}'", self.location(node))
            return owner.members[name]

        def look_up(key: tree.Node) -> tree.Node:
            result = undefined()
            for name, value in owner.members.items():
                result = tree.If(binary("===", key, tree.Literal(name)), value, result)
                if not (isinstance(value, tree.Literal) and isinstance(value.value, str)):
                    result = tree.If(binary("===", key, value), tree.Literal(name), result)
            return result

        return holding(self.translate(self.field(node, "index")), look_up)

    def call(self, callee: tree.Node, arguments: tree.Node, this: tree.Node | None = None) -> tree.Node:
        return tree.Prim(values.call, [callee, this or undefined(), arguments])

    def _call(self, node: Syntax, rest: Write) -> tree.Node:
        callee, written = self.field(node, "function"), self.field(node, "arguments")
        if written.type != "arguments":
            raise self.unsupported(node, "a tagged template")
        if self.library and callee.type == "identifier" and self.text(callee).startswith("__"):
            given = [self.translate(each) for each in self.children(written)]
            return rest(tree.Prim(primitives.PRIMITIVES[self.text(callee)[2:]], given))
        arguments = self.listed(self.children(written))
        if callee.type == "super":
            return self.super_call(node, arguments)
        if callee.type != "member_expression" or self.static(callee) or self._is_optional(node):
            return self._step(node, callee, lambda value: rest(self._at(callee, self.call(value, arguments))))
        holder, name = self.field(callee, "object"), self.field(callee, "property")
        if holder.type == "super":
            parent = self.owner and self.owner.class_ and self.owner.class_.parent
            if not parent or not (method := parent.find(self.text(name))):
                raise self.unsupported(callee, f"'{self.text(callee)}'")
            return rest(self.call(method, arguments, tree.Name(THIS)))
        return self._step(
            callee,
            holder,
            lambda value: rest(self._at(name, self.access(properties.send, self.text(name), value, arguments))),
        )

    def super_call(self, node: Syntax, arguments: tree.Node) -> tree.Node:
        raise NotImplementedError

    def class_named(self, node: Syntax) -> Global:
        found = self.static(node)
        if found is None or found.class_ is None:
            raise self.unsupported(node, f"the class '{self.text(node)}'")
        return found

    def on_new_expression(self, node: Syntax) -> tree.Node:
        found, written = self.class_named(self.field(node, "constructor")), node.child_by_field_name("arguments")
        arguments, name = self.listed(self.children(written) if written else []), f"{found.name}#new"
        if found.library and f"{found.name}.call" in self.world.prelude:
            if found.name != "Array":
                raise self.unsupported(node, f"'new {found.name}'")
            name = "Array.call"
        return self.call(tree.Name(name, found.library), arguments)

    def condition(self, node: Syntax) -> tree.Node:
        """Whether `node` is truthy."""
        while node.type == "parenthesized_expression":
            node = self.children(node)[0]
        if node.type == "binary_expression" and (operator := self.field(node, "operator").type) in ("&&", "||"):
            a, b = self.condition(self.field(node, "left")), self.condition(self.field(node, "right"))
            return tree.If(a, b, tree.Literal(False)) if operator == "&&" else tree.If(a, tree.Literal(True), b)
        return tree.Prim(operators.truthy, [self.lenient(node)])

    def on_ternary_expression(self, node: Syntax) -> tree.Node:
        arms = [self.translate(self.field(node, name)) for name in ("consequence", "alternative")]
        return tree.If(self.condition(self.field(node, "condition")), *arms)

    def on_unary_expression(self, node: Syntax) -> tree.Node:
        operator, operand = self.field(node, "operator").type, self.field(node, "argument")
        if operator == "!":
            return tree.Prim(Context.negate, [self.condition(operand)])
        if operator == "delete":
            key = operand.child_by_field_name("index")
            name = self.translate(key) if key else self.key(self.field(operand, "property"))
            return tree.Prim(properties.delete, [self.translate(self.field(operand, "object")), name])
        return tree.with_key(
            operators.unary, self.lenient(operand) if operator == "typeof" else self.translate(operand), operator
        )

    def logical(self, operator: str, a: tree.Node, b: tree.Node) -> tree.Node:
        def choose(first: tree.Node) -> tree.Node:
            present = tree.Prim(values.without_atoms, [first])
            if operator == "??":
                return tree.If(tree.Prim(values.is_nullish, [first]), b, present)
            holds = tree.Prim(operators.truthy, [first])
            return tree.If(holds, b, first) if operator == "&&" else tree.If(holds, present, b)

        return holding(a, choose)

    def on_binary_expression(self, node: Syntax) -> tree.Node:
        left, operator, right = self.field(node, "left"), self.field(node, "operator").type, self.field(node, "right")
        if operator in ("&&", "||", "??"):
            return self.logical(operator, self.lenient(left), self.translate(right))
        if operator == "instanceof":
            return tree.with_key(properties.is_instance, self.translate(left), self.class_named(right).class_)
        if operator == "in":
            return tree.Prim(properties.has, [self.translate(left), self.translate(right)])
        operand = self.lenient if operator in ("==", "===", "!=", "!==") else self.translate
        return binary(operator, operand(left), operand(right))
