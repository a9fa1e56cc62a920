"""The table of a language's backslash escapes."""

import pytest

from sutra.plugin import escapes
from sutra.plugin.escapes import Escapes

C = Escapes(
    escapes.c_letters("ant0"),
    {r"x([0-9a-f]+)": escapes.hexadecimal, r"([0-7]{2,3})": escapes.octal, r"(\n *)": escapes.nothing},
)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("plain", "plain"),
        (r"\a\tb\n", "\x07\x09b\x0a"),
        (r"\x41\101\x1f600", "AA😀"),
        (r"\0.\012", "\x00.\x0a"),
        ("one\\\n   two", "onetwo"),
        (r"\\n\"", '\\n"'),
    ],
)
def test_escapes(written, meant):
    assert C.unescape(written) == meant


def test_a_language_chooses_what_an_unknown_escape_means():
    assert Escapes({}).unescape(r"\q") == "q"
    assert Escapes({}, unknown=escapes.keep_backslash).unescape(r"\q") == r"\q"
    with pytest.raises(ValueError, match="not an escape"):
        Escapes({}, unknown=escapes.refuse).unescape(r"\q")


@pytest.mark.parametrize("digits", ["110000", "f" * 40])
def test_a_code_must_be_a_code_point(digits):
    with pytest.raises(ValueError, match="not a code point"):
        C.unescape(rf"\x{digits}")
