"""The definition of the `random` substrate. The emitter copies it into programs, so it stands alone."""

from typing import Any


def text_gaussian(text: str, dim: int, library: Any) -> Any:
    """`dim` standard normal float64s fixed by `text` (Box-Muller over SHAKE-256), in `library` (torch or numpy)."""
    import hashlib

    stream = bytearray(hashlib.shake_256(text.encode("utf-8", "surrogatepass")).digest(8 * dim))
    uniform = (library.asarray(library.frombuffer(stream, dtype=library.int32), dtype=library.float64) + 0.5) / 2**32
    return library.sqrt(-2 * library.log(uniform[::2] + 0.5)) * library.cos(2 * library.pi * uniform[1::2])
