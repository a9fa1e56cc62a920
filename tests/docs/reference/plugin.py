"""A page for each module of `sutra.plugin`. It reads the source, which has the annotations as they were written."""

import ast
import inspect
import pkgutil
from functools import cache
from importlib import import_module
from itertools import zip_longest

import sutra.plugin
from sutra.base.docstrings import summary
from tests.docs.reference.markdown import prose, table


def pages():
    names = [found.name for found in pkgutil.walk_packages(sutra.plugin.__path__, "sutra.plugin.")]
    files = {name: f"{name.removeprefix('sutra.plugin.')}.md" for name in names}
    rows = [[f"[`{file.removesuffix('.md')}`]({file})", summary(import_module(name))] for name, file in files.items()]
    title, about, *classes = page("sutra.plugin")
    found = {f"plugin/{file}": page(name) for name, file in files.items()}
    return {"plugin/README.md": [title, about, table(["Module", "Offers"], rows), *classes], **found}


def page(name):
    blocks = [f"# `{name}`", prose(import_module(name).__doc__)]
    for node, doc in offered_by(name).values():
        blocks += [f"#### `{declaration(node)}`", prose(doc)]
        if isinstance(node, ast.ClassDef):
            members = defined_in(node.body).values()
            blocks.append(table(["Member", "Is"], [[f"`{declaration(n)}`", prose(doc)] for n, doc in members]))
    return blocks


@cache
def statements(name):
    return ast.parse(inspect.getsource(import_module(name))).body


def offered_by(name):
    """What a module of the facade defines, and what it lists or takes whole from the modules inside."""
    listed = getattr(import_module(name), "__all__", ())
    found = defined_in(statements(name))
    for node in ast.walk(ast.Module(statements(name), [])):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("sutra."):
            wanted = {alias.name for alias in node.names}
            for member, definition in defined_in(statements(node.module)).items():
                if "*" in wanted or (member in wanted and member in listed):
                    found[member] = definition
    return found


def defined_in(body):
    """Each public definition with its docstring, by name. A constant's docstring is the statement under it."""
    found = {}
    for node, following in zip_longest(body, body[1:]):
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                found[name] = node, ast.get_docstring(node)
            case ast.AnnAssign(target=ast.Name(id=name)) | ast.Assign(targets=[ast.Name(id=name)]):
                is_text = isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant)
                found[name] = node, following.value.value if is_text else ""
    return {name: definition for name, definition in found.items() if not name.startswith("_")}


def declaration(node):
    match node:
        case ast.FunctionDef():
            return f"{node.name}({ast.unparse(node.args)}) -> {ast.unparse(node.returns)}"
        case ast.ClassDef():
            bases = ", ".join(map(ast.unparse, node.bases))
            return f"class {node.name}({bases})" if bases else f"class {node.name}"
    whole = ast.unparse(node)
    return whole if len(whole) <= 100 else f"{whole.partition(' = ')[0]} = …"
