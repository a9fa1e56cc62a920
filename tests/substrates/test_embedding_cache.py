import contextlib
import random
import sqlite3
import subprocess
import sys

import numpy as np
import pytest

from sutra.substrates.cache import Cache, file_stamp
from sutra.substrates.cached import CachedSubstrate, Encoded, Loss

TEXTS = ["a", "bb", "a", "long text"]


class Lengths:
    """Encodes a text as `[length, offset, 0]`, and records what it was asked."""

    kind, model_id = "model", "lengths"

    def __init__(self, offset=1):
        self.offset, self.asked = offset, []

    def probe(self):
        return "probe"

    def encode(self, texts):
        self.asked += texts
        return [Encoded(np.float32([len(text), self.offset, 0]), Loss(len(text) > 8)) for text in texts]


def expected(texts, offset=1):
    raw = np.array([[len(text), offset, 0] for text in texts], float)
    raw -= raw.mean(1, keepdims=True)
    return raw / np.linalg.norm(raw, axis=1, keepdims=True)


def check(texts=TEXTS, offset=1):
    """Embed with a new substrate, check the vectors, and return what was encoded and the warnings."""
    encoder, warnings = Lengths(offset), []
    vectors = CachedSubstrate("lengths", encoder, Cache("lengths"), None, warnings.append).embed(texts)
    np.testing.assert_allclose(vectors, expected(texts, offset), atol=1e-6)
    return encoder.asked, warnings


@pytest.fixture(autouse=True)
def cache_file(tmp_path, monkeypatch):
    monkeypatch.setenv("SUTRA_CACHE_DIR", str(tmp_path / "odd ?#% name"))
    return Cache("lengths").path


def test_each_text_is_encoded_once_and_warned_of_every_time():
    warning = "the model 'lengths' truncates 'long text': only the start counts"
    assert check() == (["probe", "a", "bb", "long text"], [warning])
    assert check() == ([], [warning])
    assert check(["bb", "new"]) == (["probe", "new"], [])


def test_many_batches_keep_their_order():
    texts = [str(n) * (n % 7) for n in range(5000)]
    assert len(check(texts)[1]) == 1
    assert check(texts)[0] == []


def test_revisions_of_a_model_are_never_mixed():
    check()
    assert check(["a", "new"], offset=5)[0] == ["probe", "a", "new"]


def test_flipped_bits_cost_only_time(cache_file):
    check()
    whole, draw = cache_file.read_bytes(), random.Random(0)
    used = [n for n, byte in enumerate(whole) if byte]
    recomputed = 0
    for place in [*range(110), *draw.choices(used, k=400)]:
        damaged = bytearray(whole)
        damaged[place] ^= 1 << draw.randrange(8)
        cache_file.write_bytes(damaged)
        recomputed += bool(check()[0])
    assert recomputed > 100


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:5000], lambda data: b"junk" * 2000])
def test_a_damaged_cache_heals(cache_file, damage):
    check()
    cache_file.write_bytes(damage(cache_file.read_bytes()))
    assert check()[0]
    assert not check()[0]


def test_a_cache_that_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SUTRA_CACHE_DIR", str(tmp_path / "file"))
    assert check() == check()


def test_a_read_only_cache_still_serves(monkeypatch):
    check()
    connect = Cache._connect
    monkeypatch.setattr(Cache, "_connect", lambda self, mode: connect(self, "ro"))
    monkeypatch.setattr("os.access", lambda path, mode: False)
    assert check(["a", "new"])[0] == check(["a", "new"])[0] == ["probe", "new"]


def test_a_locked_cache_is_left_whole(cache_file, monkeypatch):
    check()
    monkeypatch.setattr("sutra.substrates.cache._WAIT_SECONDS", 0.01)
    with contextlib.closing(sqlite3.connect(cache_file)) as db:
        db.execute("BEGIN EXCLUSIVE")
        assert check()[0]
    assert not check()[0]


def test_parallel_processes_keep_each_others_rows():
    code = (
        "import sys; from sutra.substrates.cache import Cache\n"
        "for n in range(60): Cache('m').put({sys.argv[1] + str(n): bytes([n]) * 2000, 'shared': b'x'})"
    )
    workers = [subprocess.Popen([sys.executable, "-c", code, name]) for name in "abc"]
    assert [worker.wait(60) for worker in workers] == [0, 0, 0]
    rows = {f"{name}{n}": bytes([n]) * 2000 for name in "abc" for n in range(60)}
    assert Cache("m").get(rows) == rows


def test_a_folders_stamp_follows_its_files(tmp_path):
    (tmp_path / "pooling").mkdir()
    (tmp_path / "pooling" / "config.json").write_text("1")
    before = file_stamp(tmp_path)
    (tmp_path / ".lock").touch()
    assert file_stamp(tmp_path) == before
    (tmp_path / "pooling" / "config.json").write_text("22")
    assert file_stamp(tmp_path) != before
