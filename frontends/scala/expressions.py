"""Blocks, control flow and functions."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce

from sutra.frontends.scala import dispatch, primitives, values
from sutra.frontends.scala.calls import THIS, Calls, Local
from sutra.frontends.scala.declarations import VALUES
from sutra.frontends.scala.language import conformed, undecided
from sutra.frontends.scala.model import UNKNOWN, Declared, Lists, Method
from sutra.frontends.scala.patterns import Undecided, unescape
from sutra.frontends.scala.values import INT
from sutra.plugin import CompileError, Context, Value, aggregates, exceptions, lists, patterns, tree, utf16
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause

_REFUSED_TYPES = ("Float", "Short", "Byte", "BigInt", "BigDecimal", "Stream", "Any", "AnyVal")
_UNIT = tree.Literal(None)


def discard(node: tree.Node) -> tree.Node:
    """`node` as a statement, so that the values of its arms need not have one type."""
    if isinstance(node, tree.If):
        condition = node.condition.arguments[0] if isinstance(node.condition, _Undecided) else node.condition
        return tree.If(condition, discard(node.then), discard(node.otherwise or _UNIT), location=node.location)
    if isinstance(node, tree.Block) and node.statements:
        return tree.Block([*node.statements[:-1], discard(node.statements[-1])], location=node.location)
    return node if node is _UNIT else tree.Block([node, _UNIT])


class _Undecided(tree.Prim):
    pass


class Expressions(Calls):
    def checked_type(self, node: Syntax | None) -> Declared:
        """The type of a value or a result, refused if values would not behave as it says."""
        if node and (found := re.search(rf"\b({'|'.join(_REFUSED_TYPES)})\b", self.text(node))):
            raise self.unsupported(node, f"the type {found[1]}")
        return self.declared(node)

    def method(self, node: Syntax, name: str, bound: bool = False) -> Method:
        written = node.child_by_field_name("type" if node.type in VALUES else "return_type")
        is_procedure = written is None and not any(child.type == "=" for child in node.children)
        result = self.declared(written)

        def body() -> tree.Node:
            self.checked_type(written)
            if node.has_error:
                raise self.syntax_error(node)
            if node.type == "function_declaration":
                return self._foreign(node)
            self.locals["return"] = Local(type=result)
            value = self.expression(self.field(node, "value" if node.type in VALUES else "body"))
            return discard(value) if is_procedure or result.builtin == "Unit" else conformed(value, result)

        name = primitives.NATIVE + self.name(node) if node.type == "function_declaration" else name
        method = self.function(name, self.parameter_lists(node), bound, body)
        method.type_params, method.result, method.location = self.type_params(node), result, self.location(node)
        return method

    def _foreign(self, node: Syntax) -> tree.Node:
        if (primitive := primitives.foreign(self.name(node))) is None:
            raise self.unsupported(node, f"the native method '{self.name(node)}'", "it is not one of Sutra's builtins")
        return tree.Prim(primitive, [tree.Name(each.name) for group in self.parameter_lists(node) for each in group])

    def function(self, name: str, lists_: Lists, bound: bool, body: Callable[[], tree.Node]) -> Method:
        params, statements = [tree.Param(THIS)] if bound else [], list[tree.Node]()
        with self.scope(*(each.name for each in params)):
            for each in (each for group in lists_ for each in group):
                host = None if each.by_name or each.repeated else self.world.language.core_type(each.type, True)
                params.append(tree.Param(each.name, host))
                value: tree.Node = tree.Name(each.name)
                if each.default:
                    missing = tree.Prim(lambda context, given: context.literal(given == dispatch.MISSING), [value])
                    value = tree.If(missing, self.expression(each.default), value)
                value = value if each.by_name or each.repeated else conformed(value, each.type)
                if not isinstance(value, tree.Name):
                    statements.append(tree.Let(each.name, value))
                self.locals[each.name] = Local(dispatch.THUNK if each.by_name else "val", each.type)
            refused = [e.type.name for group in lists_ for e in group if e.type.name in _REFUSED_TYPES[:-2]]
            statements.append(self.guarded(body, refused))
        return Method(name, params, tree.Block(statements), lists_, bound)

    def guarded(self, work: Callable[[], tree.Node], refused: Sequence[str] = ()) -> tree.Node:
        """What `work` makes, or a node that is its error if it is reached."""
        if refused:
            return tree.Prim(primitives.PRIMITIVES["refuse"], [tree.Literal(f"the type {refused[0]}")])
        try:
            return work()
        except CompileError as error:
            return tree.Invalid(error)

    def statements(self, nodes: Sequence[Syntax]) -> tree.Node:
        """A block. A method can be used from the `val` before it on."""
        found: list[tree.Node] = []
        with self.scope():
            for position, node in enumerate(nodes):
                if position == 0 or nodes[position - 1].type in (*VALUES, "import_declaration"):
                    found += self._local_methods(nodes[position:])
                if node.type in VALUES:
                    found += self.definition(node)
                elif node.type == "import_declaration":
                    self.template.imports = [*self.template.imports, *self.imported(node)]
                elif node.type != "function_definition":
                    value = self.expression(node)
                    found.append(value if position == len(nodes) - 1 else discard(value))
        return tree.Block(found)

    def _local_methods(self, nodes: Sequence[Syntax]) -> list[tree.Node]:
        run: list[Syntax] = []
        for node in nodes:
            if node.type in (*VALUES, "import_declaration"):
                break
            if node.type == "function_definition":
                if any(self.name(node) == self.name(other) for other in run):
                    raise self.unsupported(node, "overloading a local method")
                run.append(node)
                self.locals[self.name(node)] = Local("def")
                self.note_method(self.name(node), node)
        return [tree.LetFunctions([self.method(node, self.name(node)) for node in run])] if run else []

    def definition(self, node: Syntax) -> list[tree.Node]:
        """A `val` or a `var`, as local variables."""
        if self.has(node, "lazy") and (self.locals or self.template.kind != "object"):
            raise self.unsupported(node, "a lazy val here", "use a val or a def")
        pattern, declared = self.field(node, "pattern"), self.checked_type(node.child_by_field_name("type"))
        if (written := self.field(node, "value")).type == "wildcard":
            raise self.unsupported(written, "a default initial value", "write the value")
        value = conformed(self.expression(written), declared)
        is_plain = pattern.type in ("identifier", "identifiers")
        names = self.bound_names(pattern)
        if is_plain:
            lets: list[tree.Node] = [tree.Let(name, value, location=self.location(node)) for name in names]
        else:
            lets = patterns.destructure(self.pattern(pattern), value, self._no_match())
        self.locals |= dict.fromkeys(names, Local(node.type[:3], declared if is_plain else UNKNOWN))
        return lets

    def on_block(self, node: Syntax) -> tree.Node:
        return self.statements(self.children(node))

    on_indented_block = on_block

    def on_parenthesized_expression(self, node: Syntax) -> tree.Node:
        return self.expression(self.children(node)[0])

    def on_ascription_expression(self, node: Syntax) -> tree.Node:
        value, type_ = self.children(node)[:2]
        return conformed(self.translate(value), self.checked_type(type_))

    def on_tuple_expression(self, node: Syntax) -> tree.Node:
        return tree.Prim(aggregates.make_tuple, [self.expression(each) for each in self.children(node)])

    def on_if_expression(self, node: Syntax) -> tree.Node:
        condition, then = (
            self.translate(self.field(node, "condition")),
            self.expression(self.field(node, "consequence")),
        )
        if (otherwise := node.child_by_field_name("alternative")) is None:
            return tree.If(condition, discard(then))
        return tree.If(
            condition if self.library else _Undecided(undecided, [condition]), then, self.expression(otherwise)
        )

    def on_while_expression(self, node: Syntax) -> tree.Node:
        return tree.Loop(
            self.translate(self.field(node, "condition")), discard(self.translate(self.field(node, "body")))
        )

    def on_do_while_expression(self, node: Syntax) -> tree.Node:
        leave = tree.If(self.translate(self.field(node, "condition")), _UNIT, tree.Break())
        return tree.Loop(None, discard(self.translate(self.field(node, "body"))), leave)

    def on_return_expression(self, node: Syntax) -> tree.Node:
        if "return" not in self.locals:
            raise self.unsupported(node, "'return' inside a function literal", "use a 'for' loop")
        inner = self.children(node)
        return tree.Return(conformed(self.expression(inner[0]), self.locals["return"].type) if inner else None)

    def on_throw_expression(self, node: Syntax) -> tree.Node:
        return tree.Prim(values.throw, [self.expression(self.children(node)[0])])

    def on_try_expression(self, node: Syntax) -> tree.Node:
        body, *handlers = self.children(node)
        if any(each.type == "finally_clause" for each in handlers):
            raise self.unsupported(handlers[-1], "'finally'")
        clauses = self._clauses(self.children(handlers[0])[0]) if handlers else []
        sets = [self.caught(clause.pattern) for clause in clauses]
        caught = None if None in sets else frozenset(name for each in sets for name in each or ())
        outcome, thrown = tree.temporary(), tree.temporary()
        handler = patterns.match(tree.Name(thrown), clauses, tree.Prim(values.throw, [tree.Name(thrown)]))
        arms = [
            Clause(patterns.CaseOf(exceptions.DONE.name, [patterns.Bind(outcome)]), tree.Name(outcome)),
            Clause(patterns.CaseOf(exceptions.THROWN.name, [patterns.Bind(thrown)]), handler),
        ]
        return patterns.match(tree.Try(self.expression(body), caught), arms)

    def _no_match(self) -> tree.Node:
        def fail(context: Context) -> Value:
            fields = [context.literal("no pattern matches the value")]
            error = values.builtin(context, "MatchError")
            values.throw(context, values.instance(context, error, fields * len(error.slots)))

        return tree.Prim(fail)

    def _clauses(self, block: Syntax) -> list[Clause]:
        clauses = []
        for node in self.children(block):
            pattern = self.pattern(self.field(node, "pattern"))
            guard = next((child for child in node.children if child.type == "guard"), None)
            with self.scope(*pattern.bindings(_UNIT)):
                body = self.statements([each for each in node.children_by_field_name("body") if each.is_named])
                test = self.expression(self.field(guard, "condition")) if guard else None
            clauses.append(Clause(pattern, body, test and self._alive(test), self.location(node)))
        return clauses

    def _alive(self, condition: tree.Node) -> tree.Node:
        return condition if self.library else tree.Prim(undecided, [condition])

    def on_match_expression(self, node: Syntax) -> tree.Node:
        subject = self.translate(self.field(node, "value"))
        return self._match(subject, self.field(node, "body"))

    def _match(self, subject: tree.Node, block: Syntax) -> tree.Node:
        clauses = self._clauses(block)
        if self.library:
            return patterns.match(subject, clauses, self._no_match())
        for clause in clauses:
            clause.pattern = Undecided(clause.pattern)
        result = patterns.match(subject, clauses, self._no_match())
        # An arm that cannot match here may be impossible to elaborate, but how it is written can still widen the rest.
        for name in sorted({name for arm in self.children(block) for name in self._evident_types(arm)}):
            result = conformed(result, Declared(name, (), self.world.language.templates[f"scala.{name}"]))
        return result

    def _evident_types(self, node: Syntax) -> list[str]:
        """Types that a value is at least as wide as, if it is a number."""
        inner, written = self.children(node), self.text(node)
        if node.type in ("case_clause", "block", "parenthesized_expression") and inner:
            is_empty = node.type == "case_clause" and node.child_by_field_name("body") is None
            return [] if is_empty else self._evident_types(inner[-1])
        if node.type == "infix_expression" and self.text(inner[1]) in ("+", "-", "*", "/", "%"):
            return self._evident_types(inner[0]) + self._evident_types(inner[2])
        if node.type == "field_expression" and self.text(inner[1]) in ("toDouble", "toLong"):
            return [self.text(inner[1])[2:]]
        if node.type == "floating_point_literal":
            return ["Double"]
        return ["Long"] if node.type == "integer_literal" and written[-1] in "lL" else []

    def on_case_block(self, node: Syntax) -> tree.Node:
        name = tree.temporary()
        return self.nested_function("", [name], lambda: self._match(tree.Name(name), node))

    def partial_function(self, node: Syntax) -> tree.Node:
        def body() -> tree.Node:
            clauses = self._clauses(node)
            for clause in clauses:
                clause.body = self.prelude("some", clause.body)
            return patterns.match(tree.Name(name), clauses, self.prelude("none"))

        name = tree.temporary()
        return self.nested_function("", [name], body)

    def on_lambda_expression(self, node: Syntax) -> tree.Node:
        written, *body = self.children(node)
        bindings = self.children(written) if written.type == "bindings" else [written]
        names = [self.text(each).partition(":")[0].strip() for each in bindings]
        names = [tree.temporary() if name == "_" else name for name in names]

        def translated() -> tree.Node:
            types = [self.declared(each.child_by_field_name("type")) for each in bindings]
            pairs = [(name, type_) for name, type_ in zip(names, types, strict=True) if type_ != UNKNOWN]
            return tree.Block([*(tree.Let(n, conformed(tree.Name(n), t)) for n, t in pairs), self.statements(body)])

        return self.nested_function("", names, translated)

    def on_interpolated_string_expression(self, node: Syntax) -> tree.Node:
        interpolator, string = self.children(node)
        if (kind := self.text(interpolator)) not in ("s", "f"):
            raise self.unsupported(node, f"the interpolator '{kind}'")
        quotes = 3 if self.text(string).startswith('"""') else 1
        holes = [each for each in string.children if each.type == "interpolation"]
        edges = [
            string.start_byte + quotes,
            *(b for h in holes for b in (h.start_byte, h.end_byte)),
            string.end_byte - quotes,
        ]
        pieces = [self._bytes[start:end].decode() for start, end in zip(edges[::2], edges[1::2], strict=True)]
        parts: list[tree.Node] = []
        for hole, piece in zip([None, *holes], pieces, strict=True):
            if hole is not None:
                value = self.translate(self.children(hole)[0])
                if kind == "f" and (found := re.match(r"%([-0]?)(\d*)(?:\.(\d+)f|[ds])", piece)):
                    piece, value = piece[found.end() :], self._formatted(value, found)
                parts.append(self.send(value, "toString"))
            if kind == "f" and "%" in piece.replace("%%", ""):
                raise self.unsupported(node, "this format", "%d, %s and %.2f are, with a width")
            piece = unescape(piece.replace("$$", "$").replace("%%", "%" if kind == "f" else "%%"))
            parts.append(tree.Literal(utf16.literal(piece, self.location(node))))
        return reduce(lambda a, b: tree.Prim(lists.concat, [a, b]), parts)

    def _formatted(self, value: tree.Node, found: re.Match[str]) -> tree.Node:
        shown = (
            self.prelude("fixed", value, tree.Literal(int(found[3]), INT.type))
            if found[3]
            else self.send(value, "toString")
        )
        return (
            self.prelude("pad", shown, tree.Literal(found[1]), tree.Literal(int(found[2]), INT.type))
            if found[2]
            else shown
        )
