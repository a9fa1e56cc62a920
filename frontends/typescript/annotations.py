"""Type annotations. They never change what a program does; they say what the host passes to a function."""

from __future__ import annotations

from sutra.plugin.grammar import Syntax, Translator
from sutra.plugin.types import BOOL, NUMBER, TEXT, VECTOR, List, Record, Tuple, Type

_SIMPLE: dict[str, Type] = {"number": NUMBER, "string": TEXT, "boolean": BOOL, "true": BOOL, "false": BOOL}
_WRAPPERS = ("type_annotation", "parenthesized_type", "readonly_type", "literal_type", "type_alias_declaration")


class Annotations(Translator):
    types: dict[str, Syntax]
    """The declaration of each interface, alias and enum."""

    def host_type(self, node: Syntax | None, open_: frozenset[str] = frozenset()) -> Type | None:
        """None if the argument must decide."""
        if node is None:
            return None
        inner, written = self.children(node), self.text(node)
        if node.type in _WRAPPERS:
            return self.host_type(inner[-1], open_) if inner else None
        if node.type == "type_identifier":
            if written.lower() == "vector" and (
                written not in self.types or "unknown" in self.text(self.types[written])
            ):
                return VECTOR
            return None if written in open_ else self.host_type(self.types.get(written), open_ | {written})
        if node.type == "enum_declaration":
            return TEXT if '"' in written or "'" in written else NUMBER
        if (node.type == "generic_type" and self.text(inner[0]) in ("Array", "ReadonlyArray")) or (
            node.type == "interface_declaration" and len(inner) == 2
        ):
            inner = self.children(inner[1])
        elif node.type not in ("array_type", "tuple_type", "union_type", "object_type"):
            return _SIMPLE.get(node.type) or _SIMPLE.get(written)
        if is_record := node.type in ("interface_declaration", "object_type"):
            if any(each.type != "property_signature" or any(c.type == "?" for c in each.children) for each in inner):
                return None
            names = tuple(self.text(self.field(each, "name")).strip("'\"") for each in inner)
        found = [self.host_type(each.child_by_field_name("type") if is_record else each, open_) for each in inner]
        if len(parts := tuple(part for part in found if part)) < len(found) or not parts:
            return None
        if node.type == "union_type":
            return parts[0] if len(set(parts)) == 1 else None
        return Record(parts, "", names) if is_record else Tuple(parts) if node.type == "tuple_type" else List(parts[0])
