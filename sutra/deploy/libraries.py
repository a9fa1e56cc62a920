"""The manners of the libraries that trace."""

from __future__ import annotations

import logging
import warnings

from sutra.base import process


def quiet_exporters() -> None:
    """In a command, silence their advice, which is for whoever wrote the traced code."""
    if process.is_owned():
        warnings.filterwarnings("ignore", module=r"(torch|onnx\w*|transformers|sentence_transformers|copyreg)\b")
        for name in ("torch", "torch.onnx", "torch.export", "onnxscript", "onnx_ir"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
