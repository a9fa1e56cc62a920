import ast
import contextlib
import hashlib
import inspect
import json
import os
import random
import sqlite3

import numpy as np
import pytest

from sutra.base.diagnostics import DataError
from sutra.codebook import Codebook, read_codebook, write_codebook
from sutra.codebook.reader import read_sdb


def sample():
    return Codebook(
        metadata={"model": "random", "dim": 3, "seed": 2**63 - 1, "nested": [None, 1.5]},
        strings=["", "it's'); DROP TABLE items; --", "a\0b\n\u202e😀", "\ud800"],
        vectors=np.arange(12, dtype=np.float32).reshape(4, 3),
        tensors={
            "scalar": np.array(-(2**63)),
            "special": np.array([np.nan, -np.inf, -0.0, 0.1]),
            "mask": np.array([[True, False]]),
            "empty": np.zeros((2, 0), np.float32),
            "strided": np.arange(6).reshape(2, 3).T,
            "vectors": np.ones(2),
        },
        weights={"scalar": np.array(20.0), "metadata": np.ones((2, 2), np.float32)},
    )


def content(book):
    arrays = [("", book.vectors), *book.tensors.items(), (".", book.vectors), *book.weights.items()]
    return book.metadata, book.strings, [(name, a.dtype, a.shape, a.tobytes()) for name, a in arrays]


def run_sql(path, script):
    with contextlib.closing(sqlite3.connect(path)) as db:
        db.executescript(script)


@pytest.fixture
def path(tmp_path):
    write_codebook(tmp_path / "program.sdb", sample())
    return tmp_path / "program.sdb"


def test_round_trip(path):
    assert content(read_codebook(path)) == content(sample())


def test_empty_codebook(path):
    write_codebook(path, Codebook())
    assert content(read_codebook(path)) == content(Codebook())


def test_large_and_big_endian_arrays(path):
    values = np.arange(1_200_000, dtype=">f8")
    write_codebook(path, Codebook(tensors={"x": values}))
    assert np.array_equal(read_codebook(path).tensors["x"], values)


def test_equal_codebooks_give_equal_files(path):
    before = path.read_bytes()
    write_codebook(path, read_codebook(path))
    assert path.read_bytes() == before


def test_the_reader_stands_alone_and_gives_tensors(path):
    import torch

    scope = {"Any": object}
    exec(compile(ast.parse(inspect.getsource(read_sdb)), "program.py", "exec"), scope)
    book = scope["read_sdb"](path, torch)
    assert book["strings"] == sample().strings
    for name, expected in sample().tensors.items():
        torch.testing.assert_close(book["tensors"][name], torch.tensor(expected), equal_nan=True, rtol=0, atol=0)


def test_the_file_follows_the_documented_format(path):
    write_codebook(path, Codebook({}, ["é"], np.array([[1.0]], np.float32)))
    rows = [
        ("codebook", "metadata", "json", "", b"{}"),
        ("codebook", "strings", "json", "", b'["\xc3\xa9"]'),
        ("codebook", "vectors", "float32", "[1, 1]", b"\0\0\x80\x3f"),
    ]
    digest = hashlib.sha256(b"".join(json.dumps([*row[:4], len(row[4])]).encode() + row[4] for row in rows))
    with contextlib.closing(sqlite3.connect(path)) as db:
        assert db.execute("SELECT section, name, dtype, shape, data FROM items ORDER BY id").fetchall() == rows
        assert db.execute("SELECT * FROM checksum, pragma_application_id, pragma_user_version").fetchall() == [
            (digest.hexdigest(), 0x53555452, 1)
        ]


def test_other_tables_are_ignored(path):
    run_sql(path, "CREATE TABLE search_index (data BLOB); INSERT INTO search_index VALUES (x'00')")
    assert content(read_codebook(path)) == content(sample())


def test_a_flipped_bit_gives_an_error_or_the_right_data(path):
    whole, expected = path.read_bytes(), content(sample())
    draw = random.Random(0)
    used = [n for n, byte in enumerate(whole) if byte]
    refused = 0
    for place in [*range(120), *draw.choices(used, k=1500), *draw.sample(range(len(whole)), 200)]:
        damaged = bytearray(whole)
        damaged[place] ^= 1 << draw.randrange(8)
        path.write_bytes(damaged)
        try:
            assert content(read_codebook(path)) == expected
        except DataError as error:
            assert str(path) in error.message
            refused += 1
    assert refused > 1000


def test_truncated_files(path):
    whole = path.read_bytes()
    for length in range(1, len(whole), 97):
        path.write_bytes(whole[:length])
        with pytest.raises(DataError, match=r"damaged|not a Sutra codebook"):
            read_codebook(path)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("PRAGMA user_version = 2", "version 2, not 1; upgrade Sutra"),
        ("PRAGMA application_id = 0", "not a Sutra codebook"),
        ("DELETE FROM items WHERE name = 'mask'", "damaged"),
        ("UPDATE items SET shape = '[3, 4]' WHERE shape = '[4, 3]'", "damaged"),
        ("UPDATE items SET data = NULL", "damaged"),
        ("DROP TABLE checksum", "damaged"),
    ],
)
def test_edited_files(path, script, message):
    run_sql(path, script)
    with pytest.raises(DataError, match=message):
        read_codebook(path)


def test_files_that_are_no_codebook(path):
    for data, message in [(b"", "is empty"), (b"text,label\n" * 50, "not a Sutra codebook")]:
        path.write_bytes(data)
        with pytest.raises(DataError, match=message):
            read_codebook(path)
    for other in (path.parent, path.parent / "missing.sdb"):
        with pytest.raises(DataError, match="cannot read"):
            read_codebook(other)
    assert os.listdir(path.parent) == [path.name]


@pytest.mark.parametrize("name", ["a b?mode=rw#c%20", "file:é😀'\n", os.fsdecode(b"\xff")])
def test_reading_writes_nothing_whatever_the_path(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    os.mkdir(name)
    write_codebook(f"{name}/{name}", sample())
    os.chmod(name, 0o555)
    before = os.stat(name).st_mtime_ns, os.stat(f"{name}/{name}").st_mtime_ns
    assert content(read_codebook(f"{name}/{name}")) == content(sample())
    assert (os.stat(name).st_mtime_ns, os.stat(f"{name}/{name}").st_mtime_ns) == before


def test_a_full_disk_leaves_the_old_file(path, monkeypatch):
    connect = sqlite3.connect

    def cramped(*args, **kwargs):
        db = connect(*args, **kwargs)
        db.execute("PRAGMA max_page_count = 10")
        return db

    monkeypatch.setattr(sqlite3, "connect", cramped)
    with pytest.raises(DataError, match=r"cannot write .* full"):
        write_codebook(path, Codebook(tensors={"x": np.zeros(100_000)}))
    assert content(read_codebook(path)) == content(sample())
    assert os.listdir(path.parent) == [path.name]


def test_an_interrupt_leaves_the_old_file(path, monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_codebook(path, Codebook())
    assert content(read_codebook(path)) == content(sample())
    assert os.listdir(path.parent) == [path.name]


def test_places_that_cannot_be_written(path):
    for target in (path / "below-a-file.sdb", path.parent / "missing" / "x.sdb", path.parent):
        with pytest.raises(DataError, match="cannot write"):
            write_codebook(target, sample())


def test_values_that_the_format_cannot_hold(path):
    for book in (Codebook(tensors={"x": np.array([object()])}), Codebook(strings=["no vector"])):
        with pytest.raises(ValueError):
            write_codebook(path, book)
    assert content(read_codebook(path)) == content(sample())
