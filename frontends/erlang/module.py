"""An Erlang module's forms: functions, records, macros and imports."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sutra.frontends.erlang.clauses import translate_function
from sutra.frontends.erlang.records import field_value
from sutra.frontends.erlang.state import State
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Function


def read_file(state: State) -> None:
    """Read the forms that `-ifdef` lets through. Each function is translated when it is first used."""
    state.refuse_stray_errors(lambda n: n.child_by_field_name("body") if n.type == "function_clause" else None)
    conditions: list[bool] = []
    for form in state.children(state.root):
        if form.type in ("pp_ifdef", "pp_ifndef"):
            defined = any(name == state.text(state.field(form, "name")) for name, _ in state.macros)
            conditions.append(defined == (form.type == "pp_ifdef"))
        elif form.type == "pp_else" and conditions:
            conditions[-1] = not conditions[-1]
        elif form.type == "pp_endif" and conditions:
            conditions.pop()
        elif all(conditions):
            _read_form(state, form)
    state.definitions.close()


def _read_form(state: State, form: Syntax) -> None:
    match form.type:
        case "module_attribute":
            state.module = state.word(form, "name")
        case "export_attribute":
            state.exports.update(map(state.name_and_arity, state.fields(form, "funs")))
        case "import_attribute":
            functions = map(state.name_and_arity, state.fields(form, "funs"))
            state.imports |= dict.fromkeys(functions, state.word(form, "module"))
        case "record_decl":
            fields = state.fields(form, "fields")
            state.records[state.word(form, "name")] = {state.word(f, "name"): field_value(state, f) for f in fields}
        case "pp_define":
            head = state.field(form, "lhs")
            params = head.child_by_field_name("args")
            state.macros[state.word(head, "name"), params and len(state.children(params))] = form
        case "pp_if" | "pp_elif" | "pp_undef":
            raise state.unsupported(form, f"-{form.type[3:]}")
        case "fun_decl":
            _read_clause(state, form)


def _read_clause(state: State, form: Syntax) -> None:
    clause = state.field(form, "clause")
    name, count = state.word(clause, "name"), len(state.arguments(clause))
    full = f"{state.module}.{name}"
    if (full, count) not in state.clauses:
        state.clauses[full, count] = []
        make = partial(_function, state, state.module, state.clauses[full, count])
        state.definitions.add(full, count, make, state.location(form), private=(name, count) not in state.exports)
    state.clauses[full, count].append(form)


def _function(state: State, module: str, clauses: Sequence[Syntax], key: str) -> Function:
    state.module, state.bound, state.unsafe = module, set(), set()
    if broken := next((form for form in clauses if form.has_error), None):
        raise state.syntax_error(broken)
    return translate_function(state, key, [state.field(form, "clause") for form in clauses])
