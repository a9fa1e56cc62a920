import json

import pytest

from sutra.base.host_types import Case, Dict, List, RangedInt, Record, Simple, Tensor, Tuple, Variant, parse, to_shape
from sutra.driver.shapes import shape_for

_OPTION = Variant((Case("None", 0, Tuple(())), Case("Some", 1, Tuple((Simple.INT,)))))


@pytest.mark.parametrize(
    ("stored", "type_"),
    [
        ('"bytes"', Simple.BYTES),
        ('["int", "u8", 0, 255]', RangedInt("u8", 0, 255)),
        ('["array", 0, ["tensor", 2]]', List(Tensor(2), 0)),
        ('["record", "P", ["list", "text"]]', Record("P", ("list",), (Simple.TEXT,))),
        ('["list", ["variant", ["None", 0], ["Some", 1, "int"]]]', List(_OPTION)),
        ('["dict", ["tuple", "text", "bool"]]', Dict(Tuple((Simple.TEXT, Simple.BOOL)))),
    ],
)
def test_a_stored_shape_is_read_and_written_back_the_same(stored, type_):
    assert parse(json.loads(stored)) == type_
    assert repr(to_shape(type_)) == repr(json.loads(stored))


@pytest.mark.parametrize("shape", ["float", [], ["list"], ["set", "int"], 3])
def test_what_is_no_shape_is_refused(shape):
    with pytest.raises(ValueError):
        parse(shape)


@pytest.mark.parametrize(
    ("value", "shape"),
    [
        ([], ["list", "int"]),
        ([[], [1], [2.5]], ["list", ["list", "number"]]),
        ([1, "a", []], ["tuple", "int", "text", ["list", "int"]]),
        ([(1, []), (2j, ["a"])], ["list", ["tuple", "complex", ["list", "text"]]]),
        ([{"x": 1}, {"x": 0.5}], ["list", ["record", "record", ["x", "number"]]]),
        ([{"x": 1}, {"y": 1}], ["tuple", ["record", "record", ["x", "int"]], ["record", "record", ["y", "int"]]]),
        ({"unknown": []}, ["record", "record", ["unknown", ["list", "int"]]]),
    ],
)
def test_an_untyped_argument_gets_the_narrowest_shape(value, shape):
    assert shape_for(None, value, lambda: None) == shape
