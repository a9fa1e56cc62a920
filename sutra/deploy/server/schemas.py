"""The OpenAPI document. The user's names go only where it holds plain text, never into a description's Markdown."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

import sutra
from sutra.base.host_types import Case, Dict, HostType, List, RangedInt, Record, Simple, Tensor, Tuple, Variant, parse
from sutra.base.signature import LINKED, Signature
from sutra.deploy.server.limits import RequestLimits

Schema = dict[str, Any]

_NUMBER = {"type": "number"}
_TEXT = {"type": "string"}
_SIMPLE: dict[Simple, Schema] = {
    Simple.INT: {"type": "integer", "format": "int64"},
    Simple.BOOL: {"type": "boolean"},
    Simple.TEXT: _TEXT,
    Simple.BYTES: _TEXT,
    Simple.CHAR: _TEXT | {"minLength": 1, "maxLength": 1},
    Simple.UNIT: {"type": "null"},
}
_ERROR = {
    "type": "object",
    "required": ["error"],
    "properties": {
        "error": _TEXT,
        "file": _TEXT,
        "line": {"type": "integer"},
        "column": {"type": "integer"},
        "row": {"type": "integer", "description": "Its place in the request's array, from 0."},
    },
}
_REFUSALS = {
    "400": "The body is not JSON.",
    "408": "The body came too slowly.",
    "413": "The body is too large, or has too many rows.",
    "422": "An argument is wrong, or the program failed on it.",
    "503": "Too many requests are waiting.",
}


def schema_of(type_: HostType, is_argument: bool) -> Schema:
    """The JSON form of a value. A result that is not a number (NaN) is null."""
    number = _NUMBER if is_argument else {"type": ["number", "null"]}
    match type_:
        case Simple.NUMBER:
            return number
        case Simple.TRUTH:
            return {"anyOf": [{"type": "boolean"}, number], "description": "From -1 (false) to 1 (true)."}
        case Simple.COMPLEX:
            return _array(number, 2) | {"description": "The real and the imaginary part."}
        case Simple.VECTOR if is_argument:
            return {"anyOf": [_TEXT, _array(number)], "description": "A text to embed, or a vector."}
        case Simple.VECTOR:
            return {"anyOf": [_array(number), number]}
        case Simple():
            return _SIMPLE[type_]
        case RangedInt(low=low, high=high):
            return {"type": "integer", "minimum": low, "maximum": high}
        case Tensor(rank):
            return _array(schema_of(Tensor(rank - 1), is_argument)) if rank else number
        case List(item, length):
            return _array(schema_of(item, is_argument), length)
        case Tuple(items):
            parts = [schema_of(item, is_argument) for item in items]
            return _array({}, len(parts)) | ({"prefixItems": parts} if parts else {})
        case Record(name=name) if name == LINKED:
            return {"description": "A value of a recursive type, nested to any depth."}
        case Record(fields=fields, items=items):
            return _object({field: schema_of(item, is_argument) for field, item in zip(fields, items, strict=True)})
        case Variant(cases):
            return {"anyOf": [_case(case, is_argument) for case in cases]}
        case Dict(entry):
            return {"anyOf": [{"type": "object"}, _array(schema_of(entry, is_argument))]}


def _case(case: Case, is_argument: bool) -> Schema:
    if not case.payload.items:
        return _TEXT | {"const": case.name}
    payload = schema_of(case.payload.items[0] if len(case.payload.items) == 1 else case.payload, is_argument)
    return _object({case.name: payload}) if case.name else payload


def _array(item: Schema, length: int | None = None) -> Schema:
    return {"type": "array", "items": item} | ({} if length is None else {"minItems": length, "maxItems": length})


def _object(properties: Mapping[str, Schema]) -> Schema:
    return {"type": "object", "properties": properties, "required": list(properties), "additionalProperties": False}


def _json(schema: Schema) -> Schema:
    return {"content": {"application/json": {"schema": schema}}}


def _operation(name: str, signature: Signature, most_rows: int) -> Schema:
    row = _object({param: schema_of(parse(shape), True) for param, shape in signature.params})
    answer = _object({"result": schema_of(parse(signature.result), False)})
    responses = {
        "200": {"description": "The result, or one for each row.", **_json({"oneOf": [answer, _array(answer)]})}
    }
    for status, reason in _REFUSALS.items():
        responses[status] = {"description": reason, **_json({"$ref": "#/components/schemas/Error"})}
    return {
        "operationId": name,
        "summary": f"{name}({', '.join(dict(signature.params))})",
        "requestBody": {"required": True, **_json({"oneOf": [row, _array(row) | {"maxItems": most_rows}]})},
        "responses": responses,
    }


def openapi(title: str, signatures: Mapping[str, Signature], limits: RequestLimits, stated: Sequence[str]) -> Schema:
    """`stated` has the limits in words."""
    paths: dict[str, Schema] = {
        f"/{quote(name, safe='')}": {"post": _operation(name, signature, limits.rows)}
        for name, signature in signatures.items()
    }
    healthy = {"description": "The server is ready. It gives its limits, and how many rows and batches it has run."}
    paths.setdefault("/health", {})["get"] = {"summary": "Health", "responses": {"200": healthy}}
    description = f"Post an object of arguments, or an array of such rows. Limits: {', '.join(stated)}."
    return {
        "openapi": "3.1.0",
        "info": {"title": title, "version": sutra.__version__, "description": description},
        "paths": paths,
        "components": {"schemas": {"Error": _ERROR}},
    }
