"""xdsl's parser, made to read what `mlir-opt` prints and to give every op and every error a place."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any

from xdsl.context import Context
from xdsl.dialects.builtin import LocationAttr, UnknownLoc, UnregisteredAttr, UnregisteredOp
from xdsl.ir import Operation
from xdsl.parser import Parser
from xdsl.utils.exceptions import DiagnosticException
from xdsl.utils.mlir_lexer import MLIRTokenKind

from sutra.base.diagnostics import CompileError, did_you_mean
from sutra.base.source import SourceFile
from sutra.dialects.support import to_location_attribute
from sutra.dialects.verification import first_line

_LOCATION_ALIAS = re.compile(r"^[ \t]*(#[\w$.-]+)\s*=\s*(?=loc\b)", re.MULTILINE)


class LocatingParser(Parser):
    """Gives each op that names no location the place where it was written."""

    def __init__(self, context: Context, source: SourceFile, start: int, end: int) -> None:
        self._text = source.text[start:end]
        super().__init__(context, self._text, source.name)
        self._source, self._start = source, start
        self._read_ahead: dict[str, LocationAttr | None] = {}
        """The location aliases that were used above their definitions. None: it is being read."""

    def parse_optional_str_literal(self) -> str | None:
        """xdsl prints a string that is not ASCII with escapes, and by itself would read that back as bytes."""
        if (data := self.parse_optional_bytes_literal()) is not None:
            try:
                return data.decode()
            except UnicodeDecodeError:
                self.raise_error("expected UTF-8 text")
        return super().parse_optional_str_literal()

    def parse_operation(self) -> Operation:
        location = self._source.location(self._start + self.pos)
        try:
            op = super().parse_operation()
        except (DiagnosticException, ValueError) as error:  # from an op's or an attribute's constructor
            raise CompileError(first_line(error), location) from None
        except CompileError as error:
            raise error.located(location) from None
        if isinstance(op.location, UnknownLoc):
            op.location = to_location_attribute(location)
        return op

    def _get_op_by_name(self, name: str) -> type[Operation]:
        kind = self.ctx.get_optional_op(name, dialect_stack=self._parser_state.dialect_stack)
        known_dialect = self._is_of_known_dialect(name)
        if kind is not None and not (known_dialect and issubclass(kind, UnregisteredOp)):
            return kind
        hint = did_you_mean(name, (known.name for known in self.ctx.loaded_ops))
        if "." in name and not (hint or known_dialect):
            hint = f"; no installed package has the dialect '{name.partition('.')[0]}'"
        raise CompileError(f"unknown operation '{name}'{hint}")

    def _parse_dialect_type_or_attribute_body(self, attr_name: str, is_type: bool, *rest: Any, **named: Any) -> Any:
        kind = self.ctx.get_optional_type(attr_name) if is_type else self.ctx.get_optional_attr(attr_name)
        if kind is None or (issubclass(kind, UnregisteredAttr) and self._is_of_known_dialect(attr_name)):
            hint = did_you_mean(attr_name, (known.name for known in (*self.ctx.loaded_types, *self.ctx.loaded_attrs)))
            start = self._text.rfind("!" if is_type else "#", 0, self.pos)
            self.raise_error(f"'{attr_name}' is not registered{hint}", start)
        return super()._parse_dialect_type_or_attribute_body(attr_name, is_type, *rest, **named)

    def _is_of_known_dialect(self, name: str) -> bool:
        """A dialect that we have has no unregistered members, as in MLIR."""
        return name.partition(".")[0] in self.ctx.registered_dialect_names

    def _parse_location(self) -> LocationAttr:
        """MLIR defines the aliases of locations at the end of the file."""
        token = self._current_token
        if token.kind != MLIRTokenKind.HASH_IDENT or token.text not in self._location_aliases:
            return super()._parse_location()
        if token.text not in self._read_ahead:
            self._read_ahead[token.text] = None
            self._resume_from(self._location_aliases[token.text])
            self._read_ahead[token.text] = self.parse_optional_location()
        if (location := self._read_ahead[token.text]) is None:
            self.raise_error(f"the alias '{token.text}' is defined by itself", token.span)
        self._resume_from(token.span.end)
        return location

    @cached_property
    def _location_aliases(self) -> dict[str, int]:
        """Where the value of each starts."""
        return {found[1]: found.end() for found in _LOCATION_ALIAS.finditer(self._text)}
