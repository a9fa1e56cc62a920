import numpy as np
import pytest

from sutra.base.diagnostics import DataError
from sutra.substrates import open_substrate

GLOVE = "cat 3 1 2\ncafé 0 4 2.0e0\n. . . 1 1 4\n"
HALF = 0.5**0.5


@pytest.fixture
def vectors(tmp_path):
    def vectors(data, dim=None):
        (tmp_path / "words.txt").write_bytes(data if isinstance(data, bytes) else data.encode())
        return open_substrate("words.txt", dim, base=tmp_path)

    return vectors


@pytest.mark.parametrize(
    "data",
    [
        GLOVE,
        "3 3\n" + GLOVE.replace("\n", " \n"),
        "\ufeff" + GLOVE.replace("\n", "\r\n\r\n"),
        "\ufeff3 3\r\n" + GLOVE.rstrip(),
        GLOVE.replace("cat 3 1 2", "cat\t3\t1\t2") + "cat 9 9 0\n",
    ],
)
def test_forms(vectors, data):
    expected = [[HALF, -HALF, 0], [-HALF, HALF, 0], np.array([-1, -1, 2]) / 6**0.5]
    np.testing.assert_allclose(vectors(data).embed(["cat", "café", ". . ."]), expected, atol=1e-6)


def test_centring_comes_before_cutting_and_padding(vectors):
    np.testing.assert_allclose(vectors("w 5 4 0\n", 2).embed(["w"]), [[2 / 5**0.5, 1 / 5**0.5]], atol=1e-6)
    np.testing.assert_allclose(vectors(GLOVE, 5).embed(["cat"]), [[HALF, -HALF, 0, 0, 0]], atol=1e-6)


def test_a_phrase_is_the_mean_of_its_words(vectors):
    np.testing.assert_allclose(vectors(GLOVE).embed(["cat café"]), [[-HALF, HALF, 0]], atol=1e-6)


def test_a_changed_file_is_noticed(vectors):
    np.testing.assert_allclose(vectors("w 1 0\n").embed(["w"]), [[HALF, -HALF]], atol=1e-6)
    np.testing.assert_allclose(vectors("w 0 2 1\n").embed(["w"]), [[-HALF, HALF, 0]], atol=1e-6)


@pytest.mark.parametrize(
    ("data", "text", "message"),
    [
        (GLOVE, "my cat", r"no vector for the word 'my' \(in 'my cat'\)"),
        (GLOVE, "Cat", "did you mean 'cat'"),
        (GLOVE, "", "no vector for the word ''"),
        (GLOVE + "dog 1 2\n", "cat", ":4: error: expected a word and 3 numbers, found 2"),
        (GLOVE + "dog 1 x 2\n", "dog", ":4: error: .* not a number"),
        (GLOVE + "dog 1 nan 1e99\n", "dog", "not finite"),
        ("4 3\n" + GLOVE, "cat", "promises 4 words, but the file has 3"),
        ("3 2\n" + GLOVE, "cat", ":2: error: .* as the header says"),
        ("", "cat", "not a word-vector file"),
        ("some other text\n", "cat", "not a word-vector file"),
        (b"1 1\ncat \0\0\x80\x3f\n", "cat", "not a word-vector file"),
        (GLOVE.encode("utf-16"), "cat", "UTF-8"),
    ],
)
def test_faults(vectors, data, text, message):
    with pytest.raises(DataError, match=message):
        vectors(data).embed([text])
