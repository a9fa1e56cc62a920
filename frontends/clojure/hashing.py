"""The order in which Clojure goes through a set or a large map, which follows from the Murmur3 hashes of the keys."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sutra.plugin import Value, lists, vsa
from sutra.plugin.dynamic import kinds
from sutra.plugin.integers import Integer, choose, raw
from sutra.plugin.types import INT

if TYPE_CHECKING:
    from sutra.plugin import Context

_GOLDEN = 0x9E3779B9


class _Murmur:
    """Hashes are held as unsigned 32-bit ints."""

    def __init__(self, context: Context) -> None:
        self.context = context

    def affine(self, x: Value, factor: int, term: Value | int = 0) -> Value:
        product = raw(self.context, vsa.MulOp, x, factor)
        return raw(self.context, vsa.BitAndOp, raw(self.context, vsa.AddOp, product, term), 2**32 - 1)

    def xor(self, a: Value, b: Value | int) -> Value:
        return raw(self.context, vsa.BitXorOp, a, b)

    def down(self, x: Value, count: int) -> Value:
        return raw(self.context, vsa.ShiftRightOp, x, count)

    def rotate(self, x: Value, count: int) -> Value:
        return self.affine(x, 1 << count, self.down(x, 32 - count))

    def words(self, words: list[Value], size: Value | int, tail: Value | None = None) -> Value:
        def scrambled(word: Value) -> Value:
            return self.affine(self.rotate(self.affine(word, 0xCC9E2D51), 15), 0x1B873593)

        state = self.context.literal(0)
        for word in words:
            state = self.affine(self.rotate(self.xor(state, scrambled(word)), 13), 5, 0xE6546B64)
        state = self.xor(self.xor(state, scrambled(tail)) if tail else state, size)
        for count, factor in ((16, 0x85EBCA6B), (13, 0xC2B2AE35), (16, 1)):
            state = self.affine(self.xor(state, self.down(state, count)), factor)
        return state

    def unless_zero(self, x: Value, result: Value) -> Value:
        return choose(self.context, self.context.compare("eq", x, 0), self.context.literal(0), result)

    def keyword(self, name: str) -> Value:
        if name == kinds.NIL:
            return self.context.literal(0)
        units = [ord(char) for char in name[1:]]
        pairs = [self.context.literal(low | high << 16) for low, high in zip(units[::2], units[1::2], strict=False)]
        seed = self.words(pairs, 2 * len(units), self.context.literal(units[-1]) if len(units) % 2 else None)
        spread = raw(self.context, vsa.AddOp, self.down(Integer(32).wrap(self.context, seed), 2), _GOLDEN)
        return self.affine(self.xor(seed, self.affine(seed, 64, spread)), 1, _GOLDEN)

    def of(self, value: Value) -> Value:
        return kinds.dispatch(self.context, value, self._of_kind)

    def _of_kind(self, value: Value) -> Value:
        context = self.context
        match kinds.family(value):
            case "int":
                return self.unless_zero(value, self.words([value, self.down(value, 32)], 8))
            case "text":
                code = lists.fold(context, lambda sum_, char: self.affine(sum_, 31, char), context.literal(0), value)
                return self.unless_zero(code, self.words([code], 4))
            case "character":
                return value.typed(INT)
            case "bool":
                return choose(context, value, context.literal(1231), context.literal(1237))
            case "atom":
                return kinds.each_atom(context, value, self.keyword)
            case "seq":
                return self.of(value.parts[0])
            case "list":
                code = lists.fold(context, lambda sum_, x: self.affine(sum_, 31, self.of(x)), context.literal(1), value)
                return self.words([code], lists.length(context, value))
        context.fail(f"going through a set or a large map whose keys are {kinds.family(value)}s is not supported")


def rank(context: Context, key: Value) -> Value:
    """An int that sorts keys as Clojure's trie holds them: nil, then by the 5-bit digits of the hash, lowest first."""
    murmur, result = _Murmur(context), context.literal(0)
    code = murmur.of(key)
    for count in range(0, 32, 5):
        digit = raw(context, vsa.BitAndOp, murmur.down(code, count), 31)
        result = raw(context, vsa.AddOp, raw(context, vsa.MulOp, result, 32), digit)
    return choose(context, kinds.is_atom(context, key, kinds.NIL), context.literal(-1), result)
