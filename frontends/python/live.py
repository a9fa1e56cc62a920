"""Reads the functions, classes and variables of a running process, for `sutra.jit`. It calls none of them."""

from __future__ import annotations

import ast
import dataclasses
import functools
import inspect
import linecache
import sys
import types
from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NoReturn, cast

from sutra.frontends.python import tagged
from sutra.frontends.python.model import Class, Function, Member, Role
from sutra.frontends.python.semantics import calls, lang, mappings, values
from sutra.frontends.python.translate import classes, functions, modules, names
from sutra.frontends.python.translate import dataclasses as generated
from sutra.frontends.python.translate.loops import mention_methods
from sutra.frontends.python.translate.state import (
    Binding,
    DataField,
    Global,
    Imported,
    Inline,
    Module,
    Namespace,
    State,
    World,
    none,
    prim,
)
from sutra.plugin import CompileError, Diagnostics, Frontend, Location, Options, SourceFile, lists, tree, unsupported
from sutra.plugin.data import Notes
from sutra.plugin.types import Type

_SCALARS = (bool, int, float, str, type(None))
_ROLES = {staticmethod: Role.STATIC, classmethod: Role.CLASS}
_NOT_OURS = {*sys.stdlib_module_names, "numpy", "torch", "sutra"} - {"__main__"}
_CACHED = type(functools.cache(len))
_ABSENT = object()


def source_of(function: types.FunctionType) -> SourceFile:
    """Its whole file, or its cell in a notebook."""
    name = function.__code__.co_filename
    if not (lines := linecache.getlines(name, function.__globals__)):
        message = f"the source of '{function.__name__}' cannot be found; define it in a file or a notebook"
        raise CompileError(message, Location(name))
    return SourceFile(name, "".join(lines))


def snapshot(value: object) -> object:
    """Something that is equal to an earlier snapshot unless `value` has changed."""
    kind = type(value)
    if kind in _SCALARS:
        return kind, repr(value) if kind is float else value
    if isinstance(value, list | tuple | set | frozenset):
        is_flat = len(kinds := set(map(type, value))) == 1 and kinds <= set(_SCALARS)
        return kind, kinds, tuple(value if is_flat else map(snapshot, value))
    if isinstance(value, dict):
        return kind, snapshot(list(value)), snapshot(list(value.values()))
    return (kind, snapshot(tagged.fields_of(value))) if _is_instance(value) else id(value)


def _is_the_users(value: object) -> bool:
    return (getattr(value, "__module__", None) or "builtins").partition(".")[0] not in _NOT_OURS


def _is_instance(value: object) -> bool:
    return _is_the_users(type(value)) and not isinstance(value, type)


class Live(Frontend):
    """The program of one function. `unwrap` gives the function behind one that `sutra.jit` made."""

    def __init__(self, function: types.FunctionType, unwrap: Callable[[object], object]) -> None:
        self.function, self.unwrap = function, unwrap
        self.classes: dict[str, type] = {}
        """Those of the instances that go in or out, by their keys."""
        self.watched: dict[tuple[int, str], tuple[Callable[[], object], object, object]] = {}
        """For each variable that was read: how to read it again, its value, and that value's snapshot."""

    def key_of(self, class_: type) -> str:
        known = next((key for key, other in self.classes.items() if other is class_), None)
        self.classes[key := known or f"{class_.__name__}'c{len(self.classes)}"] = class_
        return key

    def is_current(self) -> bool:
        """Whether every variable that was compiled in still has that value."""
        return all(
            ((now := read()) is value and type(value) in _SCALARS) or snapshot(now) == taken
            for read, value, taken in list(self.watched.values())
        )

    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> tree.Program:
        reader = _Reader(self, source, modules.new_world(tagged.Tagged(Notes(), source, diagnostics)))
        for class_ in list(self.classes.values()):
            reader.class_of(class_, Location(source.name))
        return reader.program()


class _Names(Mapping[str, Binding]):
    """What the variables of a module, or those that a function closes over, stand for."""

    def __init__(self, reader: _Reader, variables: Mapping[str, Any], cells: Mapping[str, types.CellType]) -> None:
        self._reader, self._variables, self._cells = reader, variables, cells

    def _value(self, name: str) -> object:
        with suppress(ValueError):  # The cell is still empty.
            return self._cells[name].cell_contents if name in self._cells else self._variables.get(name, _ABSENT)
        return _ABSENT

    def __contains__(self, name: object) -> bool:
        return self._value(str(name)) is not _ABSENT

    def __getitem__(self, name: str) -> Binding:
        if name not in self:
            raise KeyError(name)
        home = self._cells.get(name) if name in self._cells else self._variables
        return self._reader.watch(home, name, functools.partial(self._value, name))

    def __iter__(self) -> Iterator[str]:
        return iter([*self._cells, *self._variables])

    def __len__(self) -> int:
        return len(list(self))


class _Reader:
    def __init__(self, live: Live, source: SourceFile, world: World) -> None:
        self.live, self.source, self.world = live, source, world
        self._bindings: dict[int, tuple[object, Binding]] = {}
        """By identity, so that two names of one list stay one list. Each keeps its object alive."""
        self._files: dict[str, tuple[SourceFile, ast.Module]] = {}
        self._assignments: list[tree.Node] = []
        self._mutable: dict[str, str] = {}

    def program(self) -> tree.Program:
        function, world = self.live.function, self.world
        target = self._function(function)
        inner = world.functions[target.symbol]
        assert isinstance(inner, Function)
        modules.mentioned(world, [inner])  # It translates all that the entry reaches.
        modules.add_method_mentions(world)
        world.functions.add(function.__name__, lambda: self._entry(target.symbol, inner))
        world.exports.append(function.__name__)
        world.body += self._assignments
        return modules.program_of(world)

    def _entry(self, symbol: str, inner: Function) -> tree.Function:
        """Calls the function, and fails if that changed anything that the caller could see."""
        if inner.has_rest:
            raise unsupported("a '*' parameter of a function under sutra.jit", inner.location)
        given = [tree.Name(param.name) for param in inner.params]
        shared = {f"its argument '{each.name}'": each for each in given}
        shared |= {f"the global '{name}'": tree.Name(variable) for variable, name in self._mutable.items()}
        before = {what: tree.temporary() for what in shared}
        keywords = [each.name for each in given[inner.positional :]]
        positional = prim(lists.make_items, *given[: inner.positional])
        body = [
            *mention_methods(State(self.world, Module(self.source, {}))),
            *(tree.Let(before[what], prim(tagged.frozen, value)) for what, value in shared.items()),
            tree.Let(
                result := tree.temporary(),
                prim(calls.call_written, tree.Name(symbol), positional, *given[inner.positional :], keywords=keywords),
            ),
            *(prim(tagged.require_same, tree.Name(before[what]), value, what=what) for what, value in shared.items()),
            tree.Name(result),
        ]
        params = [tree.Param(param.name, param.type if _has_vectors(param.type) else None) for param in inner.params]
        return tree.Function(inner.name, params, tree.Block(body), location=inner.location)

    def watch(self, home: object, name: str, read: Callable[[], object]) -> Binding:
        value = read()
        try:
            if (id(home), name) not in self.live.watched:
                self.live.watched[id(home), name] = read, value, snapshot(value)
        except RecursionError:
            return Inline(functools.partial(_raise, unsupported(f"the variable '{name}', which holds itself,", None)))
        return self.binding(value, name)

    def binding(self, value: Any, name: str) -> Binding:
        value = self.live.unwrap(value)
        if type(value) in _SCALARS:
            return Inline(none if value is None else functools.partial(_scalar, value, name))
        if id(value) not in self._bindings:
            self._bindings[id(value)] = value, self._new_binding(value, name)
        return self._bindings[id(value)][1]

    def _new_binding(self, value: Any, name: str) -> Binding:
        if isinstance(value, types.ModuleType):
            is_ours = value.__name__.partition(".")[0] not in _NOT_OURS
            return Namespace(_Names(self, vars(value), {})) if is_ours else Imported(value.__name__)
        if path := _library_path(value):
            return Imported(path)
        if isinstance(value, _CACHED):
            variable = self._variable(value, name)
            cache = tree.Name("functools.cache", library=True)
            self.world.open_prelude(self.world, "functools")
            inner = prim(lists.make_items, self._node(value.__wrapped__, name))
            self._assignments.append(tree.Assign(variable.symbol, prim(calls.call, cache, inner)))
            return variable
        if isinstance(value, types.FunctionType) and _is_the_users(value):
            return self._function(value)
        try:
            if isinstance(value, type) and _is_the_users(value):
                return self.class_of(value, Location(self.source.name))
            made = self._data(value, name)
        except CompileError as error:
            return Inline(functools.partial(_raise, error))
        variable = self._variable(value, name)
        self._assignments.append(tree.Assign(variable.symbol, made))
        self._mutable[variable.symbol] = name
        return variable

    def _variable(self, value: object, name: str) -> Global:
        variable = Global(self.world.unique(name), is_variable=True)
        self._bindings[id(value)] = value, variable
        self.world.body.append(tree.Let(variable.symbol, None))
        return variable

    def _node(self, value: object, name: str) -> tree.Node:
        state = State(
            self.world, Module(self.source, {name: self.binding(value, name)}, place=Location(self.source.name))
        )
        return state.variable(ast.Name(name))

    def _data(self, value: Any, name: str) -> tree.Node:
        def items(listed: Any) -> tree.Node:
            if len(kinds := set(map(type, listed))) == 1 and len(listed) > 16 and kinds <= {bool, float, int, str}:
                return tagged.constant_list([_scalar(item, name).value for item in listed])
            return prim(lists.make_items, *(self._node(item, name) for item in listed))

        kind = type(value)
        if kind.__module__ == "sutra.lang":
            return prim(lang.BUILTINS["embed"][0], self._node(value.embedded, name))
        if kind in (list, tuple):
            return prim(values.new_list if kind is list else values.new_tuple, items(value))
        if kind in (set, frozenset, range):
            parts = (
                [items([value.start, value.stop, value.step])]
                if kind is range
                else [prim(lists.make_items, items(value))]
            )
            return prim(calls.call, tree.Name(f"{kind.__name__}.__new__", library=True), *parts)
        if kind is dict:
            return prim(mappings.of_columns, items(list(value)), items(list(value.values())))
        if _is_instance(value):
            class_, fields = self.class_of(kind, Location(self.source.name)), tagged.fields_of(value)
            return prim(
                tagged.instance,
                *(self._node(each, name) for each in fields.values()),
                class_=class_,
                names=list(fields),
            )
        remedy = "pass it as an argument" if kind.__module__ in ("torch", "numpy", "torch.nn.parameter") else ""
        what = f"'{name}'" if callable(value) else f"the variable '{name}', of type '{kind.__name__}',"
        raise unsupported(what, None, remedy)

    def _definition(self, function: types.FunctionType) -> tuple[State, names.Definition]:
        code = function.__code__
        if code.co_filename not in self._files:
            is_main = code.co_filename == self.source.name
            source = self.source if is_main else self.source.others.setdefault(code.co_filename, source_of(function))
            self._files[code.co_filename] = source, modules.parse(source, only_syntax=True)
        source, module = self._files[code.co_filename]
        found = [
            node for node in ast.walk(module) if isinstance(node, ast.FunctionDef | ast.Lambda) and _is_of(node, code)
        ]
        if len(found) != 1:
            reason = "it shares its line with another" if found else "its file has changed, or it is 'async'"
            raise CompileError(f"cannot read '{function.__name__}': {reason}", source.at(code.co_firstlineno, 1))
        cells = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
        imported: dict[str, Binding] = {name: Imported(path) for name, path in modules.imports(found[0]).items()}
        visible = ChainMap(imported, cast("dict[str, Binding]", _Names(self, function.__globals__, cells)))
        return State(self.world, Module(source, visible, is_live=True)), found[0]

    def _defaults(self, function: types.FunctionType) -> dict[str, tree.Node]:
        params = inspect.signature(function, follow_wrapped=False).parameters.values()
        given = {param.name: param.default for param in params if param.default is not param.empty}
        for name, value in given.items():
            self.watch(function, name, functools.partial(lambda same: same, value))
        return {name: self._node(value, name) for name, value in given.items()}

    def _function(self, function: types.FunctionType) -> Global:
        known = Global(self.world.unique(function.__name__))
        self._bindings[id(function)] = function, known

        def translate() -> tree.Function:
            state, node = self._definition(function)
            return functions.translate_function(state, node, function.__name__, self._defaults(function))

        self.world.functions.add(known.symbol, translate)
        return known

    def class_of(self, kind: type, place: Location) -> Class:
        if (key := self.live.key_of(kind)) in self.world.rules.classes:
            return self.world.rules.classes[key]
        state = State(self.world, Module(self.source, {}, place=place))
        class_ = classes.new_class(state, kind.__name__, key, self._parent(kind, state))
        self._bindings[id(kind)] = kind, class_
        try:
            self._add_members(kind, class_, state)
        except CompileError:
            del self.world.rules.classes[key]
            raise
        return class_

    def _parent(self, kind: type, state: State) -> Class | None:
        bases = [base for base in kind.__bases__ if f"{base.__module__}.{base.__name__}" not in classes.NO_PARENT]
        if not bases:
            return None
        if len(bases) == 1 and _is_the_users(bases[0]):
            return self.class_of(bases[0], state.location(ast.Pass()))
        self.world.open_prelude(self.world, "typing")
        parent = self.world.rules.classes.get("typing.NamedTuple" if hasattr(kind, "_fields") else bases[0].__name__)
        if len(bases) > 1 or parent is None or not classes.can_be_parent(parent):
            raise unsupported(f"the parent of the class {kind.__name__}", None)
        return parent

    def _add_members(self, kind: type, class_: Class, state: State) -> None:
        for name, member in vars(kind).items():
            if isinstance(member, property):
                parts = [(name, Role.PROPERTY, member.fget), (f"{name}=", Role.METHOD, member.fset)]
            else:
                parts = [(name, _ROLES.get(type(member), Role.METHOD), getattr(member, "__func__", member))]
            for its_name, role, given in parts:
                function = self.live.unwrap(given)
                if isinstance(function, types.FunctionType):
                    if _is_written(function):
                        inner, node = self._definition(function)
                        classes.add_method(inner, class_, node, its_name, role, self._defaults(function))
                elif function is not None and not _is_machinery(kind, name, member):
                    binding = self.watch(kind, name, functools.partial(vars(kind).get, name))
                    symbol = self._variable(object(), name).symbol
                    self._assignments.append(tree.Assign(symbol, state.read(ast.Name(name), binding)))
                    class_.members[name] = Member(Role.VALUE, symbol, False)
        class_.match_args = vars(kind).get("__match_args__")
        place = state.location(ast.Pass())
        if "_fields" in vars(kind):
            defaults = {name: self._node(value, name) for name, value in vars(kind)["_field_defaults"].items()}
            fields = [DataField(name, defaults.get(name)) for name in vars(kind)["_fields"]]
            generated.complete(state, class_, fields, generated.NAMED_TUPLE, place, classes.add_method)
        elif params := vars(kind).get("__dataclass_params__"):
            options = {name: bool(getattr(params, name, False)) for name in generated.USUAL}
            generated.complete(
                state, class_, self._fields(dataclasses.fields(kind)), options, place, classes.add_method
            )
        if getattr(vars(kind).get("__ge__"), "__module__", "") == "functools":
            generated.complete_order(state, class_, place, classes.add_method)

    def _fields(self, fields: Sequence[dataclasses.Field[Any]]) -> list[DataField]:
        def default(field: dataclasses.Field[Any]) -> tree.Node | None:
            if field.kw_only is True:
                raise unsupported("a dataclass with 'kw_only'", None)
            if field.default_factory is not dataclasses.MISSING:
                return generated.made_by(self._node(field.default_factory, field.name))
            return None if field.default is dataclasses.MISSING else self._node(field.default, field.name)

        return [DataField(each.name, default(each), None, each.init, each.compare, each.repr) for each in fields]


def _scalar(value: object, name: str) -> tree.Literal:
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        raise unsupported(f"an int of more than 64 bits in '{name}'", None)
    return tree.Literal(value)


def _raise(error: CompileError) -> NoReturn:
    raise error


def _library_path(value: object) -> str | None:
    """Such as "math.sqrt", for a function or a class that the prelude has too."""
    name = getattr(value, "__name__", "") if callable(value) else ""
    homes = (home for home in sorted(modules.prelude_modules()) if getattr(sys.modules.get(home), name, None) is value)
    return next((f"{home}.{name}" for home in homes), None)


def _has_vectors(type_: Type | None) -> bool:
    return type_ is not None and (type_ in lang.TYPES.values() or any(map(_has_vectors, type_.parts)))


def _is_of(node: names.Definition, code: types.CodeType) -> bool:
    first = min(each.lineno for each in (node, *getattr(node, "decorator_list", ())))
    params = [param.arg for param in (*node.args.posonlyargs, *node.args.args)]
    is_alike = getattr(node, "name", "<lambda>") == code.co_name and params == list(
        code.co_varnames[: code.co_argcount]
    )
    return is_alike and first == code.co_firstlineno


def _is_written(function: types.FunctionType) -> bool:
    """Whether it is in the source of its class, and not what a decorator or a parent generated."""
    home = function.__globals__.get("__name__", "")
    return home.partition(".")[0] not in _NOT_OURS and function.__code__.co_filename != "<string>"


def _is_machinery(kind: type, name: str, member: object) -> bool:
    is_descriptor = hasattr(member, "__get__") and not isinstance(member, _CACHED)
    return (
        name.startswith(("__", "_abc_", "_is_protocol"))
        or is_descriptor
        or (name[0] == "_" and hasattr(kind, "_fields"))
    )
