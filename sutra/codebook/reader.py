"""The one reader of `.sdb` files. The emitter copies it into programs, so it stands alone, imports included."""

from typing import Any


def read_sdb(path: Any, library: Any) -> dict[str, Any]:
    """The metadata, strings, vectors, tensors and weights in `path`, as arrays of `library` (torch or numpy)."""
    import contextlib, hashlib, json, pathlib, re, sqlite3  # noqa: E401, I001  # fmt: skip

    with open(path, "rb") as file:
        header = file.read(72)
    if header[:16] != b"SQLite format 3\0" or header[68:] != b"SUTR":
        raise ValueError(f"{path} is {'not a Sutra codebook' if header else 'empty'}; build the program again")
    if (version := int.from_bytes(header[60:64], "big")) != 1:
        raise ValueError(f"{path} has format version {version}, not 1; upgrade Sutra, or build the program again")
    blobs: dict[tuple[str, ...], bytearray] = {}
    uri = re.sub("^file://(?!/)", "file:////", pathlib.Path(path).resolve().as_uri())  # SQLite takes no host.
    digest = hashlib.sha256()
    try:
        with contextlib.closing(sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True)) as db:
            for *key, data in db.execute("SELECT section, name, dtype, shape, data FROM items ORDER BY id"):
                digest.update(json.dumps([*key, len(data)]).encode() + data)
                blobs.setdefault(tuple(key), bytearray()).extend(data)
            if db.execute("SELECT sha256 FROM checksum").fetchall() != [(digest.hexdigest(),)]:
                raise ValueError("wrong checksum")
    except (sqlite3.Error, TypeError, ValueError) as error:
        raise ValueError(f"{path} is damaged; build the program again") from error
    book: dict[str, Any] = {"tensors": {}, "weights": {}}
    for (section, name, dtype, shape), data in blobs.items():
        if dtype == "json":
            book[name] = json.loads(data)
        else:
            kind = getattr(library, dtype)
            flat = library.frombuffer(data, dtype=kind) if data else library.zeros(0, dtype=kind)
            book.get(section, book)[name] = flat.reshape(json.loads(shape))
    return book


def read_index(path: Any) -> bytes:
    """The search index in `path`, unchecked, or nothing. It is only a cache, so no fault in it is an error."""
    import contextlib, pathlib, re, sqlite3  # noqa: E401, I001  # fmt: skip

    uri = re.sub("^file://(?!/)", "file:////", pathlib.Path(path).resolve().as_uri())
    try:
        with contextlib.closing(sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True)) as db:
            return b"".join(part for (part,) in db.execute("SELECT data FROM search_index ORDER BY id"))
    except (sqlite3.Error, TypeError, ValueError):
        return b""


def is_index_of(data: bytes, vectors: Any) -> bool:
    """Whether an index is whole, and of this numpy array: it starts with the SHA-256 of the array and its own rest."""
    import hashlib

    digest = hashlib.sha256(vectors)
    digest.update(memoryview(data)[32:])
    return digest.digest() == data[:32]
