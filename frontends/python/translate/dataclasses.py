"""The methods that `@dataclass`, `NamedTuple` and `@total_ordering` add, written as Python."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from sutra.frontends.python.model import Class, Role
from sutra.frontends.python.semantics import calls
from sutra.frontends.python.translate.state import DataField, Imported, Module, State, prim
from sutra.frontends.python.translate.targets import held
from sutra.plugin import Location, lists, tree

Options: TypeAlias = Mapping[str, bool]
AddMethod: TypeAlias = Callable[[State, Class, ast.FunctionDef, str, Role, Mapping[str, tree.Node]], None]
USUAL = {"init": True, "repr": True, "eq": True, "order": False, "frozen": False, "unsafe_hash": False, "slots": False}
NAMED_TUPLE = USUAL | {"eq": False, "frozen": True}
_ORDERS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_FROM_LESS = {"__gt__": "not self < other and self != other", "__le__": "self < other or self == other"}
_FROM_LESS |= {"__ge__": "not self < other"}


def _flags(state: State, node: ast.Call, known: Sequence[str]) -> dict[str, bool]:
    flags = {}
    for keyword in node.keywords:
        if keyword.arg not in known or not isinstance(keyword.value, ast.Constant):
            raise state.unsupported(keyword, f"'{ast.unparse(keyword)}' in a dataclass")
        flags[str(keyword.arg)] = bool(keyword.value.value)
    return flags


def read_options(state: State, node: ast.expr) -> Options:
    if state.path(node.func if isinstance(node, ast.Call) else node) != "dataclasses.dataclass":
        raise state.unsupported(node, "this decorator on a class")
    return USUAL | (_flags(state, node, list(USUAL)) if isinstance(node, ast.Call) else {})


def made_by(factory: tree.Node) -> tree.Node:
    return prim(calls.call, factory, prim(lists.make_items))


def read_field(state: State, node: ast.AnnAssign, into: list[tree.Node]) -> DataField | None:
    """For `name: T = field(…)`."""
    if any(word in ast.unparse(node.annotation) for word in ("InitVar", "KW_ONLY")):
        raise state.unsupported(node.annotation, f"'{ast.unparse(node.annotation)}'")
    if not (isinstance(call := node.value, ast.Call) and state.path(call.func) == "dataclasses.field"):
        return None
    default: tree.Node | None = None
    others = []
    for keyword in call.keywords:
        if keyword.arg in ("default", "default_factory"):
            default = held(state.expression(keyword.value), into)
            default = default if keyword.arg == "default" else made_by(default)
        else:
            others.append(keyword)
    flags = _flags(state, ast.Call(call.func, [], others), ("init", "compare", "repr"))
    return DataField(ast.unparse(node.target), default, node.annotation, **flags)


def _adder(state: State, class_: Class, place: Location, add: AddMethod) -> Callable[..., None]:
    names = {"core": Imported("core")}
    generated = State(state.world, Module(state.module.source, names, place=place))

    def add_method(name: str, params: str, *lines: str, defaults: Mapping[str, tree.Node] | None = None) -> None:
        if name not in class_.members:
            (node,) = ast.parse("\n ".join([f"def {name}(self{params}):", *lines])).body
            assert isinstance(node, ast.FunctionDef)
            add(generated, class_, node, name, Role.METHOD, defaults or {})

    return add_method


def complete(
    state: State, class_: Class, own: Sequence[DataField], options: Options, place: Location, add: AddMethod
) -> None:
    known = state.world.data_fields
    inherited = next((known[each] for each in class_.ancestry() if each in known), [])
    fields = known[class_] = list({field.name: field for field in (*inherited, *own)}.values())
    class_.attributes += [field.name for field in fields]
    class_.is_frozen = options["frozen"]
    if class_.match_args is None:
        class_.match_args = tuple(field.name for field in fields if field.init)
    add_method = _adder(state, class_, place, add)

    if options["init"] and "__init__" not in class_.members:
        set_now = [field for field in fields if field.init or field.default]
        params = "".join(f", {f.name}" for f in fields if f.init) + ", *" * any(not f.init for f in set_now)
        params += "".join(f", {field.name}" for field in set_now if not field.init)
        lines = [f"core.set_field(self, {field.name!r}, {field.name})" for field in set_now]
        lines.append("self.__post_init__()" if class_.find("__post_init__") else "pass")
        add_method("__init__", params, *lines, defaults={f.name: f.default for f in set_now if f.default})
        class_.initialised = frozenset(field.name for field in set_now)
    if options["repr"]:
        shown = ", ".join(f"{field.name}={{self.{field.name}!r}}" for field in fields if field.repr)
        add_method("__repr__", "", f"return type(self).__name__ + f'({shown})'")
    ours, theirs = (f"({''.join(f'{who}.{f.name}, ' for f in fields if f.compare)})" for who in ("self", "other"))
    tests = ({"eq": "=="} if options["eq"] else {}) | (_ORDERS if options["order"] else {})
    for name, symbol in tests.items():
        line = f"return {ours} {symbol} {theirs} if type(other) is type(self) else NotImplemented"
        add_method(f"__{name}__", ", other", line)
    if options["unsafe_hash"] or (options["eq"] and options["frozen"]):
        add_method("__hash__", "", f"return hash({ours})")
    if class_.is_a("typing.NamedTuple"):
        add_method("_shown", "", f"return {ours}")


def complete_order(state: State, class_: Class, place: Location, add: AddMethod) -> None:
    if "__lt__" not in class_.members:
        raise state.unsupported(ast.Pass(lineno=place.line, col_offset=0), "'total_ordering' with no '__lt__'")
    for name, test in _FROM_LESS.items():
        _adder(state, class_, place, add)(name, ", other", f"return {test}")
