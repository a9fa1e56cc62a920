"""Tally, a small Lisp, as a Sutra frontend."""

import re
from dataclasses import dataclass, field

from sutra.plugin import (
    CompileError,
    Context,
    Diagnostics,
    Frontend,
    Language,
    Location,
    Options,
    SourceFile,
    Value,
    comparison,
    lists,
    tree,
    types,
    vsa,
)
from sutra_tally.dialect import ClampOp


@dataclass
class Form:
    """A word, or the forms inside a pair of brackets."""

    location: Location
    word: str | None = None
    items: list["Form"] = field(default_factory=list)


def read(source: SourceFile) -> list[Form]:
    open_forms = [Form(source.location(0))]
    for token in re.finditer(r';.*|"[^"\n]*"|[()]|[^\s();]+', source.text):
        word, location = token[0], source.location(token.start())
        if word == ")":
            if len(open_forms) == 1:
                raise CompileError("this ')' closes nothing", location)
            open_forms.pop()
        elif not word.startswith(";"):
            open_forms[-1].items.append(form := Form(location, None if word == "(" else word))
            if word == "(":
                open_forms.append(form)
    if len(open_forms) > 1:
        raise CompileError("this '(' is never closed", open_forms[-1].location)
    return open_forms[0].items


def arithmetic(op: type[vsa.ArithmeticOp]) -> tree.Function:
    def primitive(context: Context, a: Value, b: Value) -> Value:
        joined = context.join(a.type, b.type)
        if joined not in (types.INT, types.NUMBER):
            raise context.error(f"expected numbers, got {joined}")
        return context.apply(op, context.coerce(a, joined), context.coerce(b, joined))

    return builtin(primitive, "a", "b")


def clamp(context: Context, *values: Value) -> Value:
    return context.apply(ClampOp, *(context.coerce(value, types.INT) for value in values))


def builtin(primitive, *params: str) -> tree.Function:
    """A library function whose body is one primitive."""
    return tree.Function("", [tree.Param(name) for name in params], tree.Prim(primitive, list(map(tree.Name, params))))


LIBRARY = {
    "+": arithmetic(vsa.AddOp),
    "-": arithmetic(vsa.SubOp),
    "*": arithmetic(vsa.MulOp),
    "=": builtin(comparison.equal, "a", "b"),
    "<": builtin(lambda context, a, b: comparison.compare(context, "lt", a, b), "a", "b"),
    "clamp": builtin(clamp, "value", "low", "high"),
    "cons": builtin(lists.prepend, "item", "list"),
    "nth": builtin(lists.get, "list", "index"),
    "map": builtin(lambda context, f, xs: lists.map_items(context, lambda x: context.call(f, [x]), xs), "f", "list"),
}


def expression(form: Form) -> tree.Node:
    match [form.word] if form.word else form.items:
        case [str(word)] if re.fullmatch(r"-?[0-9]{1,19}(\.[0-9]+)?", word):
            node = tree.Literal(float(word) if "." in word else int(word))
        case [str(word)] if re.fullmatch(r'".*"', word):
            node = tree.Literal(word[1:-1])
        case [str(word)]:
            node = tree.Name(word)
        case [Form(word="if"), condition, then, otherwise]:
            node = tree.If(expression(condition), expression(then), expression(otherwise))
        case [Form(word="let"), Form(word=str(name)), value, body]:
            node = tree.Block([tree.Let(name, expression(value)), expression(body)])
        case [Form(word="fn"), Form(word=None, items=params), body]:
            node = function("", params, body)
        case [Form(word="list"), *items]:
            node = tree.Prim(lists.make, list(map(expression, items)))
        case [callee, *arguments]:
            node = tree.Call(expression(callee), list(map(expression, arguments)))
        case _:
            node = tree.Invalid(CompileError("expected an expression, got ()", form.location))
    node.location = form.location
    return node


def function(name: str, params: list[Form], body: Form) -> tree.Function:
    for param in params:
        if param.word is None:
            raise CompileError("expected a parameter's name", param.location)
    return tree.Function(name, [tree.Param(p.word) for p in params], expression(body), location=body.location)


class TallyLanguage(Language):
    widens_ints = True


class Tally(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> tree.Program:
        functions = {}
        for form in read(source):
            match form.items:
                case [Form(word="define"), Form(items=[Form(word=str(name)), *params]), body]:
                    functions[name] = function(name, params, body)
                case _:
                    diagnostics.error("expected (define (name parameter ...) body)", form.location)
        return tree.Program(functions, library=LIBRARY, language=TallyLanguage())
