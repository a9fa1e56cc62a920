"""The `.sdb` file: all that a built program needs besides its code. docs/reference/storage.md gives the format."""

from sutra.codebook.file import Codebook, read_codebook, write_codebook

__all__ = ["Codebook", "read_codebook", "write_codebook"]
