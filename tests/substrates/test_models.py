import json
import shutil
import socket
import subprocess
import sys

import numpy as np
import pytest

from sutra.base.diagnostics import DataError
from sutra.substrates import open_substrate

MINILM = "sentence-transformers/all-MiniLM-L6-v2"


@pytest.fixture(scope="module")
def snapshot():
    """The folder of the real default model, downloaded if need be."""
    from pathlib import Path

    from huggingface_hub import try_to_load_from_cache

    open_substrate("all-minilm").embed(["download it"])
    return Path(try_to_load_from_cache(MINILM, "modules.json")).parent


@pytest.fixture
def folder(snapshot, tmp_path):
    return shutil.copytree(snapshot, tmp_path / "model")


@pytest.fixture
def connections(monkeypatch):
    """Cuts the network off, and lists the attempts to reach it."""
    attempts = []

    def refuse(*args, **kwargs):
        attempts.append(args)
        raise RuntimeError("no network in this test")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)
    return attempts


def edit(path, change):
    data = json.loads(path.read_text())
    change(data)
    path.write_text(json.dumps(data))


def test_minilm_gives_the_centred_mean_of_its_tokens(snapshot, connections, capfd, tmp_path, monkeypatch):
    import torch
    from transformers import AutoModel, AutoTokenizer

    monkeypatch.setenv("SUTRA_CACHE_DIR", str(tmp_path))
    texts = ["cat", "kitten", "the invoice is overdue"]
    vectors = open_substrate("all-minilm").embed(texts)
    assert capfd.readouterr() == ("", "")
    assert connections == []
    assert vectors[0] @ vectors[1] > 0.7 > 0.3 > vectors[0] @ vectors[2]

    tokenizer, model = AutoTokenizer.from_pretrained(snapshot), AutoModel.from_pretrained(snapshot)
    for text, vector in zip(texts, vectors, strict=True):
        with torch.no_grad():
            raw = model(**tokenizer(text, return_tensors="pt")).last_hidden_state[0].mean(0)
        np.testing.assert_allclose(vector, (raw - raw.mean()) / (raw - raw.mean()).norm(), atol=1e-5)


def test_a_warm_run_imports_no_model_library_and_still_warns(snapshot):
    warnings = []
    substrate = open_substrate(MINILM, warn=warnings.append)
    substrate.embed(["word " * 254])  # with its two special tokens, exactly what the model reads
    assert warnings == []
    substrate.embed(["word " * 255, "🦩"])
    assert "truncates 'word word" in warnings[0]
    assert "knows no token of '🦩'" in warnings[1]
    code = (
        "import sys; from sutra.substrates import open_substrate\n"
        "print(open_substrate('all-minilm', 16).embed(['word ' * 255]).shape)\n"
        "print({'torch', 'transformers', 'sentence_transformers', 'huggingface_hub'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert result.stdout == "(1, 16)\nset()\n"
    assert result.stderr.startswith("warning: the model 'all-minilm' truncates")


def test_a_local_folder_gets_no_prompt_and_is_watched(folder):
    prompt = {"prompts": {"query": "Find passages about: "}, "default_prompt_name": "query"}
    edit(folder / "config_sentence_transformers.json", lambda config: config.update(prompt))
    plain = open_substrate("all-minilm").embed(["cat"])
    np.testing.assert_allclose(open_substrate("model", base=folder.parent).embed(["cat"]), plain, atol=1e-5)
    pooling = {"pooling_mode_cls_token": True, "pooling_mode_mean_tokens": False}
    edit(folder / "1_Pooling" / "config.json", lambda config: config.update(pooling))
    assert open_substrate(str(folder)).embed(["cat"])[0] @ plain[0] < 0.9


def test_a_models_own_code_runs_only_when_trusted(folder, tmp_path, monkeypatch):
    monkeypatch.setattr("transformers.dynamic_module_utils.HF_MODULES_CACHE", str(tmp_path / "modules"))
    monkeypatch.setattr(sys, "path", sys.path.copy())
    mark = tmp_path / "ran"
    code = f"from sentence_transformers.models import Normalize\nopen({str(mark)!r}, 'w').close()\n"
    (folder / "own.py").write_text(code)
    edit(folder / "modules.json", lambda modules: modules[-1].update(type="own.Normalize"))
    with pytest.raises(DataError, match="--trust-remote-code"):
        open_substrate(str(folder)).embed(["cat"])
    assert not mark.exists()
    assert open_substrate(str(folder), trust_remote_code=True).embed(["cat"]).shape == (1, 384)
    assert mark.exists()


def test_a_pickled_checkpoint_runs_no_code(folder, tmp_path):
    import torch

    class Marks:
        def __reduce__(self):
            return open, (str(tmp_path / "ran"), "w")

    (folder / "model.safetensors").unlink()
    torch.save({"weight": Marks()}, folder / "pytorch_model.bin")
    with pytest.raises(DataError, match="cannot load the embedding model"):
        open_substrate(str(folder)).embed(["cat"])
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("lost", [["tokenizer.json", "vocab.txt"], ["model.safetensors"]])
def test_an_incomplete_model_is_refused(folder, lost):
    for name in lost:
        (folder / name).unlink()
    with pytest.raises(DataError, match="cannot load the embedding model"):
        open_substrate(str(folder)).embed(["cat"])


def test_text_that_is_not_unicode():
    with pytest.raises(DataError, match="not valid Unicode"):
        open_substrate("all-minilm").embed(["caf\udce9"])


@pytest.mark.parametrize(
    ("name", "detail"), [("nomic-embed-text", "nomic-ai/nomic-embed-text-v1.5"), ("all-minlm", "mean 'all-minilm'")]
)
def test_a_model_that_cannot_be_had(name, detail, tmp_path, monkeypatch, connections, capfd):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", True)
    monkeypatch.setenv("SENTENCE_TRANSFORMERS_HOME", str(tmp_path))
    with pytest.raises(DataError, match=f"'{name}'.*{detail}.*--embedding random"):
        open_substrate(name).embed(["cat"])
    assert capfd.readouterr() == ("", "")


def test_named_models_know_their_width_unloaded(connections):
    names = ["all-minilm", "esm2", "nomic-embed-text", "mxbai-embed-large"]
    assert [open_substrate(name).embed([]).shape[1] for name in names] == [384, 320, 768, 1024]
    assert connections == []
