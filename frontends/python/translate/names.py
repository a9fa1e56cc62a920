"""Which names a piece of Python binds, reads and captures."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from typing import TypeAlias

Definition: TypeAlias = ast.FunctionDef | ast.Lambda
Comprehension: TypeAlias = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
CONSUMERS = frozenset(
    ["all", "any", "dict", "frozenset", "join", "list", "max", "min", "set", "sorted", "sum", "tuple"]
)
"""These are done with a generator expression, and with a `key=`, when they return."""
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef)


def own_nodes(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """`nodes` and all that is in them, in order, but nothing inside a function or a class."""
    pending = list(nodes)[::-1]
    while pending:
        yield (node := pending.pop())
        if isinstance(node, ast.comprehension):
            pending += [*node.ifs, node.iter]
        elif not isinstance(node, _SCOPES):
            pending += list(ast.iter_child_nodes(node))[::-1]


def bound(nodes: Iterable[ast.AST]) -> list[str]:
    """The names that `nodes` assign in their own scope, once for each assignment. Imports do not count."""
    names: list[str | None] = []
    for node in own_nodes(nodes):
        match node:
            case ast.Name(ctx=ast.Store()):
                names.append(node.id)
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                names.append(node.name)
            case ast.ExceptHandler() | ast.MatchAs() | ast.MatchStar():
                names.append(node.name)
            case ast.MatchMapping():
                names.append(node.rest)
    return [name for name in names if name]


def declared(nodes: Iterable[ast.AST], kind: type[ast.Global | ast.Nonlocal]) -> set[str]:
    return {name for node in own_nodes(nodes) if isinstance(node, kind) for name in node.names}


def parameters(node: Definition) -> list[ast.arg]:
    given = node.args
    return [*given.posonlyargs, *given.args, *filter(None, [given.vararg]), *given.kwonlyargs]


def body_of(node: Definition) -> list[ast.stmt]:
    if isinstance(node, ast.FunctionDef):
        return node.body
    return [ast.copy_location(ast.Return(node.body), node.body)]


def local_names(node: Definition) -> list[str]:
    body = body_of(node)
    outer = declared(body, ast.Global) | declared(body, ast.Nonlocal)
    return [name for name in dict.fromkeys([*(p.arg for p in parameters(node)), *bound(body)]) if name not in outer]


def free(node: Definition) -> set[str]:
    """What a function's body needs of the scopes around it."""
    body = body_of(node)
    return (reads(*body) | declared(body, ast.Nonlocal) | declared(body, ast.Global)).difference(local_names(node))


def targets(node: Comprehension) -> list[str]:
    return bound(each.target for each in node.generators)


def reads(*nodes: ast.AST | None) -> set[str]:
    """The names of this scope that `nodes` may read. A function counts as reading what it will."""
    found: set[str] = set()
    for node in nodes:
        match node:
            case ast.Name(ctx=ast.Load()):
                found.add(node.id)
            case ast.AugAssign(target=ast.Name(id=name)):
                found |= {name} | reads(node.value)
            case ast.FunctionDef() | ast.Lambda():
                decorators = getattr(node, "decorator_list", ())
                found |= free(node) | reads(*node.args.defaults, *node.args.kw_defaults, *decorators)
            case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
                found |= reads(*ast.iter_child_nodes(node)).difference(targets(node)) | reads(node.generators[0].iter)
            case ast.AST():
                found |= reads(*ast.iter_child_nodes(node))
    return found


def callee_name(node: ast.Call) -> str:
    return node.func.id if isinstance(node.func, ast.Name) else getattr(node.func, "attr", "")


def captured(nodes: Iterable[ast.AST]) -> set[str]:
    """The names that a function or a generator may read after the statement that made it."""
    found: set[str] = set()
    consumed: set[ast.AST] = set()
    for node in own_nodes(nodes):
        if isinstance(node, ast.Call) and callee_name(node) in (*CONSUMERS, "sort"):
            consumed.update(node.args[:1], (keyword.value for keyword in node.keywords if keyword.arg == "key"))
        elif isinstance(node, (*_SCOPES, ast.GeneratorExp)) and node not in consumed:
            found |= reads(node)
    return found
