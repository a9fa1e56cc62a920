"""How the host's values map to a compiled function's flat arguments and results.

A *shape* is plain data, so it can stand in IR, in JSON and in emitted Python:

| Shape | Host value | Flat values |
|---|---|---|
| `"int"`, `"number"`, `"bool"`, `"truth"`, `"text"`, `"vector"` | the same | one of that `vsa` type |
| `["int", name, low, high]` | an int in a language's own range, such as `u8` | one int; from 2^63 up it wraps |
| `"bytes"` | a string | one text, whose items are the string's UTF-8 bytes |
| `"char"` | a string of length one | one int |
| `"complex"` | a complex number | two numbers |
| `"unit"` | None | none |
| `["tensor", rank]` | a raw tensor | one tensor |
| `["tuple", S, ...]` | a sequence | those of each `S`, in order |
| `["record", name, [field, S], ...]` | a dict | those of each field, in order |
| `["variant", [case, tag, S, ...], ...]` | `"None"`, `{"Some": 9}`, `{"Rect": [2, 3]}` | the tag; every case's |
| `["list", S]` | a list | one list per flat value of `S`, or one list of zeros if `S` has none |
| `["array", n, S]` | a list known to have `n` items | as for a list |
| `["dict", ["tuple", K, V]]` | a dict, in results only; a key that is not text becomes its JSON | as for a list |

Flat values of the cases that a variant does not hold are arbitrary. In a result, a case named "" is bare: the host
sees its one value alone. `host_types` has the same as classes.

A value of a recursive type is nested for the host, and flat here: a record named `LINKED`, whose field `root` holds
*links* in the place of its nodes. A link is `["int", "link 0", low, high]`: the place of a node of kind 0, or -1 for
null. In a result, field "0" lists those nodes; if it is "0 payloads", each is the tuple of a case's values. In an
argument, field `nodes` lists them all, as a variant with a case for each kind.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

Shape: TypeAlias = str | list[Any]
"""How the host sees a type, as plain data: a word such as `"int"`, or a list such as `["list", "text"]`."""

LINKED = "%linked"
"""The name of the record that holds a value of a recursive type."""


@dataclass(frozen=True)
class Signature:
    """The host's view of a public function."""

    name: str
    """The name in the source."""
    params: tuple[tuple[str, Shape], ...]
    result: Shape
