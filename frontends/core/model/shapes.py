"""Between core types and the host's shapes (`sutra.base.signature`)."""

from __future__ import annotations

from sutra.base.signature import LINKED, Shape
from sutra.dialects import vsa
from sutra.frontends.core.model import types
from sutra.frontends.core.model.type_rules import TypeRules
from sutra.frontends.core.model.types import Case, Items, Leaf, List, Record, Tuple, Type, Variant

_NAMED: dict[str, Type] = {
    "int": types.INT,
    "number": types.NUMBER,
    "bool": types.BOOL,
    "truth": types.TRUTH,
    "text": types.TEXT,
    "vector": types.VECTOR,
    "char": types.CHAR,
    "complex": types.COMPLEX,
    "unit": types.UNIT,
}
_NAMES = {type_: name for name, type_ in _NAMED.items()}


def link_type(kind: int, may_be_null: bool = False) -> Leaf:
    """Stands for a node of a recursive value, where that crosses to or from the host."""
    return Leaf(vsa.INT, f"link {kind}{' or null' * may_be_null}")


def is_link(type_: Type) -> bool:
    """Whether this is a `link_type`."""
    return isinstance(type_, Leaf) and type_.name.startswith("link ")


def shape_of(type_: Type, language: TypeRules) -> Shape:
    """A list of known length is an "array": its leaves must be those of a `List`."""
    if is_link(type_):
        return ["int", str(type_), -str(type_).endswith("null"), 2**63 - 1]
    if isinstance(type_, Record) and type_.name == LINKED and type_.fields[1] == "nodes":
        root, nodes = type_.items  # The kinds are no constructors of the language's.
        cases = ([str(kind), kind, shape_of(each.parts[0], language)] for kind, each in enumerate(nodes.parts[0].parts))
        return ["record", LINKED, ["root", shape_of(root, language)], ["nodes", ["list", ["variant", *cases]]]]
    if (shape := language.shape(type_) or _NAMES.get(type_)) is not None:
        return shape
    parts = [shape_of(part, language) for part in type_.parts]
    match type_:
        case Leaf(ir=vsa.TensorType() as ir):
            return ["tensor", vsa.rank_of(ir)]
        case Leaf():
            return _NAMES[Leaf(type_.ir)]
        case Items():
            return ["array", len(parts), parts[0] if parts else "unit"]
        case List():
            return ["list", parts[0]]
        case Record():
            return ["record", type_.name, *map(list, zip(type_.fields, parts, strict=True))]
        case Variant():
            payloads = [[shape_of(item, language) for item in payload.items] for payload in type_.payloads]
            return ["variant", *([c.name, c.tag, *p] for c, p in zip(type_.cases, payloads, strict=True))]
        case Tuple():
            return ["tuple", *parts]
    return "unit"


def type_of(shape: Shape, language: TypeRules) -> Type:
    """The type of an argument that the host passes in this shape."""
    if (type_ := language.type_of(shape)) is not None:
        return type_

    def tuple_of(shapes: list[Shape]) -> Tuple:
        return Tuple(tuple(type_of(item, language) for item in shapes))

    match shape:
        case "bytes":
            return types.TEXT
        case str():
            return _NAMED[shape]
        case ["int", name, _, _]:
            return Leaf(vsa.INT, name)
        case ["tensor", rank]:
            return Leaf(vsa.tensor(rank))
        case ["list", item] | ["array", _, item]:
            return List(type_of(item, language))
        case ["tuple", *items]:
            return tuple_of(items)
        case ["record", name, *fields]:
            return Record(tuple_of([item for _, item in fields]).items, name, tuple(field for field, _ in fields))
        case ["variant", *cases]:
            payloads = tuple(tuple_of(payload) for _, _, *payload in cases)
            return Variant(tuple(Case(name, tag) for name, tag, *_ in cases), payloads)
    raise ValueError(f"not a shape: {shape!r}")
