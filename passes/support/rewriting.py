"""The one pattern driver, and the check that ends a conversion."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from typing import TypeAlias

from xdsl.dialects.builtin import ModuleOp, UnknownLoc
from xdsl.dialects.func import FuncOp
from xdsl.ir import Block, Operation, Region
from xdsl.pattern_rewriter import PatternRewriter, PatternRewriterListener, PatternRewriteWalker, RewritePattern
from xdsl.traits import IsTerminator, NoMemoryEffect, Pure

from sutra.base.diagnostics import CompileError, SutraError
from sutra.dialects.cell import CellLikeOp
from sutra.dialects.links import free, ops_in, ops_of
from sutra.dialects.support import location_of

Kinds: TypeAlias = tuple[type[Operation], ...]


@cache
def _is_pure(kind: type[Operation]) -> bool:
    return kind.has_trait(Pure) and not kind.has_trait(IsTerminator)


@cache
def _is_erasable(kind: type[Operation]) -> bool:
    return kind.has_trait(NoMemoryEffect) and not kind.has_trait(IsTerminator)


def is_pure(op: Operation) -> bool:
    """Whether `op` only computes its results from its operands. Terminators and ops with regions do not."""
    return _is_pure(type(op)) and not op.regions


def is_unused(op: Operation) -> bool:
    """Whether `op` has no effect, and nothing uses its results."""
    for result in op.results:
        if result.first_use is not None:
            return False
    return _is_erasable(type(op)) and not op.regions


def walk(root: Operation | Region | Block) -> Iterator[Operation]:
    """The ops that are now inside `root`, in order, each before those inside it."""
    return iter(ops_in(root))


def parts_of(module: ModuleOp) -> list[Operation]:
    """The functions, or the module itself if it holds other ops too. A function's ops fit in the processor's cache."""
    ops = ops_of(module.body.block)
    return ops if all(type(op) is FuncOp for op in ops) else [module]


_is_of = lru_cache(maxsize=4096)(issubclass)


def of_kind(ops: Sequence[Operation], kinds: Kinds) -> list[Operation]:
    """The ops that are of one of `kinds`. It asks once for each kind of op, and not for each op."""
    wanted = {kind for kind in set(map(type, ops)) if _is_of(kind, kinds)}
    return [op for op in ops if type(op) in wanted] if wanted else []


def contains(root: Operation, kinds: Kinds) -> bool:
    """Whether there is an op of one of `kinds`. A pass that has nothing to match need not go on."""
    return any(of_kind(ops_in(part), kinds) for part in (parts_of(root) if isinstance(root, ModuleOp) else [root]))


class _Refusal(BaseException):
    """Carries an error past xdsl's walker, which would wrap an `Exception` in a print of the whole module."""


class _Driver(RewritePattern):
    def __init__(self, patterns: Sequence[RewritePattern]) -> None:
        self.patterns = patterns
        self.matched: Operation | None = None

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if is_unused(op):
            rewriter.erase(op)
            return
        self.matched = op
        try:
            for pattern in self.patterns:
                pattern.match_and_rewrite(op, rewriter)
                if rewriter.has_done_action:
                    return
        except SutraError as error:
            raise _Refusal(error) from None

    def stamp(self, op: Operation) -> None:
        if self.matched is not None and isinstance(op.location, UnknownLoc):
            op.location = self.matched.location


class _Walker(PatternRewriteWalker):
    choose: Callable[[list[Operation]], list[Operation]]

    def _populate_worklist(self, op: Operation | Region | Block) -> None:
        for inner in reversed(self.choose(ops_in(op))):
            self._worklist.push(inner)


def apply_patterns(
    module: ModuleOp, *patterns: RewritePattern, on: Kinds = (), where: Callable[[Operation], bool] | None = None
) -> bool:
    """Rewrite until no pattern matches, erasing pure ops that are unused. Says whether anything changed.

    A new op without a location gets that of the op whose match made it. A pattern may raise `CompileError`.
    If the patterns match only the kinds of op in `on`, or only `where` a test holds, the other ops are visited only
    when something near them changes.
    """

    def choose(ops: list[Operation]) -> list[Operation]:
        ops = of_kind(ops, on) if on else ops
        return list(filter(where, ops)) if where else ops

    driver = _Driver(patterns)
    listener = PatternRewriterListener(operation_insertion_handler=[driver.stamp])
    walker = _Walker(driver, listener=listener)
    walker.choose = choose
    try:
        return walker.rewrite_module(module)
    except _Refusal as refusal:
        raise refusal.args[0] from None


def require_none(module: ModuleOp, illegal: Kinds | Callable[[Operation], bool], reason: str) -> None:
    """Refuse the first op that is `illegal`, by its kind or by a test, with the message `'<op>' <reason>`."""
    ops = ops_in(module) if illegal else []
    for op in of_kind(ops, illegal) if isinstance(illegal, tuple) else filter(illegal, ops):
        raise CompileError(f"'{op.name}' {reason}", location_of(op))


def erase_unused(root: Operation) -> None:
    """Erase unused pure ops, and what a loop is given but does not read. It is the quick part of `dce`.

    The sweep goes last first, so it takes whole chains at once, and sees a loop after its regions.
    """
    for op in reversed(ops_in(root)):
        if isinstance(op, CellLikeOp):
            op.drop_unused_given()
        elif op.results and op.results[0].first_use is None and is_unused(op):
            free(op)
