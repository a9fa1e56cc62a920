"""A trained program as a PyTorch citizen, through the file that runs without Sutra."""

import copy
import runpy

import pytest
import torch
from torch.func import functional_call, grad, vmap

import sutra

PULL = """
function number pulls(vector x) {
    number n = 0;
    while (max(similarity(x, protos)) < 0.9) { x = x + 0.1 * protos[0]; n += 1; }
    return n + gain * similarity(x, protos[0]);
}
"""


@pytest.fixture
def make(sh, folder):
    with open("router.su", "a") as file:
        file.write(PULL)
    sh("train router.su --entry scores --data train.csv -o model --epochs 3")
    return runpy.run_path(str(folder / "model" / "program.py"))["Program"]  # by its path, as deployments do


def inputs(rows):
    return torch.randn(rows, 16, generator=torch.Generator().manual_seed(rows))


def by_hand(module, x):
    return module.gain * torch.cosine_similarity(torch.nn.functional.pad(x, (0, 100))[:, None], module.protos, dim=-1)


def test_state_and_precision(make):
    module, untrained, x = make(), sutra.compile("router.su").module, inputs(4)
    assert [name for name, _ in module.named_parameters()] == list(module.state_dict()) == ["protos", "gain"]
    torch.save(module.state_dict(), "state.pt")
    assert not torch.allclose(untrained.scores(x), module(x))
    untrained.load_state_dict(torch.load("state.pt", weights_only=True))
    assert torch.equal(untrained.scores(x), module(x))
    for dtype, error in ((torch.float64, 1e-5), (torch.bfloat16, 0.3)):
        scores = copy.deepcopy(module).to(dtype)(x)
        assert scores.dtype == dtype
        assert torch.allclose(scores.float(), by_hand(module, x), 0, error)
    assert module.to("meta")(x).device.type == "meta"


def test_gradients_reach_the_model_around_it(make):
    layer, module, x = torch.nn.Linear(16, 16), make(), inputs(4)
    model = torch.nn.Sequential(layer, module)
    ours = torch.autograd.grad(model(x).square().sum(), list(model.parameters()))
    expected = torch.autograd.grad(by_hand(module, layer(x)).square().sum(), list(model.parameters()))
    assert len(ours) == 4
    assert all(a.any() and torch.allclose(a, b, 1e-3, 1e-3) for a, b in zip(ours, expected, strict=True))


def test_vmap_and_compile(make):
    module, x = make(), inputs(4)
    assert torch.allclose(vmap(module)(x), by_hand(module, x), 0, 1e-5)
    per_row = vmap(grad(lambda gain, row: functional_call(module, {"gain": gain}, row).sum()), (None, 0))
    assert torch.allclose(per_row(module.gain, x), by_hand(module, x).sum(-1).double() / module.gain, 0, 1e-5)
    compiled = torch.compile(module, fullgraph=True, backend="aot_eager")
    assert torch.allclose(compiled(x), by_hand(module, x), 0, 1e-5)


def test_export_with_a_loop_takes_another_batch_size(make):
    module, x = make(), inputs(7)
    module.forward = module.pulls
    exported = torch.export.export(module, (inputs(3),), dynamic_shapes=({0: torch.export.Dim("rows")},))
    torch.export.save(exported, "model.pt2")
    rows = torch.stack([module.pulls(row) for row in x])
    assert len(set(rows.floor().tolist())) > 3
    assert torch.allclose(torch.export.load("model.pt2").module()(x), rows, 0, 1e-4)
