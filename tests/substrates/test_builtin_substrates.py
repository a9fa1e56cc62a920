import hashlib
import math
import struct

import numpy as np
import pytest

from sutra.base.diagnostics import DataError
from sutra.substrates import CentredSubstrate, open_substrate
from sutra.substrates.gaussian import text_gaussian


def test_random_follows_its_definition():
    pairs = struct.iter_unpack("<ii", hashlib.shake_256("café".encode()).digest(8 * 5))
    raw = np.array(
        [
            math.sqrt(-2 * math.log((a + 0.5) / 2**32 + 0.5)) * math.cos(2 * math.pi * (b + 0.5) / 2**32)
            for a, b in pairs
        ]
    )
    expected = (raw - raw.mean()) / np.linalg.norm(raw - raw.mean())
    np.testing.assert_allclose(open_substrate("random", 5).embed(["café"]), [expected], atol=1e-7)


def test_random_is_the_same_in_torch():
    import torch

    np.testing.assert_allclose(text_gaussian("\ud800", 999, torch), text_gaussian("\ud800", 999, np), atol=1e-12)


def test_random_is_gaussian_and_texts_are_unrelated():
    draws = text_gaussian("", 200_000, np)
    np.testing.assert_allclose([draws.mean(), draws.var(), (draws**4).mean() / 3], [0, 1, 1], atol=0.02)
    vectors = open_substrate("random").embed(["a", "A", "a ", ""])
    assert (vectors.shape, vectors.dtype) == ((4, 1024), np.float32)
    np.testing.assert_allclose(vectors @ vectors.T, np.eye(4), atol=0.13)


def test_none_has_a_width_and_embeds_nothing():
    substrate = open_substrate("none", 32)
    assert substrate.embed([]).shape == (0, 32)
    with pytest.raises(DataError, match=r"cannot embed 'cat'.*--embedding random"):
        substrate.embed(["cat"])


def test_one_text_is_not_taken_for_its_letters():
    with pytest.raises(TypeError):
        open_substrate("random").embed("cat")


def test_centring_on_a_vocabulary():
    inner = open_substrate("random", 8)
    a, b = inner.embed(["a", "b"])
    direction = (a - b) / np.linalg.norm(a - b)
    centred = CentredSubstrate(inner, (a + b) / 2)
    np.testing.assert_allclose(centred.embed(["a", "b"]), [direction, -direction], atol=1e-6)
    assert not CentredSubstrate(inner, a).embed(["a"]).any()
    with pytest.raises(ValueError, match="width is 8"):
        CentredSubstrate(inner, [0.0])


@pytest.mark.parametrize("name", ["", "./missing", "glove.txt", "a/b/c", "two words", "a\0"])
def test_a_missing_path_is_not_looked_for_online(name):
    with pytest.raises(DataError, match=r"no such file or folder.*--embedding random"):
        open_substrate(name)
