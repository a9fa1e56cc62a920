"""The one pattern driver, and the check that ends a conversion."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from xdsl.dialects.builtin import ModuleOp, UnknownLoc
from xdsl.ir import Block, Operation, Region
from xdsl.pattern_rewriter import PatternRewriter, PatternRewriterListener, PatternRewriteWalker, RewritePattern
from xdsl.traits import IsTerminator, Pure

from sutra.base.diagnostics import CompileError, SutraError
from sutra.dialects.support import location_of

_PURE: dict[type[Operation], bool] = {}


def is_pure(op: Operation) -> bool:
    """Whether `op` only computes its results from its operands. Terminators and ops with regions do not."""
    kind = type(op)
    if kind not in _PURE:
        _PURE[kind] = op.has_trait(Pure) and not op.has_trait(IsTerminator) and not op.regions
    return _PURE[kind]


def is_unused(op: Operation) -> bool:
    """Whether `op` is pure and nothing uses its results."""
    for result in op.results:
        if result.first_use is not None:
            return False
    return is_pure(op)


def walk(root: Operation | Region | Block) -> Iterator[Operation]:
    """The ops inside `root`, in order, each before those inside it.

    Unlike xdsl's walk, this costs the same at any depth. The op last given may be erased or moved.
    """
    if isinstance(root, Block):
        blocks = [root]
    else:
        regions = [root] if isinstance(root, Region) else root.regions
        blocks = [block for region in regions for block in region.blocks]
    pending = [block.first_op for block in reversed(blocks)]
    while pending:
        op = pending.pop()
        while op is not None:
            following = op.next_op
            yield op
            if op.regions and op.parent is not None:
                pending.append(following)
                pending += [block.first_op for region in reversed(op.regions) for block in reversed(region.blocks)]
                break
            op = following


def contains(root: Operation, kinds: tuple[type[Operation], ...]) -> bool:
    """Whether there is an op of one of `kinds`. A pass that has nothing to match need not go on."""
    return any(issubclass(kind, kinds) for kind in set(map(type, walk(root))))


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
    kinds: tuple[type[Operation], ...] = ()

    def _populate_worklist(self, op: Operation | Region | Block) -> None:
        ops = list(walk(op))
        if self.kinds:
            wanted = {kind for kind in set(map(type, ops)) if issubclass(kind, self.kinds)}
            ops = [inner for inner in ops if type(inner) in wanted]
        for inner in reversed(ops):
            self._worklist.push(inner)


def apply_patterns(module: ModuleOp, *patterns: RewritePattern, on: tuple[type[Operation], ...] = ()) -> bool:
    """Rewrite until no pattern matches, erasing pure ops that are unused. Says whether anything changed.

    A new op without a location gets that of the op whose match made it. A pattern may raise `CompileError`.
    If the patterns match only the kinds of op in `on`, the others are visited only when something near them changes.
    """
    driver = _Driver(patterns)
    listener = PatternRewriterListener(operation_insertion_handler=[driver.stamp])
    walker = _Walker(driver, listener=listener)
    walker.kinds = on
    try:
        return walker.rewrite_module(module)
    except _Refusal as refusal:
        raise refusal.args[0] from None


def require_none(module: ModuleOp, illegal: Callable[[Operation], bool], reason: str) -> None:
    """Refuse the first op that is `illegal`, with the message `'<op>' <reason>`."""
    for op in walk(module):
        if illegal(op):
            raise CompileError(f"'{op.name}' {reason}", location_of(op))
