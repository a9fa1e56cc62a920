"""The facade is complete in itself: listed, documented, and loaded only as far as it is used."""

import ast
import importlib
import inspect
import itertools
import pkgutil
import subprocess
import sys

import pytest

from sutra import plugin
from sutra.plugin import dynamic

MODULES = [found.name for found in pkgutil.walk_packages(plugin.__path__, "sutra.plugin.")]


@pytest.mark.parametrize("package", [plugin, dynamic])
def test_every_module_is_listed(package):
    files = {found.name for found in pkgutil.iter_modules(package.__path__)}
    assert files - {"dynamic", "testing"} <= set(package.__all__)
    assert not hasattr(package, "no_such_module")


def test_the_facade_loads_only_what_is_used():
    script = "import sys; from sutra.plugin import Frontend, tree; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "sutra.plugin.tree" in loaded
    unused = ("sutra.passes", "sutra.driver", "sutra.frontends.core.library", "sutra.frontends.core.dynamic")
    assert [name for name in loaded if name.startswith((*unused, "tree_sitter", "torch", "numpy"))] == []


def undocumented(module, wanted):
    """Those of the `wanted` names that `module` defines with no docstring. A method may inherit one."""
    body = ast.parse(inspect.getsource(module)).body
    for node, following in itertools.zip_longest(body, body[1:]):
        if isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            if not (isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant)):
                yield from filter(wanted, [name.id for name in ast.walk(target) if isinstance(name, ast.Name)])
        elif isinstance(node, ast.FunctionDef | ast.ClassDef) and wanted(node.name):
            if not ast.get_docstring(node):
                yield node.name
            if isinstance(node, ast.ClassDef):
                yield from undocumented_methods(getattr(module, node.name), node)


def undocumented_methods(owner, node):
    for method in node.body:
        if isinstance(method, ast.FunctionDef) and not method.name.startswith("_"):
            versions = [vars(base)[method.name] for base in owner.__mro__ if method.name in vars(base)]
            if not any(version.__doc__ for version in versions):
                yield f"{node.name}.{method.name}"


def test_every_public_name_has_a_docstring():
    missing, homes = [], 0
    for name in ["sutra.plugin", *MODULES]:
        for node in ast.parse(inspect.getsource(importlib.import_module(name))).body:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("sutra.") and name != "sutra.plugin.testing":
                names = {alias.name for alias in node.names}

                def wanted(found, names=names):
                    return found in names or ("*" in names and not found.startswith("_"))

                homes += 1
                missing += [f"{node.module}.{n}" for n in undocumented(importlib.import_module(node.module), wanted)]
    assert homes > len(MODULES)
    assert missing == []
