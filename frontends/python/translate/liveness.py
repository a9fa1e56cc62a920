"""Which variables may be read before they are assigned, and which a loop does not hand from tick to tick.

The first kind need a check. The second kind are declared inside the loop: a list in one is then freed with its tick.
"""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import NamedTuple

from sutra.frontends.python.translate.names import bound, captured, reads


class _Exits(NamedTuple):
    """The names that are live where each kind of jump lands."""

    on_break: set[str]
    on_continue: set[str]
    on_raise: set[str]


class Liveness:
    def __init__(self, body: Sequence[ast.stmt]) -> None:
        self._captured = captured(body)
        self._records = True
        self.per_tick: dict[ast.stmt, list[str]] = {}
        self.at_entry = self._block(body, set(), _Exits(set(), set(), set()))

    def _block(self, body: Sequence[ast.stmt], live: set[str], exits: _Exits) -> set[str]:
        for node in reversed(body):
            live = self._before(node, live, exits) | exits.on_raise
        return live

    def _before(self, node: ast.stmt, live: set[str], exits: _Exits) -> set[str]:
        match node:
            case ast.If():
                return reads(node.test) | self._block(node.body, live, exits) | self._block(node.orelse, live, exits)
            case ast.While() | ast.For():
                return self._loop(node, live, exits)
            case ast.Try():
                return self._try(node, live, exits)
            case ast.Match():
                found = live | reads(node.subject)
                for case in node.cases:
                    inside = self._block(case.body, live, exits) | reads(case.guard)
                    found |= inside.difference(bound([case.pattern])) | reads(case.pattern)
                return found
            case ast.Break():
                return exits.on_break
            case ast.Continue():
                return exits.on_continue
            case ast.Return() | ast.Raise():
                return reads(node)
        return live.difference(surely_assigned(node)) | reads(node)

    def _loop(self, node: ast.While | ast.For, live: set[str], exits: _Exits) -> set[str]:
        is_while = isinstance(node, ast.While)
        first = node.test if isinstance(node, ast.While) else node.target
        is_endless = isinstance(first, ast.Constant) and bool(first.value)
        head = reads(first) | (set() if is_endless else self._block(node.orelse, live, exits))
        records, self._records = self._records, False
        tick = self._block(node.body, set(), _Exits(live, set(), exits.on_raise))
        head |= tick if is_while else tick.difference(_plain_names(first))
        self._records = records
        if records:
            self._block(node.body, head, _Exits(live, head, exits.on_raise))
            kept = head | live | exits.on_raise | self._captured | set(bound([first]) if is_while else ())
            self.per_tick[node] = [name for name in dict.fromkeys(bound([first, *node.body])) if name not in kept]
        return head | reads(getattr(node, "iter", None))

    def _try(self, node: ast.Try, live: set[str], exits: _Exits) -> set[str]:
        live = self._block(node.finalbody, live, exits)
        exits = exits._replace(on_raise=exits.on_raise | reads(*node.finalbody))
        handled = set(exits.on_raise)
        for handler in node.handlers:
            handled |= self._block(handler.body, live, exits) - {handler.name}
        return self._block(node.body, self._block(node.orelse, live, exits), exits._replace(on_raise=handled))


def _plain_names(target: ast.expr) -> list[str]:
    return [node.id for node in ast.walk(target) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]


def surely_assigned(node: ast.stmt) -> list[str]:
    """By a statement with no others inside it."""
    match node:
        case ast.Assign():
            return [name for target in node.targets for name in _plain_names(target)]
        case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr()) | ast.FunctionDef(name=name):
            return [name]
    return []
