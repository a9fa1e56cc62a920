"""Reading a record takes a short way for like single vectors. Every way gives what the unoptimised program does."""

from functools import cache

import pytest
import torch

import sutra

DIM = 64
SOURCE = """
role a = embed("a"); role b = embed("b"); role c = embed("c");
const names = ["red", "green", "blue", "ultramarine"];
const words = embed(names);
function vector read(vector x, vector y, vector z) { return unbind(b, bundle(bind(a, x), bind(b, y), bind(c, z))); }
function int place(vector x, vector y, vector z) { return argmax(similarity(read(x, y, z), words)); }
function vector word(vector x, vector y, vector z) { return argmax_cosine(read(x, y, z), words); }
function string name(vector x, vector y, vector z) { return names[argmax(similarity(read(x, y, z), words))]; }
function string nearest(vector x, vector y, vector z) { return nearest_string(read(x, y, z)); }
function string few(vector x, vector y, vector z) { return ["p", "q"][argmax(similarity(read(x, y, z), words))]; }
function int code(vector x, vector y, vector z) { return [7, 8, 9, 5][argmax(similarity(read(x, y, z), words))]; }
function vector scores(vector x, vector y, vector z) { return matmul(words, unbind(b, bind(a, x) + bind(b, y) + z)); }
"""
NAMES = ["red", "green", "blue", "ultramarine"]
METHODS = ["place", "word", "name", "nearest", "code", "scores"]


@cache
def program(optimize=True):
    return sutra.compile_source(SOURCE, embedding="random", dim=DIM, device="cpu", optimize=optimize)


def fillers():
    return list(program().embed(["red", "ultramarine", "green"])[:, :DIM].clone())


def assert_same(found, expected):
    if isinstance(expected, tuple):  # Text, padded with anything.
        assert torch.equal(found.length, expected.length)
        found, expected = (text.items[..., : int(expected.length.min())] for text in (found, expected))
    torch.testing.assert_close(found, expected, atol=1e-5, rtol=1e-4)


def full(x):
    return torch.nn.functional.pad(x, (0, 100), value=0.5)


FORMS = {
    "embeddings": lambda x, y, z: (x, y, z),
    "full vectors": lambda x, y, z: (full(x), full(y), full(z)),
    "both": lambda x, y, z: (x, full(y), z),
    "doubles": lambda x, y, z: (x, y.double(), z),
    "a text and a list": lambda x, y, z: ("red", y.tolist(), z),
    "a parameter": lambda x, y, z: (x, torch.nn.Parameter(y), z),
    "one batch of one": lambda x, y, z: (x, y[None], z),
    "batches of one": lambda x, y, z: (x[None], y[None], z[None]),
    "full batches of one": lambda x, y, z: (full(x)[None], full(y)[None], full(z)[None]),
    "a batch": lambda x, y, z: (x, torch.stack([y, z]), z),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_arguments(form):
    arguments = FORMS[form](*fillers())
    for method in METHODS:
        assert_same(*(getattr(program(optimize).module, method)(*arguments) for optimize in (True, False)))


def test_the_stored_word_is_read():
    assert "linear_of_arguments(self, [x, y, z]" in program().code
    for index, name in enumerate(NAMES):
        found = [program().call(method, "red", name, "green") for method in ("place", "name", "nearest")]
        assert found == [index, name, name]


@pytest.mark.parametrize("shapes", [[(DIM - 1,), (DIM + 1,), (DIM,)], [(2, DIM // 2)] * 3, [(DIM, 1)] * 3, [()] * 3])
def test_wrong_widths_are_refused_even_if_they_add_up(shapes):
    with pytest.raises(ValueError, match="expected a vector of width 64 or 164"):
        program().module.place(*map(torch.ones, shapes))


def test_a_list_shorter_than_the_candidates_is_still_checked():
    assert program().call("few", "red", "green", "blue") == "q"
    with pytest.raises(sutra.RunError, match="index out of range"):
        program().call("few", "red", "blue", "green")


def test_changing_a_result_changes_no_constant():
    module = program().module
    module.word(*fillers()).zero_()
    module.name(*fillers()).items.zero_()
    assert torch.equal(module.word(*fillers()), program().embed(["ultramarine"])[0])
    assert module.name(*fillers()).items[0] == ord("u")


@pytest.mark.filterwarnings("error:.*batching rule")
def test_vmap_and_export():
    x, y, z = fillers()
    module, rows = program().module, torch.stack([y, z, x])

    class Reader(torch.nn.Module):
        def __init__(self):
            super().__init__()
            self.inner = module

        def forward(self, y):
            return self.inner.word(x, y, z), *self.inner.name(x, y, z), self.inner.code(x, y, z)

    expected = Reader()(rows)
    assert expected[2].tolist() == [11, 5, 3]
    torch.testing.assert_close(torch.vmap(Reader())(rows), expected)
    exported = torch.export.export(Reader(), (rows[:2],), dynamic_shapes=({0: torch.export.Dim("rows")},))
    torch.testing.assert_close(exported.module()(rows), expected)


def test_a_moved_module_reads_its_own_constants():
    module = program().module
    moved = type(module)(module._stored).double()
    assert moved.word(*fillers()).dtype == torch.float64
    assert module.word(*fillers()).dtype == torch.float32


def test_gradients():
    def gradients(optimize):
        arguments = [x.requires_grad_() for x in fillers()]
        return torch.autograd.grad(program(optimize).module.scores(*arguments).square().sum(), arguments)

    torch.testing.assert_close(gradients(True), gradients(False), atol=1e-5, rtol=1e-4)
