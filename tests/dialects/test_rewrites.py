"""An op owns its rewrites: any `canonicalize` finds them, and the reference paths use none of them."""

from pathlib import Path

import pytest
from xdsl.dialects.builtin import IntAttr, IntegerAttr
from xdsl.interfaces import HasCanonicalizationPatternsInterface, HasFolderInterface
from xdsl.ir import Block, Dialect
from xdsl.irdl import IRDLOperation, irdl_op_definition, operand_def, result_def, traits_def
from xdsl.pattern_rewriter import RewritePattern
from xdsl.traits import ConstantLike, Pure
from xdsl.transforms.canonicalize import CanonicalizePass as XdslCanonicalize

import sutra
from sutra.base.source import SourceFile
from sutra.dialects import new_context, vsa
from sutra.driver import ir
from sutra.passes.canonicalize import CanonicalizePass

LIT = Path(__file__).parents[2] / "lit_tests" / "passes"


class TripleOfTriple(RewritePattern):
    def match_and_rewrite(self, op, rewriter):
        if isinstance(inner := op.input.owner, TripleOp):
            nine = vsa.ConstantOp(9, result=vsa.INT)
            rewriter.replace(op, [nine, vsa.MulOp(inner.input, nine.result)])


@irdl_op_definition
class TripleOp(IRDLOperation, HasFolderInterface, HasCanonicalizationPatternsInterface):
    """Written with xdsl alone."""

    name = "outside.triple"
    input = operand_def(vsa.IntType)
    result = result_def(vsa.IntType)
    traits = traits_def(Pure())

    def fold(self):
        known = ConstantLike.get_constant_value(self.input)
        return None if known is None else [IntegerAttr(3 * known.value.data, 64)]

    @classmethod
    def get_canonicalization_patterns(cls):
        return (TripleOfTriple(),)


def canonical(text, kind):
    context = new_context()
    context.load_dialect(Dialect("outside", [TripleOp], [], [vsa.MATERIALIZER]))
    module = ir.parse(context, SourceFile("test.mlir", text))
    kind().apply(context, module)
    ir.verify(module)
    return module


@pytest.mark.parametrize("kind", [CanonicalizePass, XdslCanonicalize])
def test_an_outside_op_is_rewritten_with_ours(kind):
    text = """func.func @f(%n: !vsa.int) -> (!vsa.int, !vsa.int) {
      %two = vsa.constant 2 : !vsa.int
      %four = vsa.add %two, %two : !vsa.int
      %twelve = "outside.triple"(%four) : (!vsa.int) -> !vsa.int
      %ten = vsa.sub %twelve, %two : !vsa.int
      %once = "outside.triple"(%n) : (!vsa.int) -> !vsa.int
      %twice = "outside.triple"(%once) : (!vsa.int) -> !vsa.int
      func.return %ten, %twice : !vsa.int, !vsa.int
    }"""
    ten, product = canonical(text, kind).ops.first.get_return_op().operands
    assert vsa.constant_value(ten) == 10
    assert isinstance(product.owner, vsa.MulOp) and vsa.constant_value(product.owner.rhs) == 9


@pytest.mark.parametrize("path", sorted(LIT.glob("canonicalize*.mlir")), ids=lambda path: path.stem)
def test_xdsls_canonicalize_does_what_ours_does(path):
    """But for dead results of branches and loops, which are `dce`'s."""
    theirs, ours = (canonical(path.read_text(), kind) for kind in (XdslCanonicalize, CanonicalizePass))
    assert [op.name for op in theirs.walk()] == [op.name for op in ours.walk()]


def test_literals_read_as_they_did_in_the_first_release():
    a, b = Block(arg_types=[vsa.INT] * 2).args
    less = vsa.CompareOp("lt", a, b)
    assert less.predicate.data == "lt" and less.predicate.data is vsa.Predicate.LT
    assert less.is_structurally_equivalent(vsa.CompareOp(vsa.Predicate.LT, a, b))
    copies = vsa.RepeatOp(3, a)
    assert copies.count == IntAttr(3) and vsa.ConstantOp(7, result=vsa.INT).value == IntAttr(7)
    copies.count = IntAttr(4)
    assert copies.literal("count") == 4


@pytest.mark.parametrize(
    ("options", "answer"), [({}, -13), ({"optimize": False}, 42), ({"backend": "interpreter"}, 42)], ids=str
)
def test_a_broken_fold_does_not_reach_the_reference_paths(monkeypatch, options, answer):
    monkeypatch.setattr(vsa.MulOp, "compute", lambda op, a, b: a + b)
    source = "function int main() { if (6 * 7 == 42) { return 6 * 7; } return 0 - 6 * 7; }"
    assert sutra.compile_source(source, **options).call("main") == answer
