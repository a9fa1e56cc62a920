"""A sentence-transformers model as `encoder.onnx` and `tokenizer.json`."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import torch
from tokenizers import Tokenizer
from torch import Tensor
from torch.nn.functional import normalize, pad

from sutra.backends.torch.runtime.embedding import unit_rows
from sutra.base import layout
from sutra.base.diagnostics import DataError, printable
from sutra.deploy.checking import TOLERANCE
from sutra.deploy.libraries import quiet_exporters
from sutra.deploy.onnx.graph import OPSET
from sutra.deploy.samples import SENTENCES
from sutra.substrates import Substrate
from sutra.substrates.encoder import quoted, tokenizer_of

FILES = ("encoder.onnx", "encoder.onnx.data", "tokenizer.json")
"""The weights are apart, so that onnxruntime maps them into memory and starts sooner."""
_HARD_TEXTS = (*SENTENCES, "", "  Spaces\taround\n", "MiXeD 123 naïve 東京 🙂", "far too long, " * 400)


def refusal(name: str, reason: str) -> DataError:
    remedy = "with --no-encoder, the export takes vectors in place of texts"
    return DataError(f"cannot export the encoder '{printable(name)}': {reason}; {remedy}")


class _Encoder(torch.nn.Module):
    """From tokens to the full vectors that a program takes."""

    def __init__(self, model: Any, metadata: dict[str, Any], prompt_tokens: int) -> None:
        super().__init__()
        self.model, self._metadata, self._prompt_tokens = model, metadata, prompt_tokens

    def forward(self, input_ids: Tensor, attention_mask: Tensor) -> Tensor:
        first, *rest = self.model
        if _is_static(self.model):  # Its own input has no padding, and so no axis for the rows.
            total = (first.embedding.weight[input_ids] * attention_mask[..., None]).sum(1)
            features = {"sentence_embedding": total / attention_mask.sum(1, keepdim=True).clamp(min=1)}
        else:
            features = first({"input_ids": input_ids, "attention_mask": attention_mask})
        for module in rest:
            if not getattr(module, "include_prompt", True):  # Its own way to leave the prompt out cannot be traced.
                features["attention_mask"] = attention_mask * (attention_mask.cumsum(1) > self._prompt_tokens)
            features = module(features)
        return _full_vectors(features["sentence_embedding"][:, : self.model.truncate_dim], self._metadata)


def _full_vectors(raw: Any, metadata: dict[str, Any]) -> Tensor:
    vectors = normalize(unit_rows(raw, metadata["dim"]) - torch.tensor(metadata.get("mean", 0.0)), dim=-1)
    return pad(vectors.to(getattr(torch, metadata.get("dtype", "float32"))), (0, layout.SYNTHETIC))


def _is_static(model: Any) -> bool:
    return isinstance(getattr(model, "tokenizer", None), Tokenizer)


def _prompt_tokens(tokenizer: Tokenizer, prompt: str) -> int:
    """How many tokens come before the text's own."""
    is_special = tokenizer.encode(prompt).special_tokens_mask
    return len(is_special) - sum(is_special[-1:]) if prompt else 0


def write_encoder(substrate: Substrate, metadata: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Gives what `program.py` must know to use the files."""
    model = substrate.sentence_model()
    if model is None:
        raise refusal(substrate.name, "it is not a sentence-transformers model")
    wrapper = tokenizer_of(model)
    original = model.tokenizer if _is_static(model) else getattr(wrapper, "backend_tokenizer", None)
    if not isinstance(original, Tokenizer):
        raise refusal(substrate.name, "its tokenizer is written in Python, and not for the tokenizers library")
    tokenizer = Tokenizer.from_str(original.to_str())
    if wrapper is None:
        tokenizer.enable_padding(length=None)
    else:
        tokenizer.enable_padding(direction=wrapper.padding_side, pad_id=wrapper.pad_token_id or 0)
        tokenizer.enable_truncation(min(model.max_seq_length or 2**31, 2**31), direction=wrapper.truncation_side)
    tokenizer.save(str(folder / "tokenizer.json"), pretty=False)

    encoded = tokenizer.encode_batch(SENTENCES)
    examples = [torch.tensor([one.ids for one in encoded]), torch.tensor([one.attention_mask for one in encoded])]
    encoder = _Encoder(model, metadata, _prompt_tokens(tokenizer, metadata.get("prompt", "")))
    try:
        traced = _trace(encoder, examples)
    except RuntimeError as error:
        reason = printable(str(error.__cause__ or error).strip().partition("\n")[0][:200])
        raise refusal(substrate.name, f"torch.onnx cannot trace it ({reason})") from error
    for node in traced.model.graph.all_nodes():
        node.metadata_props.clear()  # Stack traces, with this machine's paths.
    traced.save(folder / "encoder.onnx", external_data=True)
    return {
        "model": substrate.name,
        "special_tokens": wrapper is not None,
        "unknown_token": wrapper.unk_token_id if wrapper is not None else None,
    }


def _trace(encoder: _Encoder, examples: list[Tensor]) -> Any:
    quiet_exporters()
    free = tuple(dict.fromkeys(range(example.ndim), torch.export.Dim.AUTO) for example in examples)
    return torch.onnx.export(
        encoder.eval(),
        tuple(examples),
        output_names=["vectors"],
        dynamic_shapes=free,
        opset_version=OPSET,
        verbose=False,
    )


def check_encoder(program: Any, substrate: Substrate, metadata: dict[str, Any]) -> None:
    """A program's answers may hide a vector that is only a little wrong, so the vectors are compared too."""
    with warnings.catch_warnings(action="ignore"):
        got = program.embed(_HARD_TEXTS)
    raw = substrate.sentence_model().encode(
        list(_HARD_TEXTS), prompt=metadata.get("prompt", ""), show_progress_bar=False
    )
    for text, error in zip(_HARD_TEXTS, np.abs(got - _full_vectors(raw, metadata).numpy()).max(1), strict=True):
        if not error <= TOLERANCE:
            raise refusal(substrate.name, f"in ONNX it gives {quoted(text)} another vector")
