"""The top level of a file, and of the prelude's modules."""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Iterable, Mapping, MutableMapping
from functools import cache, partial

from sutra.frontends.python.model import Function
from sutra.frontends.python.semantics import calls, lang
from sutra.frontends.python.semantics.values import NOT_IMPLEMENTED, Rules, items_in
from sutra.frontends.python.translate import classes, expressions, functions, names, statements
from sutra.frontends.python.translate.liveness import Liveness
from sutra.frontends.python.translate.loops import mention_methods
from sutra.frontends.python.translate.state import (
    METHODS,
    Binding,
    Global,
    Imported,
    Inline,
    Module,
    Routine,
    State,
    World,
    atom,
    prim,
)
from sutra.plugin import CompileError, Context, Location, SourceFile, Value, lists, preludes, quantity, tree
from sutra.plugin.scopes import children
from sutra.plugin.types import Items

_PACKAGE = __name__.rpartition(".translate")[0]
_BUILTINS = ("builtins", "exceptions", "numbers", "texts", "lists", "tables")
"""The files of prelude/ that make up the module `builtins`. Each other file is the module of its name."""


def parse(source: SourceFile, only_syntax: bool = False) -> ast.Module:
    try:
        module = ast.parse(source.text, source.name)
        if not only_syntax:
            compile(module, source.name, "exec", dont_inherit=True)  # It finds more errors, and runs nothing.
    except SyntaxError as error:
        raise CompileError(error.msg, source.at(error.lineno or 1, error.offset or 1)) from None
    except (ValueError, RecursionError, MemoryError) as error:
        reason = str(error) if isinstance(error, ValueError) else "it is nested too deeply"
        raise CompileError(f"Python cannot read this file: {reason}", Location(source.name)) from None
    return module


def new_world(rules: Rules) -> World:
    world = World(rules, {**expressions.TRANSLATORS, **statements.TRANSLATORS}, _open_prelude)
    _open_prelude(world, "builtins")
    return world


@cache
def _parsed_prelude(name: str) -> tuple[SourceFile, ast.Module]:
    source = preludes.read(_PACKAGE, f"prelude/{name}.py")
    return source, ast.parse(source.text)


@cache
def prelude_modules() -> set[str]:
    files = {path.removeprefix("prelude/").removesuffix(".py") for path in preludes.find(_PACKAGE, "prelude/*.py")}
    return files.difference(_BUILTINS) | {"builtins", "sutra.lang"}


def _open_prelude(world: World, path: str) -> Mapping[str, Binding] | None:
    if path in world.preludes or path not in prelude_modules():
        return world.preludes.get(path)
    found = world.preludes[path] = {}
    if path == "sutra.lang":
        for name in lang.BUILTINS:
            found[name] = Global(f"{path}.{name}", in_library=True)
            world.library.add(f"{path}.{name}", partial(_sutra_builtin, name))
        return found
    prefix = "" if path == "builtins" else f"{path}."
    # The builtins are not their own module's names, so that they are found as they are from any other.
    visible = found if prefix else {}
    visible["core"] = Imported("core")
    found["NotImplemented"] = Inline(partial(atom, NOT_IMPLEMENTED))
    for source, module in map(_parsed_prelude, [path] if prefix else _BUILTINS):
        state = State(world, Module(source, visible, in_library=True))
        for node in module.body:
            _declare_in_prelude(state, node, prefix, found)
    return found


def _declare_in_prelude(state: State, node: ast.stmt, prefix: str, found: MutableMapping[str, Binding]) -> None:
    match node:
        case ast.FunctionDef(name=name):
            found[name] = Global(prefix + name, in_library=True)
            state.world.library.add(
                prefix + name,
                lambda: functions.translate_function(state, node, name, functions.defaults_of(state, node, [])),
            )
        case ast.ClassDef(name=name):
            classes.declare_class(state, node, prefix + name, partial(found.__setitem__, name))
        case ast.Assign(targets=[ast.Name(id=name)], value=value):
            found[name] = Inline(partial(state.expression, value))


def _sutra_builtin(name: str) -> Function:
    primitive, count = lang.BUILTINS[name]

    def run(context: Context, arguments: Value) -> Value:
        if not isinstance((listed := items_in(context, arguments)).type, Items):
            raise context.unsupported(f"unpacking a list of unknown length into '{name}'")
        given = listed.parts
        if len(given) != (count or max(len(given), 1)) and (count, len(given)) != (0, 0):
            wanted = "at least 1 argument" if count is None else quantity(count, "argument")
            raise context.error(f"'{name}' takes {wanted}, but got {len(given)}")
        return primitive(context, *given)

    return Function(name, [tree.Param("arguments")], tree.Prim(run, [tree.Name("arguments")]), has_rest=True)


def imports(module: ast.AST) -> dict[str, str]:
    """The path that each imported name stands for, wherever in the file it is imported."""
    found: dict[str, str] = {}
    for node in ast.walk(module):
        if isinstance(node, ast.Import):
            found |= {
                each.asname or each.name.split(".")[0]: each.name if each.asname else each.name.split(".")[0]
                for each in node.names
            }
        elif isinstance(node, ast.ImportFrom):
            origin = "." * node.level + (node.module or "")
            found |= {each.asname or each.name: f"{origin}.{each.name}" for each in node.names}
            found |= {f"*{origin}": origin for each in node.names if each.name == "*"}
    return found


def _imported(world: World, module: ast.Module) -> dict[str, Binding]:
    found: dict[str, Binding] = {}
    for name, path in imports(module).items():
        if name.startswith("*"):
            offered = [*(_open_prelude(world, path) or ()), *(lang.TYPES if path == "sutra.lang" else ())]
            found |= {each: Imported(f"{path}.{each}") for each in offered if each != "core"}
        else:
            found[name] = Imported(path)
    return found


def _without_driver(body: Iterable[ast.stmt]) -> list[ast.stmt]:
    """As when the file is imported: `if __name__ == "__main__":` is false."""
    kept = []
    for node in body:
        is_driver = isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'"
        kept += node.orelse if isinstance(node, ast.If) and is_driver else [node]
    return kept


def read_file(world: World, source: SourceFile) -> None:
    module = parse(source)
    body, visible = _without_driver(module.body), _imported(world, module)
    liveness, counts = Liveness(body), Counter(names.bound(body))
    state = State(world, Module(source, visible), routine=Routine(per_tick=liveness.per_tick))
    changed = functions.assigned_from_inside(body, ast.Global)
    definitions = [node for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    fixed = {node.name: node for node in definitions if counts[node.name] == 1 and node.name not in changed}
    code = [node for node in body if node not in fixed.values()]
    state.declared_once = functions.declared_once(code, Liveness(code), changed)
    for name in dict.fromkeys([*counts, *sorted(changed)]):
        node = fixed.get(name)
        if node is None:
            visible[name] = Global(name, is_variable=True)
        elif isinstance(node, ast.FunctionDef):
            visible[name] = Global(name)
        else:
            visible[name] = Inline(partial(tree.Invalid, state.error(node, f"'{name}' is used before it is defined")))
        if node is None and name not in state.declared_once:
            world.body.append(state.declaration(name, is_unsure=True))
    world.rules.notes.literals = [(state.location(n), texts) for n in ast.walk(module) if (texts := _listed_texts(n))]

    optional: list[tuple[ast.stmt, list[tree.Node]]] = []
    for statement in body:
        if isinstance(statement, ast.FunctionDef) and statement in fixed.values():
            _declare_function(state, statement)
        elif isinstance(statement, ast.ClassDef) and statement in fixed.values():
            _declare_class(state, statement, visible)
        else:
            world.body += (made := state.statements([statement]))
            optional.append((statement, made))
    _drop_drivers(world, optional)


def _listed_texts(node: ast.AST) -> list[str] | None:
    items = node.elts if isinstance(node, ast.List | ast.Tuple) else []
    texts = [item.value for item in items if isinstance(item, ast.Constant) and isinstance(item.value, str)]
    return texts if len(texts) == len(items) else None


def _declare_function(state: State, node: ast.FunctionDef) -> None:
    world, name = state.world, node.name
    make = partial(functions.translate_function, state, node, name, functions.defaults_of(state, node, world.body))
    world.exports.append(name)
    if not functions.decorators(state, node):
        world.functions.add(name, make)
        return
    # The name stands for what the decorators gave, which the function of that name only calls.
    inner, result = f"{name}.undecorated", f"{name}.decorated"
    world.functions.add(inner, make)
    decorated = functions.decorated(state, node, tree.Name(inner))
    world.body += [tree.Let(result, None), tree.Assign(result, decorated, location=state.location(node))]

    def forwarding() -> Function:
        own = make()
        given = prim(lists.make_items, *(tree.Name(param.name) for param in own.params))
        call = prim(calls.call, tree.Name(result), prim(calls.supplied, given, function=own))
        own.body = tree.Block([*mention_methods(state), call])
        return own

    world.functions.add(name, forwarding)


def _declare_class(state: State, node: ast.ClassDef, visible: MutableMapping[str, Binding]) -> None:
    key = state.world.unique(node.name) if node.name in state.world.rules.classes else node.name
    try:
        state.world.body += classes.declare_class(state, node, key, partial(visible.__setitem__, node.name))
    except CompileError as error:
        visible[node.name] = Inline(partial(tree.Invalid, error))


def mentioned(world: World, roots: Iterable[tree.Node]) -> set[str]:
    """The names of the program's that `roots` mention, themselves or through its functions."""
    found: set[str] = set()
    pending, seen = list(roots), set()
    while pending:
        if (node := pending.pop()) in seen:
            continue
        seen.add(node)
        pending += children(node)
        if isinstance(node, tree.Name | tree.Assign) and not getattr(node, "library", False) and node.name not in found:
            found.add(node.name)
            pending += [world.functions[node.name]] if node.name in world.functions else []
    return found


def _variables(world: World) -> list[str]:
    return [node.name for node in world.body if isinstance(node, tree.Let)]


def add_method_mentions(world: World) -> None:
    """Which method a call reaches is found too late for the core, which must know what variables to pass."""
    done: set[str] = set()
    reached: set[str] = set()
    while members := [
        member
        for class_ in list(world.rules.classes.values())
        for member in class_.members.values()
        if not member.in_library and member.symbol not in done
    ]:
        done.update(member.symbol for member in members)
        reached |= mentioned(world, [tree.Name(member.symbol) for member in members])
    body = tree.Block([tree.Name(name) for name in _variables(world) if name in reached])
    world.functions.add(METHODS, lambda: tree.Function(METHODS, [], body))


def _drop_drivers(world: World, statements_: list[tuple[ast.stmt, list[tree.Node]]]) -> None:
    """Leave out the tests and the printing that call `main`, or that can change no variable."""
    add_method_mentions(world)
    variables, dropped = set(_variables(world)), set[tree.Node]()
    for statement, made in statements_:
        if isinstance(statement, ast.Expr | ast.Assert):
            reached = mentioned(world, made)
            dropped.update(made if "main" in reached or reached.isdisjoint(variables) else ())
    world.body[:] = [node for node in world.body if node not in dropped]


def program_of(world: World) -> tree.Program:
    if METHODS not in world.functions:
        add_method_mentions(world)
    return tree.Program(world.functions, world.body, {}, world.library, world.exports, world.rules)
