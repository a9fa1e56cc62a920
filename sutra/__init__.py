"""Sutra: a compiler from programs over frozen embeddings to one differentiable PyTorch module."""

from pathlib import Path

_root = Path(__file__).parent.parent
if (_root / "pyproject.toml").is_file():
    # A checkout keeps dialects/, passes/ and frontends/ beside this folder.
    __path__.append(str(_root))
