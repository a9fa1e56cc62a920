"""Each shortcut past xdsl's interface leaves the IR as xdsl's own way does."""

import copy
import pickle
import random

import pytest
from xdsl.dialects import test
from xdsl.dialects.builtin import FileLineColLoc, IntAttr, StringAttr
from xdsl.ir import Block, Region
from xdsl.parser import Parser
from xdsl.rewriter import Rewriter
from xdsl.utils.exceptions import VerifyException

from sutra.base.diagnostics import Location
from sutra.dialects import links, new_context, vsa
from sutra.dialects import tensor_op as t
from sutra.dialects.support import to_location_attribute

OURS = {
    "create": lambda operands, count: links.create(test.TestOp, operands, [vsa.INT] * count),
    "insert": links.insert_before,
    "set": links.set_operand,
    "replace": links.replace_uses,
    "drop": links.drop_operands,
    "erase": links.free,
}
XDSL = {
    "create": lambda operands, count: test.TestOp.create(operands=operands, result_types=[vsa.INT] * count),
    "insert": lambda op, anchor: anchor.parent.insert_op_before(op, anchor),
    "set": lambda op, index, value: op.operands.__setitem__(index, value),
    "replace": lambda old, new: old.replace_all_uses_with(new),
    "drop": lambda op: setattr(op, "operands", ()),
    "erase": Rewriter.erase_op,
}


def edited(way, seed):
    """All that can be seen of a block after some random edits."""
    draw = random.Random(seed)
    block = Block([test.TestTermOp()], arg_types=[vsa.INT] * 2)
    for _ in range(120):
        ops = list(block.ops)
        values = [*block.args, *(result for op in ops for result in op.results)]
        op, value, action = draw.choice(ops), draw.choice(values), draw.randrange(8)
        if action < 4:
            new = way["create"](draw.choices(values, k=draw.randrange(4)), draw.randrange(3))
            way["insert"](new, op)
            for result in new.results:
                result.name_hint = draw.choice([None, "x", "y_2"])
        elif action == 4 and op.operands:
            way["set"](op, draw.randrange(len(op.operands)), value)
        elif action == 5:
            way["replace"](draw.choice(values), value)
        elif action == 6:
            way["drop"](op)
        elif op.next_op and not any(result.uses for result in op.results):
            way["erase"](op)
    ops = list(block.ops)
    assert list(reversed(block.ops)) == ops[::-1] == links.ops_of(block)[::-1]
    values = [*block.args, *(result for op in ops for result in op.results)]
    return (
        [(v.name_hint, v.type, [(ops.index(use.operation), use.index) for use in v.uses]) for v in values],
        [([values.index(v) for v in op.operands], [values.index(v) for v in links.operands_of(op)]) for op in ops],
        [(op.parent is block, op.location, [(r.owner is op, r.index) for r in op.results]) for op in ops],
    )


@pytest.mark.parametrize("seed", range(10))
def test_edits(seed):
    assert edited(OURS, seed) == edited(XDSL, seed)


def test_an_op_has_every_field_that_xdsl_gives_one():
    ours, theirs = (way["create"]([], 1) for way in (OURS, XDSL))
    for name in vars(theirs).keys() - {"results"}:
        assert getattr(ours, name) == getattr(theirs, name)
    assert all(hasattr(ours.results[0], name) for name in vars(theirs.results[0]))
    with pytest.raises(ValueError, match="name format"):
        ours.results[0].name_hint = "1 a"


def test_copy():
    a, b, c = Block(arg_types=[vsa.INT] * 3).args
    op = vsa.CompareOp("lt", a, b)
    op.result.name_hint, op.attributes["note"], op.location = "less", IntAttr(1), to_location_attribute(Location("a"))
    ours, theirs = links.copy(op, mapping := {a: c}), op.clone({a: c})
    assert ours.is_structurally_equivalent(theirs) and ours.attributes is not op.attributes
    assert (ours.result.name_hint, ours.location, mapping) == ("less", op.location, {a: c, op.result: ours.result})


def test_walk():
    def nest(depth):
        blocks = [[Block([nest(depth - 1), test.TestOp()]), Block(), Block([test.TestOp()])] for _ in range(depth)]
        return test.TestOp(regions=[*map(Region, blocks), Region()])

    root = nest(3)
    assert [root, *links.ops_in(root)] == list(root.walk())
    for part in (root.regions[1], root.regions[1].blocks[0]):
        assert links.ops_in(part) == list(part.walk())


def test_a_location():
    assert to_location_attribute(Location("a.su", 3, 4)) == FileLineColLoc(StringAttr("a.su"), IntAttr(3), IntAttr(4))


@pytest.mark.parametrize("type_", [vsa.INT, vsa.ListType(vsa.tensor(2)), t.RaggedType(t.dense("f64", 1))], ids=str)
def test_equal_types_are_one_object(type_):
    assert Parser(new_context(), str(type_)).parse_type() is type_
    assert copy.deepcopy(type_) is pickle.loads(pickle.dumps(type_)) is type(type_)(*type_.parameters) is type_


def test_a_type_is_still_verified():
    with pytest.raises(VerifyException):
        vsa.TensorType(StringAttr("two"))
