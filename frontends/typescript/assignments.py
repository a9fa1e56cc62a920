"""Assignments and destructuring."""

from __future__ import annotations

import math
from collections.abc import Callable

from sutra.frontends.typescript import operators, primitives, properties, values
from sutra.frontends.typescript.expressions import CHAIN, TRANSPARENT, Expressions, Write, binary, holding, undefined
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax


class Assignments(Expressions):
    def place(self, node: Syntax, lenient: bool = False) -> tuple[list[tree.Node], tree.Node, Write]:
        """What to evaluate first, then how to read the place and how to write it."""
        while node.type in (*TRANSPARENT, "non_null_expression"):
            node = self.children(node)[0]
        if (found := self.static(node)) or node.type not in CHAIN:
            if (found.kind != "let") if found else self.text(node) not in self.locals:
                raise self.unsupported(node, f"assigning to '{self.text(node)}'")
            name = found.name if found else self.locals[self.text(node)]
            return [], tree.Name(name), lambda new: tree.Assign(name, new)
        holder, key = tree.Name(tree.temporary()), tree.Name(tree.temporary())
        setup: list[tree.Node] = [tree.Let(holder.name, self.translate(self.field(node, "object")))]
        if node.type == "member_expression":
            name = self.text(self.field(node, "property"))
            return (
                setup,
                self.access(properties.get, name, holder),
                lambda new: self.access(properties.put, name, holder, new),
            )
        setup.append(tree.Let(key.name, self.translate(self.field(node, "index"))))
        return setup, self.item(holder, key, lenient), lambda new: tree.Prim(properties.put_keyed, [holder, key, new])

    def destructure(
        self, pattern: Syntax, value: tree.Node, bind: Callable[[Syntax, tree.Node], tree.Node]
    ) -> list[tree.Node]:
        """`bind` for each name or place in a pattern."""
        if pattern.type in ("assignment_pattern", "object_assignment_pattern"):
            return self.destructure(
                self.field(pattern, "left"), self.or_default(value, self.field(pattern, "right")), bind
            )
        if pattern.type not in ("array_pattern", "object_pattern"):
            return [bind(pattern, value)]
        whole = tree.Name(tree.temporary())
        if pattern.type == "object_pattern":
            return [tree.Let(whole.name, value), *self._destructure_object(pattern, whole, bind)]
        found: list[tree.Node] = [tree.Let(whole.name, tree.Prim(primitives.spread, [value]))]
        position = 0.0
        for each in pattern.children:
            position += each.type == ","
            if each.type == "rest_pattern":
                rest = tree.Prim(
                    primitives.PRIMITIVES["slice"], [whole, tree.Literal(position), tree.Literal(math.inf)]
                )
                found += self.destructure(self.children(each)[0], tree.Prim(values.new_array, [rest]), bind)
            elif each.is_named and not each.is_extra:
                found += self.destructure(each, self.item(whole, tree.Literal(position), True), bind)
        return found

    def _destructure_object(
        self, pattern: Syntax, whole: tree.Node, bind: Callable[[Syntax, tree.Node], tree.Node]
    ) -> list[tree.Node]:
        found: list[tree.Node] = []
        keys: list[tree.Node] = []
        for each in self.children(pattern):
            if each.type == "rest_pattern":
                others = tree.Prim(properties.others, [whole, *keys])
                found += self.destructure(self.children(each)[0], others, bind)
                continue
            key = self.key(each.child_by_field_name("key") or each.child_by_field_name("left") or each)
            if not isinstance(key, tree.Literal) or not isinstance(key.value, str):
                raise self.unsupported(each, "a computed key in a pattern")
            keys.append(key)
            target = self.field(each, "value") if each.type == "pair_pattern" else each
            found += self.destructure(target, self.access(properties.get, key.value, whole), bind)
        return found

    def or_default(self, value: tree.Node, default: Syntax) -> tree.Node:
        def choose(given: tree.Node) -> tree.Node:
            present = tree.with_key(values.without_atoms, given, [values.UNDEFINED])
            return tree.If(binary("===", given, undefined()), self.translate(default), present)

        return holding(value, choose)

    def assign(self, target: Syntax, value: tree.Node) -> tree.Node:
        setup, _, write = self.place(target)
        return tree.Block(
            [*setup, holding(value, lambda new: tree.Block([write(new), new]))], location=self.location(target)
        )

    def on_assignment_expression(self, node: Syntax) -> tree.Node:
        left, value = self.field(node, "left"), self.translate(self.field(node, "right"))
        if left.type not in ("array_pattern", "object_pattern"):
            return self.assign(left, value)
        return holding(value, lambda whole: tree.Block([*self.destructure(left, whole, self.assign), whole]))

    def on_augmented_assignment_expression(self, node: Syntax) -> tree.Node:
        operator, operand = self.field(node, "operator").type[:-1], self.translate(self.field(node, "right"))
        is_logical = operator in ("&&", "||", "??")
        setup, read, write = self.place(self.field(node, "left"), is_logical)
        stored = holding(
            operand if is_logical else binary(operator, read, operand), lambda new: tree.Block([write(new), new])
        )
        return tree.Block([*setup, self.logical(operator, read, stored) if is_logical else stored])

    def on_update_expression(self, node: Syntax) -> tree.Node:
        setup, read, write = self.place(self.field(node, "argument"))
        old, new = tree.Name(tree.temporary()), tree.Name(tree.temporary())
        setup.append(tree.Let(old.name, tree.Prim(operators.to_number, [read])))
        setup.append(tree.Let(new.name, binary(self.field(node, "operator").type[0], old, tree.Literal(1.0))))
        return tree.Block([*setup, write(new), old if node.children[0].is_named else new])
