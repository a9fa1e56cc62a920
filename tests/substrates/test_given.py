"""A prompt, and encoders that are Python objects. A build is never silently given another."""

import pickle
import runpy
import zlib
from pathlib import Path

import numpy as np
import pytest
import torch

import sutra
from sutra import cli

MINILM = "sentence-transformers/all-MiniLM-L6-v2"
ROUTER = """\
const labels = ["cat", "dog"];
trainable matrix protos = embed(labels);
const bar = -1.0;
function vector scores(vector text) { return 10 * similarity(text, protos); }
function string route(vector text) { return max(scores(text)) >= bar ? labels[argmax(scores(text))] : "none"; }
"""
ROWS = {"text": ["purr", "miaow", "bark", "woof"], "label": ["cat", "cat", "dog", "dog"]}
OTHER = "is not the one that this program was built"


def sparse(texts, salt=""):
    """Its first components are always 0."""
    vectors = np.zeros((len(texts), 200))
    for row, text in enumerate(texts):
        vectors[row, 20 + zlib.crc32((text + salt).encode()) % 180] = 1
    return vectors


def pixels(paths):
    return torch.tensor([[float(x) for x in Path(path).read_text().split()] for path in paths], requires_grad=True)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p.su").write_text(ROUTER)


@pytest.fixture(scope="module")
def model():
    from sentence_transformers import SentenceTransformer

    return SentenceTransformer(MINILM, device="cpu")


def train(embedding, rows=ROWS, **keywords):
    sutra.train("p.su", "scores", rows, "m", embedding=embedding, epochs=20, learning_rate=0.05, **keywords)


def shipped(text):
    return runpy.run_path("m/program.py")["Program"]().scores(text).detach()


@pytest.mark.parametrize("embedding", ["random", "all-minilm"])
def test_the_prompt_goes_before_every_text(embedding, capsys):
    plain = sutra.compile_source(ROUTER, embedding=embedding)
    text, *classes = plain.embed(["query: purr", "query: cat", "query: dog"])
    expected = 10 * torch.stack(classes) @ text
    assert not torch.allclose(plain.call("scores", "purr"), expected, atol=0.01)  # Nor does the cache mix them up.
    assert cli.main(["build", "p.su", "-o", "m", "--embedding", embedding, "--prompt", "query: "]) == 0
    interpreted = sutra.compile("p.su", embedding=embedding, prompt="query: ", backend="interpreter")
    for scores in (sutra.load("m").call("scores", "purr"), shipped("purr"), interpreted.call("scores", "purr")):
        torch.testing.assert_close(torch.as_tensor(scores).float(), expected, atol=1e-4, rtol=0)


def test_a_trained_source_keeps_its_prompt():
    train("all-minilm", prompt="query: ")
    assert sutra.compile("m/program.su").options.prompt == "query: "
    with pytest.raises(sutra.DataError, match="with its prompt"):
        sutra.compile("m/program.su", prompt="")


def test_a_function_is_given_again():
    train(sparse, prompt="q")
    program = sutra.load("m", embedding=sparse)
    assert program.map("route", ROWS["text"]) == ROWS["label"]
    assert pickle.loads(pickle.dumps(program)).call("route", "bark") == "dog"
    assert program.embed("purr").argmax() == sparse(["qpurr"]).argmax()
    assert sutra.compile("m/program.su", embedding=lambda texts: sparse(texts)).call("route", "woof") == "dog"
    assert sutra.calibrate("m", "bar", "route", ROWS, embedding=sparse).accepted == 1
    assert sutra.evaluate("m", "route", ROWS, embedding=sparse).accuracy == 1
    with pytest.raises(sutra.DataError, match=r"test_given\.sparse', which a build cannot hold"):
        sutra.load("m").call("route", "purr")
    with pytest.raises(ValueError, match="cannot embed text"):
        shipped("purr")


@pytest.mark.parametrize(
    "other",
    [
        lambda texts: sparse(texts, "salt"),
        lambda texts: sparse(texts)[:, :150],
        lambda texts: sparse([text.replace("dog", "wolf") for text in texts]),
        lambda texts: 1 / 0,
    ],
)
def test_another_function_of_the_same_name_is_refused(other):
    train(sparse)
    other.__qualname__ = "sparse"
    with pytest.raises(sutra.DataError, match=OTHER):
        sutra.load("m", embedding=other).call("route", "purr")
    with pytest.raises(sutra.DataError, match=OTHER):
        sutra.compile("m/program.su", embedding=other)


def test_a_program_with_no_texts_records_its_function_too():
    sutra.compile_source("function number f(vector a, vector b) { return similarity(a, b); }", embedding=sparse).save(
        "m"
    )
    with pytest.raises(sutra.DataError, match=OTHER):
        sutra.load("m", embedding=lambda texts: sparse(texts, "salt")).call("f", "a", "b")


def test_a_function_cannot_stand_in_for_random():
    train("random", dim=200)
    with pytest.raises(sutra.DataError, match="cannot stand in"):
        sutra.load("m", embedding=sparse).call("route", "purr")


def test_a_function_that_takes_only_paths():
    for name, content in zip(ROWS["text"], ("9 1 0 0", "8 0 1 0", "0 0 9 1", "0 1 8 0"), strict=True):
        Path(name).write_text(content)
    Path("p.su").write_text(ROUTER.replace("embed(labels)", "random_vectors(2)"))
    with pytest.raises(sutra.DataError, match="pass dim="):
        train(pixels)
    train(pixels, dim=4)
    Path("purr").rename("new")
    assert sutra.load("m", embedding=pixels).map("route", ["new", "woof"]) == ["cat", "dog"]
    with pytest.raises(sutra.DataError, match=OTHER):
        sutra.load("m", embedding=lambda paths: pixels(paths).flip(1)).call("route", "new")
    for name in ROWS["text"][1:]:
        Path(name).unlink()
    with pytest.raises(sutra.DataError, match=r"cannot be checked .*FileNotFoundError"):
        sutra.load("m", embedding=pixels).call("route", "new")


@pytest.mark.parametrize(
    ("encoder", "message"),
    [
        (lambda texts: np.ones(8), "one row of at least 2 numbers for each of 2 texts"),
        (lambda texts: texts, "no array of numbers"),
        (lambda texts: sparse(texts) * np.nan, "not finite"),
        (lambda texts: sparse(texts)[:, : 190 + len(texts)], "of width 193, and now of 192"),
        (3, "must be a name, a path"),
    ],
)
def test_what_a_function_must_give(encoder, message):
    with pytest.raises(sutra.DataError, match=message):
        sutra.compile("p.su", embedding=encoder)


def test_a_loaded_model_is_found_again_by_its_name(model):
    train(model, prompt="query: ")
    scores = sutra.load("m", embedding=model).call("scores", "kitten")
    for again in (sutra.load("m").call("scores", "kitten"), shipped("kitten")):
        torch.testing.assert_close(again, scores, atol=1e-4, rtol=0)
    assert not hasattr(model, "in_use")


def test_a_model_that_was_changed_in_memory_is_not_taken_for_its_origin(model, monkeypatch):
    before = sutra.compile("p.su", embedding=model)
    layer = model[0].auto_model.encoder.layer[-1].output.dense
    monkeypatch.setattr(layer, "weight", torch.nn.Parameter(layer.weight.flip(0)))
    train(model)
    assert sutra.load("m", embedding=model).call("route", "bark") == "dog"
    with pytest.raises(sutra.DataError, match=r"to sutra\.load as embedding="):
        sutra.load("m").call("route", "bark")
    with pytest.raises(ValueError, match=OTHER):
        shipped("bark")
    before.save("n")  # Its texts were embedded before the change.
    with pytest.raises(sutra.DataError, match=OTHER):
        sutra.load("n", embedding=model).call("route", "bark")
