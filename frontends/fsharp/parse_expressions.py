"""Groups tokens into expressions, by F#'s table of operators and its offside rule."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal

from sutra.frontends.fsharp.syntax import CLOSERS, LITERALS, Cursor, Form
from sutra.frontends.fsharp.tokens import Token
from sutra.plugin import CompileError, unsupported
from sutra.plugin.precedence import Operator, regroup

_TABLE: tuple[tuple[str, Literal["left", "right"]], ...] = (
    (r"\|\|$", "left"),
    (r"&&$", "left"),
    (r"\.*([<>=|&$]|!=)", "left"),  # with the pipes, and every bit operator but ^^^
    (r"\.*[@^]", "right"),
    (r"::", "right"),
    (r"\.*[-+]", "left"),
    (r"\.*([/%]|\*(?!\*))", "left"),
    (r"\.*\*\*", "right"),
)
_KEYWORD_FORMS = ("if", "match", "function", "fun", "try", "for", "while", "yield", "assert", "lazy", "do")
_REFUSED = ("use", "null", "return", "struct")
_BUILDERS = ("async", "backgroundTask", "query", "task")
_HOLE = re.compile(r"\{\{|\\.|\{([^{}]*)\}", re.DOTALL)


class ExpressionParser(Cursor):
    def block(self) -> Form:
        """Statements in one column, or parted by semicolons."""
        location, statements = self.token.location, []
        with self.indented():
            while True:
                self.opening = self.index
                statements.append(self.let() if self.token.text == "let" else self._range())
                joined = self.accept(";") or (statements[-1].kind == "let" and self.accept("in"))
                aligned = self.token.column >= self.edge if self.token.first else joined
                if not (aligned and self._starts_expression()):
                    break
                if self.token.first and self.token.column > self.edge and not joined:
                    raise self.error(": the line is indented further than its block")
        if statements[-1].kind == "let":
            raise CompileError("syntax error: this 'let' has no expression after it", statements[-1].location)
        return statements[0] if len(statements) == 1 else Form("block", location, statements)

    def let(self) -> Form:
        keyword = self.take()
        if self.token.text == "!":
            raise unsupported("'let!'", keyword.location)
        flags, bindings = self.modifiers("rec"), [self.binding()]
        while self.token.text == "and" and (not self.token.first or self.token.column >= keyword.column):
            self.take()
            bindings.append(self.binding())
        return Form("let", keyword.location, bindings, flags=flags)

    def binding(self) -> Form:
        """A "function" of parameters and a body, or a "value" of a pattern and a body."""
        flags, start = self.modifiers("mutable"), self.index
        location, name = self.token.location, self.operator_name() or (self.token.kind == "name" and self.path())
        self.type_arguments()
        if name and self.token.text == "<":
            raise unsupported("this constraint on a type parameter", self.token.location)
        if name and (parameters := self.parameters()):
            return Form("function", location, [*parameters, self.body()], name, flags)
        if name and self.token.text in ("=", ":"):
            pattern = Form("name", location, text=name, flags=frozenset({"binds"}))
        else:
            self.index = start
            pattern = self.pattern()
        body = self.body()
        if pattern.kind == "name" and body.kind == "function" and "mutable" not in flags:
            return Form("function", location, body.parts, pattern.text, flags)
        return Form("value", location, [pattern, body], flags=flags)

    def body(self) -> Form:
        annotation = self.type() if self.accept(":") else None
        self.expect("=")
        if not self.onside:
            raise self.error(": expected an indented expression")
        body = self.block()
        return Form("typed", body.location, [body, annotation]) if annotation else body

    def _range(self) -> Form:
        parts = self.separated(self.expression, "..")
        return parts[0] if len(parts) == 1 else Form("range", parts[0].location, parts)

    def expression(self) -> Form:
        parts = [self._operation()]
        while self._hangs() and self.accept(","):
            self.opening = self.index
            parts.append(self._operation())
        result = parts[0] if len(parts) == 1 else Form("tuple", parts[0].location, parts)
        if (token := self.token).text in ("<-", ":="):
            self.take()
            with self.indented(self.edge):
                value = self.block() if self.token.first else self.expression()
            return Form("assign" if token.text == "<-" else "infix", token.location, [result, value], token.text)
        if self.accept(":", ":>"):
            return Form("typed", result.location, [result, self.type()])
        return result

    def _is_sign(self) -> bool:
        """`f -1` is an application, and `f - 1` and `f-1` are subtractions."""
        return self.token.text in ("-", "+") and not self.token.touches and self.ahead().touches

    def _starts_atom(self) -> bool:
        token = self.token
        return token.kind in ("name", *LITERALS) or token.text in (*CLOSERS, "!", "~~~", *_REFUSED)

    def _starts_expression(self) -> bool:
        return self._starts_atom() or self.token.text in (*_KEYWORD_FORMS, "let", "new", "-", "+")

    def _hangs(self) -> bool:
        """Whether an operator belongs to the block being read. It may hang out by its width and a space."""
        return not self.token.first or self.token.column + len(self.token.text) + 1 >= self.edge

    def _infix(self) -> Operator[Form] | None:
        token = self.token
        if (token.kind != "operator" and token.text != "::") or self._is_sign() or not self._hangs():
            return None
        for level, (pattern, side) in enumerate(_TABLE):
            if re.match(pattern, token.text):
                self.take()
                return Operator(token.text, level, side, lambda *ab: Form("infix", token.location, ab, token.text))
        return None

    def _operation(self) -> Form:
        chain: list[Form | Operator[Form]] = [self._operand()]
        while operator := self._infix():
            self.opening = self.index
            chain += [operator, self._operand()]
        return regroup(chain)

    def _operand(self) -> Form:
        token = self.token
        if token.text == "let":
            return self.block()
        if token.text in _KEYWORD_FORMS:
            self.take()
            with self.indented(self.edge):
                return self._keyword_form(token)
        if self.accept("-", "+"):
            with self.indented(self.edge):
                return self._signed(token, self._operand())
        self.accept("new")
        parts = [self._postfix()]
        while self.onside and (self._starts_atom() or self._is_sign()):
            parts.append(self._signed(self.take(), self._postfix()) if self._is_sign() else self._postfix())
        return parts[0] if len(parts) == 1 else Form("apply", token.location, parts)

    def _signed(self, sign: Token, operand: Form) -> Form:
        if sign.text == "-" and operand.kind == "number" and operand.text[0] != "-":
            return Form("number", sign.location, text=f"-{operand.text}")
        return Form("apply", sign.location, [Form("name", sign.location, text=f"~{sign.text}"), operand])

    def _postfix(self) -> Form:
        if (token := self.token).text in ("!", "~~~"):
            self.take()
            return Form("apply", token.location, [Form("name", token.location, text=token.text), self._postfix()])
        result = self._atom()
        if token.text != "_":
            return self._suffixes(result)
        result.text = "%subject"  # `_.Name` is a function
        return Form("function", token.location, [result, self._suffixes(result)])

    def _suffixes(self, result: Form) -> Form:
        while True:
            location = self.token.location
            if result.kind in ("name", "member") and (arguments := self.type_arguments()):
                result.types = arguments
            if self.token.text == "(" and self.token.touches and result.kind not in LITERALS:
                result = Form("apply", result.location, [result, self._atom()])
            elif self.token.text == "[" and self.token.touches:
                result = self._index(result)
            elif not self.accept("."):
                return result
            elif self.token.text == "[":
                result = self._index(result)
            else:
                result = Form("member", location, [result], self.name())

    def _index(self, subject: Form) -> Form:
        location = self.take().location
        with self.indented(-1):
            parts = [Form("number", location, text="0") if self.token.text == ".." else self.expression()]
            if self.accept(".."):
                parts.append(
                    Form("number", location, text="2147483647") if self.token.text == "]" else self.expression()
                )
        self.expect("]")
        return Form("index" if len(parts) == 1 else "slice", location, [subject, *parts])

    def _atom(self) -> Form:
        token, location = self.token, self.token.location
        if token.kind == "name" and self.ahead().text == "{" and (token.text == "seq" or token.text in _BUILDERS):
            if self.take().text != "seq":
                raise unsupported(f"the computation expression '{token.text}'", location)
            self.take()
            return Form("seq", location, self._contents("}"))
        if token.kind == "name":
            return Form("name", location, text=self.name())
        if token.kind in LITERALS:
            self.take()
            if token.kind == "number" and self.type_arguments():
                raise unsupported("a unit of measure", location)
            if token.kind == "string" and "$" in token.text[:2].partition('"')[0]:
                return Form("interpolated", location, list(self._holes(token)), token.text)
            return Form(token.kind, location, text=token.text)
        if name := self.operator_name():
            return Form("name", location, text=name)
        if token.text in _REFUSED:
            raise unsupported(f"'{token.text}'", location)
        if token.text not in CLOSERS:
            raise self.error()
        self.take()
        if token.text[0] == "{":
            return self._record(token)
        parts = self._contents(CLOSERS[token.text])
        if token.text[0] == "[":
            return Form("list" if token.text == "[" else "array", location, parts)
        return Form("brackets" if parts else "tuple", location, parts)

    def _contents(self, closer: str) -> list[Form]:
        parts = [] if self.token.text == closer else [self.block()]
        self.expect(closer)
        return parts

    def _holes(self, token: Token) -> Iterator[Form]:
        """Each hole, with what follows its expression, such as `:F2`, as its text."""
        for match in _HOLE.finditer(token.text):
            if match[1] is not None:
                code = re.sub(r"(,\s*-?\d+)?(:[\w.#]+)?$", "", match[1], count=1)
                start = token.offset + match.start(1)
                inner = ExpressionParser(self.source, start, start + len(code))
                yield Form("hole", token.location, [inner.block()], match[1][len(code) :])
                if inner.token.kind != "end":
                    raise inner.error()

    def _record(self, opener: Token) -> Form:
        if self.token.text == "new":
            raise unsupported("an object expression", opener.location)
        start = self.index
        if self.token.text in _KEYWORD_FORMS or self.token.text in ("let", "return", "use"):
            raise unsupported("a computation expression", opener.location)
        with self.indented():
            source = [self._operand()]
        if self.token.text == "..":
            self.index = start
            return Form("seq", opener.location, self._contents("}"))
        if not self.accept("with"):
            self.index, source = start, []

        def field() -> Form:
            location, name = self.token.location, self.path()
            self.expect("=")
            self.opening = self.index
            return Form("field", location, [self.block() if self.token.first else self.expression()], name)

        fields = self.enclosed(field, CLOSERS[opener.text])
        if len({part.text for part in fields}) < len(fields):
            raise CompileError("a field is given twice", opener.location)
        return Form("copy" if source else "record", opener.location, [*source, *fields], opener.text)

    def _continues(self, *words: str) -> bool:
        return (not self.token.first or self.token.column >= self.edge) and self.accept(*words)

    def _keyword_form(self, keyword: Token) -> Form:
        kind, location = keyword.text, keyword.location
        if kind == "do":
            return Form("do", location, [self.block()])
        if kind in ("yield", "assert", "lazy"):
            return Form(kind + "!" * (kind == "yield" and self.accept("!")), location, [self._range()])
        if kind == "if":
            return self._if(keyword)
        if kind == "fun":
            parameters = self.parameters()
            self.expect("->")
            return Form("function", location, [*parameters, self.block()])
        if kind == "function":
            subject = Form("name", location, text="%subject")
            return Form("function", location, [subject, Form("match", location, [subject, *self._rules()])])
        if kind == "for":
            return self._for(keyword)
        subject = self.block()
        if kind == "while":
            return Form(kind, location, [subject, self._loop_body()])
        if self.token.text == "finally":
            raise unsupported("'finally'", self.token.location)
        self.expect("with")
        return Form(kind, location, [subject, *self._rules()])

    def _if(self, keyword: Token) -> Form:
        parts = [self.block()]
        self.expect("then")
        parts.append(self.block())
        token = self.token
        if self._continues("elif", "else"):
            chained = token.text == "elif" or (not self.token.first and self.accept("if"))
            with self.indented(self.edge):
                parts.append(self._if(token) if chained else self.block())
        return Form("if", keyword.location, parts)

    def _for(self, keyword: Token) -> Form:
        pattern = self.pattern()
        if self.accept("="):
            first = self.expression()
            step = [Form("number", keyword.location, text="-1")] if self.accept("downto") else []
            if not step:
                self.expect("to")
            items = Form("range", first.location, [first, *step, self.expression()])
        else:
            self.expect("in")
            items = self.block()
        if self.accept("->"):
            self.opening = self.index
            value = self.block() if self.token.first else self.expression()
            return Form("for", keyword.location, [pattern, items, Form("yield", keyword.location, [value], "->")])
        return Form("for", keyword.location, [pattern, items, self._loop_body()])

    def _loop_body(self) -> Form:
        self.expect("do")
        body = self.block()
        self._continues("done")
        return body

    def _rules(self) -> list[Form]:
        """Each is a pattern, a body and perhaps a guard. A bar further left belongs to a match around this one."""
        edge, rules = self.edge, list[Form]()
        if self.token.first:
            edge = min(edge, self.token.column - 2 * (self.token.text != "|"))
        self.accept("|")
        with self.indented(edge):
            while not rules or self._continues("|"):
                self.opening = self.index
                pattern = self.pattern()
                guard = [self.block()] if self.accept("when") else []
                self.expect("->")
                rules.append(Form("rule", pattern.location, [pattern, self.block(), *guard]))
        return rules
