import pickle
from pathlib import Path

import numpy as np
import pytest
import torch

import sutra

TRAINABLE = """\
trainable number gain = 2;
function number scale(int x) { return gain * x; }
function T stretch<T>(T x) { return gain * x; }
"""


@pytest.fixture(scope="module")
def program(source):
    return sutra.compile_source(source)


def test_compile_takes_options_as_keywords():
    program = sutra.compile(Path("p.su"), dim=32, binding="signs", optimize=False, entry="half", device="cpu")
    assert program.embed(["red"]).shape == (1, 132)
    assert (program.options.binding, program.options.optimize) == ("signs", False)
    assert program.module(torch.tensor([3.0])).tolist() == [1.5]
    with pytest.raises(sutra.CompileError, match="did you mean 'embedding'"):
        sutra.compile("p.su", embeding="random")


def test_call_and_map(program):
    assert program.call("main") == "red"
    assert program.call("positive", 2) is True
    assert program.map("divide", iter([17, 9]), np.array([5, 4])) == [2, 1]
    assert program.map("half", []) == []


@pytest.mark.parametrize(
    "value", [3, 2.5, True, "text", [1, 2], [[1.5], []], [], ["a", "bc"], 1 + 2j, 2**62 + 1], ids=repr
)
def test_a_generic_function_is_compiled_for_its_argument(program, value):
    result = program.call("same", value)
    assert (result, type(result)) == (value, type(value))


def test_each_row_of_a_map_gets_the_answer_it_would_alone(program):
    with pytest.warns(sutra.SutraWarning, match="not rounded"):
        assert program.map("twice", [2**60 + 1, 0.25, 3]) == [2**61 + 2, 0.5, 6]
    assert program.map("same", [1, "a", [2]]) == [1, "a", [2]]


def test_a_vector_parameter_takes_text_embeddings_and_raw_tensors(program):
    red = program.embed("red")
    for vector in ("red", red, red[:64], red.numpy(), red.tolist()):
        assert program.call("self_dot", vector) == pytest.approx(1)
    assert program.call("self_dot", torch.tensor([3.0, 4.0])) == 25


def test_the_module_is_batched_and_differentiable(program):
    vectors = program.embed(["blue", "red"]).requires_grad_()
    assert program.nearest_string(program.module.recall(vectors)) == ["blue", "red"]
    program.module.self_dot(vectors).sum().backward()
    torch.testing.assert_close(vectors.grad, 2 * vectors.detach())


@pytest.mark.filterwarnings("ignore::sutra.SutraWarning")
def test_errors_carry_their_place(program):
    with pytest.raises(sutra.CompileError) as compiling:
        sutra.compile_source("function int f() {\n  return x;\n}", name="mine.su")
    assert compiling.value.location == sutra.Location("mine.su", 2, 10)
    with pytest.raises(sutra.RunError, match=r"\(row 3\)\n    return a % b;") as running:
        program.map("divide", [1, 1.5, 1, 1], [1, 1, 0, 0])
    assert (running.value.row, running.value.location.line) == (2, 7)
    assert str(pickle.loads(pickle.dumps(running.value))) == str(running.value)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: p.call("divide", 1), "takes 2 arguments"),
        (lambda p: p.call("same", object()), "cannot take"),
        (lambda p: p.map("echo", "abc"), "for each row"),
        (lambda p: p.map("divide", [1], [1, 2]), "one length"),
        (lambda p: p.map("main"), "no parameters"),
        (lambda p: p.embed([1]), "text"),
    ],
)
def test_wrong_calls(program, call, message):
    with pytest.raises(sutra.RunError, match=message):
        call(program)


def test_warnings_are_given_once():
    text = "function number f(int n) {\n  string s = 3;\n  return n;\n}"
    with pytest.warns(sutra.SutraWarning) as caught:
        program = sutra.compile_source(text)
        program.call("f", 0.5)
    assert [w.message.diagnostic for w in caught] == list(program.warnings)
    assert [w.location.line for w in program.warnings] == [2]


def test_trained_weights_reach_specialised_calls_and_saved_builds():
    program = sutra.compile_source(TRAINABLE)
    assert program.call("scale", 0.5) == 1
    with torch.no_grad():
        program.module.gain.fill_(10)
    program.save("model")
    for each in (program, sutra.load("model")):
        assert [each.call("scale", 3), each.call("scale", 0.5), each.call("stretch", 0.25)] == [30, 5, 2.5]


def test_a_loaded_build_keeps_the_options_it_was_built_with():
    Path("atman.toml").write_text('[project.embedding]\nmodel = "random"\ndim = 16\n')
    Path("q.su").write_text('function T tag<T>(T x) { return bind(embed("role"), embed("v")) * x; }')
    program = sutra.compile("q.su", seed=7)
    program.save("model")
    Path("atman.toml").unlink()
    torch.testing.assert_close(sutra.load("model").call("tag", 2), program.call("tag", 2))


def test_loading_nothing():
    with pytest.raises(sutra.DataError, match="no such folder"):
        sutra.load("nowhere")


def test_every_public_name_is_there():
    assert all(getattr(sutra, name).__name__ == name for name in sutra.__all__)
