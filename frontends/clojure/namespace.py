"""A file's top-level forms. Each definition is translated when it is first used."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sutra.frontends.clojure import memoize
from sutra.frontends.clojure.functions import Arity, read_arities, translate_arity, translate_fn
from sutra.frontends.clojure.names import translate_call
from sutra.frontends.clojure.state import Multimethod, State
from sutra.plugin import Context, Value
from sutra.plugin.dynamic import functions, maps, matching, ordering
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, Call, Function, If, Let, Name, Node, Param, Prim, temporary


def read_file(state: State) -> None:
    defined: set[str] = set()
    for form in state.children(state.root):
        if form.is_error or state.root.is_error or (form.has_error and form.next_sibling is None):
            raise state.syntax_error(form)
        items = state.list_items(form)
        if len(items) > 1:
            _read_form(state, form, state.symbol(items[0]), items[1:], defined)
    state.definitions.close()
    known = state.definitions.functions
    if "main" not in state.starts and "-main" in known:
        known.add("main", lambda: known["-main"])


def _read_form(state: State, form: Syntax, head: str, items: Sequence[Syntax], defined: set[str]) -> None:
    name = state.symbol(items[0])
    if head in ("def", "defonce", "defn", "defn-", "defmulti"):
        if name in defined:
            state.refused[name] = f"'{name}', which is defined twice,"
        defined.add(name)
        state.starts.setdefault(name, form.start_byte)
    match head:
        case "defn" | "defn-":
            _define(state, form, name, read_arities(state, items[1:]), private=head == "defn-")
        case "def" | "defonce":
            _define_value(state, form, name, items[-1])
        case "declare":
            state.starts |= {state.symbol(item): form.start_byte for item in items if state.symbol(item) not in defined}
        case "defmulti":
            state.multimethods[name] = Multimethod(items[-1])
        case "defmethod" if name in state.multimethods:
            multimethod = state.multimethods[name]
            multimethod.methods.append(items[1:])
            for arity in read_arities(state, items[2:]):
                count = len(state.items(arity.params))
                make = partial(_multimethod, state, name, multimethod.dispatch, count)
                state.definitions.add(name, count, make, state.location(form))
        case "defrecord" if items[1:]:
            for constructor in (f"->{name}", f"{name}."):
                keys = [f":{state.symbol(field)}" for field in state.items(items[1])]
                state.definitions.add(constructor, len(keys), partial(_constructor, name, keys), state.location(form))
        case "defmacro" | "defprotocol" | "deftype":
            state.refused[name] = f"the {head.removeprefix('def')} '{name}'"
        case "ns" | "require":
            _read_requires(state, form)


def _read_requires(state: State, node: Syntax) -> None:
    items = state.items(node)
    for key, value in zip(items[1::2], items[2::2], strict=False) if node.type == "vec_lit" else ():
        if state.symbol(key) == ":as":
            state.aliases[f"{state.symbol(value)}/"] = f"{state.symbol(items[0])}/"
        elif state.symbol(key) == ":refer":
            state.aliases |= {n: f"{state.symbol(items[0])}/{n}" for n in map(state.symbol, state.items(value))}
    for item in items:
        _read_requires(state, item)


def _define_value(state: State, form: Syntax, name: str, value: Syntax) -> None:
    """`(def name value)`. A `fn` with no name of its own, memoized or not, is as good as a `defn`."""

    def constant() -> Node:
        state.locals = frozenset()
        return state.translate(value)

    items = state.list_items(value)
    memoized = bool(items) and state.symbol(items[0]) == "memoize" and items[-1].type == "list_lit"
    if memoized:
        items = state.items(items[-1])
    if len(items) > 1 and state.symbol(items[0]) == "fn" and not state.symbol(items[1]):
        _define(state, form, name, read_arities(state, items[1:]), private=False, memoized=memoized)
    else:
        state.constants.add(name, constant)


def _define(
    state: State, form: Syntax, name: str, arities: Sequence[Arity], private: bool, memoized: bool = False
) -> None:
    if memoized:
        state.constants.add(f"{name} results", memoize.new_table)

    def make(arity: Arity, key: str) -> Function:
        if form.has_error:
            raise state.syntax_error(form)
        state.locals = frozenset()
        function = translate_arity(state, name, arity)
        return memoize.remembering(function, f"{name} results") if memoized else function

    def without_rest(count: int, key: str) -> Function:
        names = [f"argument {index + 1}" for index in range(count)]
        callee = Name(f"{name}&", state.definitions.library)
        return Function(key, list(map(Param, names)), Call(callee, [*map(Name, names), matching.make_list([])]))

    location = state.location(form)
    counts = [len(state.items(arity.params)) for arity in arities]
    for arity, count in zip(arities, counts, strict=True):
        if not state.is_variadic(arity.params):
            state.definitions.add(name, count, partial(make, arity), location, private)
            continue
        state.definitions.add(f"{name}&", count - 1, partial(make, arity), location, private=True)
        if count - 2 not in counts[:-1]:
            state.definitions.add(name, count - 2, partial(without_rest, count - 2), location, private)


def _constructor(name: str, keys: Sequence[str], key: str) -> Function:
    def make(context: Context, *values: Value) -> Value:
        return maps.of_fields(context, name, dict(zip(keys, values, strict=True)))

    return Function(key, list(map(Param, keys)), Prim(make, list(map(Name, keys))))


def _multimethod(state: State, name: str, dispatch: Syntax, count: int, key: str) -> Function:
    state.locals = frozenset()
    names, chosen = [f"argument {index + 1}" for index in range(count)], temporary()
    default_first = sorted(state.multimethods[name].methods, key=lambda forms: state.symbol(forms[0]) != ":default")
    result = matching.fail(f"no method of {name} matches the arguments")
    for value, *forms in default_first:
        method = Prim(functions.call, [translate_fn(state, value, forms), *map(Name, names)])
        matches = Prim(ordering.equal, [Name(chosen), state.translate(value)])
        result = method if state.symbol(value) == ":default" else If(matches, method, result)
    body = Block([Let(chosen, translate_call(state, dispatch, list(map(Name, names)))), result])
    return Function(key, list(map(Param, names)), body, location=state.location(dispatch))
