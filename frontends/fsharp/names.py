"""Finding what a name or a dotted path means."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.fsharp.model import Binding, Declaration, Role
from sutra.frontends.fsharp.state import State
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, did_you_mean, unsupported

_ELSEWHERE = "bigint box decimal enum exit float32 hash lock nameof single typeof unbox"
_IO = {"Console", "Directory", "File", "IO", "stderr", "stdin", "stdout"}


def find(state: State, path: str, namespace: str = "value") -> object:
    *modules, name = path.split(".") if path[0].isalpha() else [path]
    scope = state.names
    for module in modules:
        scope = scope.get(("module", module), {})
    return scope.get((namespace, name))


def look_up(state: State, path: str, form: Form) -> Binding:
    if isinstance(binding := find(state, path), Binding):
        if binding.error:
            raise binding.error
        return binding
    if path[0].isalpha() and isinstance(owner := find(state, path.partition(".")[0]), Binding) and owner.error:
        raise owner.error
    if _IO.intersection(path.split(".")):
        raise unsupported(f"'{path}'", form.location, "a compiled program has no I/O")
    if "." in path or path in _ELSEWHERE.split() or not path[0].islower():
        raise unsupported(f"'{path}'", form.location, "it is not in this file or in Sutra's F# library")
    hint = did_you_mean(path, [name for namespace, name in state.names if namespace == "value"])
    raise CompileError(f"unknown name '{path}'{hint}", form.location)


def find_record_type(state: State, fields: Sequence[Form], form: Form, complete: bool) -> Declaration:
    """The latest record type that has these fields."""
    names = {part.text.rpartition(".")[2] for part in fields}
    path = max((part.text for part in fields), key=lambda text: text.count("."), default="_")
    found = find(state, path, "field")
    candidates = [c for c in found if names <= set(c.fields)] if isinstance(found, tuple) else []
    fitting: list[Declaration] = [c for c in candidates if not complete or names == set(c.fields)]
    if not fitting and isinstance(found, tuple) and (error := found[0].form.error):
        raise error
    if not fitting:
        raise CompileError(f"no record type has just the fields {', '.join(sorted(names))}", form.location)
    if complete and len(fitting) > 1:
        raise unsupported("a record whose fields two types have", form.location, "write Type.Field for one field")
    return fitting[0]


def resolve_path(state: State, form: Form) -> Binding | None:
    """What a name or a dotted path means. None for any other expression, such as a value's member."""
    path, root = list[str](), form
    while root.kind == "member":
        path.insert(0, root.text)
        root = root.parts[0]
    if root.kind != "name" or root.parts or root.text in ("true", "false"):
        return None
    whole = ".".join([root.text, *path])
    for count in range(len(path)):
        value, name = find(state, ".".join([root.text, *path[:count]])), [root.text, *path][count]
        if not isinstance(value, Binding):
            continue
        # `String.length` and `Id.Id` name a module's contents, though `String` and `Id` are also functions.
        if not (name[0].isupper() and (find(state, whole) or (value.in_library and value.role is Role.FUNCTION))):
            return None
    return look_up(state, whole, form)
