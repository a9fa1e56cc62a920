"""Statements, scopes and functions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from sutra.frontends.typescript import primitives
from sutra.frontends.typescript.assignments import Assignments
from sutra.frontends.typescript.expressions import binary, holding, undefined
from sutra.frontends.typescript.values import THIS, Function
from sutra.plugin import CompileError, exceptions, patterns, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Bind, CaseOf, Clause
from sutra.plugin.scopes import uses

FUNCTIONS = ("arrow_function", "function_expression")
_SCOPES = (*FUNCTIONS, "function_declaration", "method_definition")
_JUMPS = ("break_statement", "continue_statement", "return_statement", "throw_statement")
_LOOPS = ("for_statement", "for_in_statement", "while_statement", "do_statement")
_BREAK = "%break"
_NOTHING = tree.Literal(None)


def descendants(node: Syntax, stop: Sequence[str] = ()) -> Iterator[Syntax]:
    """The nodes inside `node`, without looking into those of the types `stop`."""
    pending = node.named_children[::-1]
    while pending:
        yield (each := pending.pop())
        pending += each.named_children[::-1] if each.type not in stop else ()


class Statements(Assignments):
    @contextmanager
    def scope(self, names: Iterable[str] = ()) -> Iterator[None]:
        outer = self.locals
        self.locals = {**outer, **{name: name for name in names}}
        try:
            yield
        finally:
            self.locals = outer

    def guarded(self, work: Callable[[], tree.Node]) -> tree.Node:
        """What `work` makes, or a node that is its error if it is reached."""
        try:
            return work()
        except CompileError as error:
            return tree.Invalid(error)

    def bound_names(self, node: Syntax) -> list[str]:
        """The names that a pattern or a declaration declares."""
        if node.type in ("identifier", "shorthand_property_identifier_pattern"):
            return [self.text(node)]
        field = {"pair_pattern": "value", "variable_declarator": "name", "function_declaration": "name"}.get(node.type)
        if part := node.child_by_field_name(field or ("left" if "assignment" in node.type else "pattern")):
            return self.bound_names(part)
        return [name for each in self.children(node) for name in self.bound_names(each)]

    def let(self, name: Syntax, value: tree.Node) -> tree.Node:
        return tree.Let(self.text(name), value, location=self.location(name))

    def function(
        self, node: Syntax, name: str, is_method: bool = False, first: Callable[[], list[tree.Node]] = list
    ) -> Function:
        """`first` gives the statements that come between the parameters and the body."""
        single, body = node.child_by_field_name("parameter"), node.child_by_field_name("body")
        written = [single] if single else self.children(self.field(node, "parameters"))
        written = [each for each in written if not re.match(r"this\s*:", self.text(each))]
        inside = (
            list(descendants(body, _SCOPES[1:])) if body and node.type != "arrow_function" and not is_method else []
        )
        in_literal = node.type == "method_definition" and node.parent is not None and node.parent.type == "object"
        takes_this = is_method or (
            (in_literal or node.type != "method_definition") and any(e.type == THIS for e in inside)
        )
        params = [tree.Param(THIS)] if takes_this else []
        for each in written:
            pattern = each.child_by_field_name("pattern") or each
            plain = self.text(pattern) if pattern.type == "identifier" else tree.temporary()
            params.append(tree.Param(plain, self.host_type(each.child_by_field_name("type"))))

        def translated() -> tree.Node:
            if node.has_error:
                raise self.syntax_error(node)
            for word in (each.type for each in node.children if each.type in ("async", "*", "get", "set")):
                if in_literal or word in ("async", "*"):
                    raise self.unsupported(
                        node, {"async": "an async function", "*": "a generator"}.get(word, "an accessor here")
                    )
            found: list[tree.Node] = []
            for each, param in zip(written, params[takes_this:], strict=True):
                pattern, default = each.child_by_field_name("pattern") or each, each.child_by_field_name("value")
                if pattern.type != "identifier" or default:
                    value = self.or_default(tree.Name(param.name), default) if default else tree.Name(param.name)
                    found += self.destructure(
                        self.children(pattern)[0] if pattern.type == "rest_pattern" else pattern, value, self.let
                    )
            return tree.Block([*found, *first(), self._body(node, body)])

        with self.scope([*[THIS] * takes_this, *(name for each in written for name in self.bound_names(each))]):
            self.locals.pop(_BREAK, None)
            has_rest = bool(written) and self.text(written[-1]).startswith("...")
            return Function(name, params, self.guarded(translated), takes_this, has_rest, location=self.location(node))

    def _body(self, function: Syntax, body: Syntax | None) -> tree.Node:
        if body is None or body.type != "statement_block":
            return self._result(body) if body else undefined()
        hoisted = [] if "var" not in self.text(body) else self._vars(body)
        self.locals |= {name: name for name in hoisted}
        result = function.child_by_field_name("return_type")
        needs_value = result is not None and re.fullmatch(r":\s*(number|string|boolean|\w+\[\])", self.text(result))
        end = tree.Fail("the function ended without returning a value") if needs_value else undefined()
        return tree.Block([*(tree.Let(name, undefined()) for name in hoisted), self.translate(body), end])

    def _result(self, node: Syntax) -> tree.Node:
        """The caller may be about to test it."""
        return self.translate(node) if self.library else self.lenient(node)

    def _is_tested(self, name: str, declaration: Syntax) -> bool:
        """Whether the code after a variable's declaration seems to ask if it is undefined."""
        name, after = (
            re.escape(name),
            self._bytes[declaration.end_byte : declaration.end_byte + 400].decode(errors="ignore"),
        )
        return bool(
            re.search(rf"(!|typeof ){name}\b|if \({name}\)|\b{name} *([!=]==? *(undefined|null)|\?|&&|\|\|)", after)
        )

    def _vars(self, body: Syntax) -> list[str]:
        found = [each for each in descendants(body, _SCOPES) if each.type == "variable_declaration"]
        assert body.parent is not None
        written = body.parent.child_by_field_name("parameters") or self.field(body.parent, "parameter")
        return [name for each in found for name in self.bound_names(each) if name not in self.bound_names(written)]

    def on_arrow_function(self, node: Syntax) -> tree.Node:
        if node.type != "function_expression" or not (name := node.child_by_field_name("name")):
            return self.function(node, "")
        with self.scope([own := self.text(name)]):
            return tree.Block([tree.LetFunctions([self.function(node, own)]), tree.Name(own)])

    on_function_expression = on_method_definition = on_arrow_function

    def declaration(self, node: Syntax) -> list[tree.Node]:
        found: list[tree.Node] = []
        for each in self.children(node):
            pattern, value = self.field(each, "name"), each.child_by_field_name("value")
            if node.type == "variable_declaration":
                found += self.destructure(pattern, self.translate(value), self.assign) if value else []
            elif value and value.type == "arrow_function" and node.children[0].type == "const":
                function = self.function(value, name := self.text(pattern))
                found.append(
                    tree.LetFunctions([function]) if name in uses(function).free else self.let(pattern, function)
                )
            else:
                read = (
                    self.lenient if not self.library and self._is_tested(self.text(pattern), each) else self.translate
                )
                found += self.destructure(pattern, read(value) if value else undefined(), self.let)
        return found

    def block(self, nodes: Sequence[Syntax]) -> tree.Node:
        """Functions are declared just before their first use. A variable that is captured early gets its cell early."""
        declarations = [each for each in nodes if each.type in ("lexical_declaration", "function_declaration")]
        with self.scope(pending := {name for each in declarations for name in self.bound_names(each)}):
            written = [each for each in nodes if each.type == "function_declaration"]
            functions = [self.function(each, self.text(self.field(each, "name"))) for each in written]
            ordered: list[tree.Node] = []
            for node in nodes:
                if node.type in ("lexical_declaration", "variable_declaration"):
                    ordered += self.declaration(node)
                elif node.type != "function_declaration":
                    ordered.append(self.translate(node))
        own = {function.name for function in functions}
        if (
            own
            and (first := next((i for i, each in enumerate(ordered) if own & uses(each).free.keys()), None)) is not None
        ):
            ordered.insert(first, tree.LetFunctions(functions))
        found: list[tree.Node] = []
        early: set[str] = set()
        for each in ordered:
            if pending:
                early |= (needed := pending & uses(each).free.keys())
                found += [tree.Let(name, None) for name in sorted(needed)]
                pending = pending - needed
            found.append(each)
            if isinstance(each, tree.Let | tree.LetFunctions):
                names = [each.name] if isinstance(each, tree.Let) else [function.name for function in each.functions]
                pending = pending.difference(names)
                if names[0] in early:
                    value = each.value if isinstance(each, tree.Let) else tree.Block([each, tree.Name(names[0])])
                    found[-1] = tree.Assign(names[0], value or undefined(), location=each.location)
        return tree.Block([*found, _NOTHING])

    def on_statement_block(self, node: Syntax) -> tree.Node:
        return self.block(self.children(node))

    def on_variable_declaration(self, node: Syntax) -> tree.Node:
        return self.block([node])

    def on_expression_statement(self, node: Syntax) -> tree.Node:
        return tree.Block([self.translate(self.children(node)[0]), _NOTHING])

    def on_empty_statement(self, node: Syntax) -> tree.Node:
        return tree.Literal(None)

    on_interface_declaration = on_type_alias_declaration = on_function_signature = on_empty_statement

    def on_class_declaration(self, node: Syntax) -> tree.Node:
        raise self.unsupported(node, "a class or an enum inside a function", "move it to the top level")

    on_enum_declaration = on_class = on_class_declaration

    def on_generator_function_declaration(self, node: Syntax) -> tree.Node:
        raise self.unsupported(node, "a generator")

    def on_if_statement(self, node: Syntax) -> tree.Node:
        otherwise = node.child_by_field_name("alternative")
        then = self.translate(self.field(node, "consequence"))
        return tree.If(
            self.condition(self.field(node, "condition")),
            then,
            otherwise and self.translate(self.children(otherwise)[0]),
        )

    def on_return_statement(self, node: Syntax) -> tree.Node:
        return tree.Return(self._result(inner[0]) if (inner := self.children(node)) else undefined())

    def on_throw_statement(self, node: Syntax) -> tree.Node:
        (value,) = self.children(node)
        thrown, written = self.translate(value), " ".join(self.text(value).split()).removeprefix("new ")
        # An error whose message cannot be built is still an error.
        return tree.Fail(written) if uses(thrown).invalid else tree.with_key(primitives.throw, thrown, written)

    def on_break_statement(self, node: Syntax) -> tree.Node:
        label = node.child_by_field_name("label")
        return tree.Break(self.text(label) if label else self.locals.get(_BREAK))

    def on_continue_statement(self, node: Syntax) -> tree.Node:
        label = node.child_by_field_name("label")
        return tree.Continue(self.text(label) if label else None)

    def on_labeled_statement(self, node: Syntax) -> tree.Node:
        body = self.field(node, "body")
        return (
            self.translate(body)
            if body.type in _LOOPS
            else tree.Labelled(self._label(body) or "", self.translate(body))
        )

    def _label(self, node: Syntax) -> str | None:
        parent = node.parent
        return self.text(self.field(parent, "label")) if parent and parent.type == "labeled_statement" else None

    def _loop_body(self, node: Syntax) -> tree.Node:
        with self.scope():
            self.locals.pop(_BREAK, None)
            return self.translate(self.field(node, "body"))

    def on_while_statement(self, node: Syntax) -> tree.Node:
        return tree.Loop(self.condition(self.field(node, "condition")), self._loop_body(node), None, self._label(node))

    def on_do_statement(self, node: Syntax) -> tree.Node:
        leave = tree.If(self.condition(self.field(node, "condition")), _NOTHING, tree.Break())
        return tree.Loop(None, self._loop_body(node), leave, self._label(node))

    def on_for_statement(self, node: Syntax) -> tree.Node:
        start, test, step = (node.child_by_field_name(name) for name in ("initializer", "condition", "increment"))
        assert start is not None
        is_declaration = start.type in ("lexical_declaration", "variable_declaration")
        with self.scope(names := self.bound_names(start) if start.type == "lexical_declaration" else []):
            first = self.declaration(start) if is_declaration else [self.translate(start)]
            condition = self.condition(test) if test and test.type != "empty_statement" else None
            advance = self.translate(step) if step else None
            # Each tick has its own copy of a variable, which matters if a function captures it.
            inner = [each for each in descendants(self.field(node, "body"), _SCOPES) if each.type in _SCOPES]
            copies = {
                name: f"{name}'"
                for name in names
                if any(re.search(rf"\b{re.escape(name)}\b", self.text(f)) for f in inner)
            }
            self.locals |= copies
            body = self._loop_body(node)
            if uses(body).assigned & set(copies.values()):
                raise self.unsupported(node, "assigning to a loop's variable in a body that also captures it")
        body = tree.Block([*(tree.Let(copy, tree.Name(name)) for name, copy in copies.items()), body])
        return tree.Block([*first, tree.Loop(condition, body, advance, self._label(node))])

    def on_for_in_statement(self, node: Syntax) -> tree.Node:
        pattern, kind = self.field(node, "left"), node.child_by_field_name("kind")
        if any(each.type in ("await", "var") for each in node.children):
            raise self.unsupported(node, "'for await', or 'var' here,")
        items = self.translate(self.field(node, "right"))
        if self.field(node, "operator").type == "in":
            items = tree.Call(tree.Name("Object.keys", library=True), [items])
        source, started, index = (tree.Name(tree.temporary()) for _ in range(3))
        with self.scope(self.bound_names(pattern) if kind else []):
            bind = self.destructure(
                pattern, tree.Prim(primitives.item, [source, index]), self.let if kind else self.assign
            )
            body = tree.Block([*bind, self._loop_body(node)])
        more = binary("<", index, tree.Prim(primitives.size, [source, started]))
        loop = tree.Loop(more, body, tree.Assign(index.name, binary("+", index, tree.Literal(1.0))), self._label(node))
        begin = tree.Let(started.name, tree.Prim(primitives.start, [source]))
        return tree.Block([tree.Let(source.name, items), begin, tree.Let(index.name, tree.Literal(0.0)), loop])

    def _ends_in_jump(self, nodes: Sequence[Syntax]) -> bool:
        last = nodes[-1] if nodes else None
        return last is not None and (
            last.type in _JUMPS or (last.type == "statement_block" and self._ends_in_jump(self.children(last)))
        )

    def on_switch_statement(self, node: Syntax) -> tree.Node:
        """A chain of ifs. A case that falls through gets a copy of what it falls into."""
        cases, subject = self.children(self.field(node, "body")), tree.Name(tree.temporary())
        arms: list[tuple[list[Syntax | None], list[Syntax]]] = []
        tests: list[Syntax | None] = []
        bodies = [[each for each in case.children_by_field_name("body") if not each.is_extra] for case in cases]
        for position, case in enumerate(cases):
            tests.append(case.child_by_field_name("value"))
            if bodies[position] or position == len(cases) - 1:
                body: list[Syntax] = []
                for following in bodies[position:]:
                    body += [] if self._ends_in_jump(body) else following
                arms, tests = [*arms, (tests, body)], []
        with self.scope():
            self.locals[_BREAK] = label = tree.temporary()
            result = next((self.block(body) for written, body in arms if None in written), _NOTHING)
            for written, body in reversed(arms):
                if equals := [binary("===", subject, self.translate(each)) for each in written if each]:
                    test = equals.pop()
                    for each in reversed(equals):
                        test = tree.If(each, tree.Literal(True), test)
                    result = tree.If(test, self.block(body), result)
        return tree.Block(
            [tree.Let(subject.name, self.lenient(self.field(node, "value"))), tree.Labelled(label, result)]
        )

    def on_try_statement(self, node: Syntax) -> tree.Node:
        result = self.translate(self.field(node, "body"))
        if handler := node.child_by_field_name("handler"):
            pattern, caught = handler.child_by_field_name("parameter"), tree.temporary()
            with self.scope(self.bound_names(pattern) if pattern else []):
                bind = self.destructure(pattern, tree.Name(caught), self.let) if pattern else []
                body = tree.Block([*bind, self.translate(self.field(handler, "body"))])
            result = patterns.match(tree.Try(result), [Clause(_thrown(caught), body)], _NOTHING)
        if (finalizer := node.child_by_field_name("finalizer")) is None:
            return result
        if any(each.type in _JUMPS[:3] for each in descendants(node, _SCOPES)):
            raise self.unsupported(finalizer, "'finally' with a 'return', 'break' or 'continue'")
        caught = tree.temporary()
        again = Clause(
            _thrown(caught), tree.with_key(primitives.throw, tree.Name(caught), "an exception was not caught")
        )
        last = self.translate(self.field(finalizer, "body"))
        return holding(tree.Try(result), lambda outcome: tree.Block([last, patterns.match(outcome, [again], _NOTHING)]))


def _thrown(name: str) -> patterns.Pattern:
    return CaseOf(exceptions.THROWN.name, [CaseOf(primitives.THROWN.name, [Bind(name)])])
