"""The values of the seeded sources. They depend on neither torch nor the device.

numpy freezes the streams of `PCG64` and `RandomState`, but not those of `Generator`'s distributions.
"""

from __future__ import annotations

import hashlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sutra.base import layout


def sizes(shape: Sequence[int | str], dim: int) -> tuple[int, ...]:
    """A symbolic shape, for an embedding of width `dim`."""
    widths = {"d": dim, "D": dim + layout.SYNTHETIC}
    return tuple(widths[size] if isinstance(size, str) else size for size in shape)


def gaussian(seed: int, key: str, shape: Sequence[int]) -> NDArray[np.float64]:
    """Standard normal entries, fixed by `seed` and `key`."""
    digest = hashlib.sha256(f"{seed}:{key}".encode(errors="surrogatepass")).digest()
    bits = np.random.PCG64(int.from_bytes(digest, "little"))
    return np.random.RandomState(bits).standard_normal(tuple(shape))


def haar(seed: int, key: str, dim: int) -> NDArray[np.float64]:
    """A full-width matrix: uniformly random and orthogonal on the first `dim` axes, the identity on the rest."""
    q, r = np.linalg.qr(gaussian(seed, key, (dim, dim)))
    rotation = np.eye(dim + layout.SYNTHETIC)
    # QR is unique, and so Haar-distributed, only once the diagonal of R is positive.
    rotation[:dim, :dim] = np.where(np.diag(r) < 0, -q, q)
    return rotation
