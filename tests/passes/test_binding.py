"""The binding schemes, through the compiled module."""

import numpy as np
import pytest
import torch

from sutra.base.diagnostics import CompileError
from sutra.base.options import BINDINGS
from sutra.dialects.tensor_op import draws
from tests.passes.compiled import Compiled, function_of

ORTHOGONAL = ("angular", "qr", "map", "signs")
ANY_ROLE = ("angular", "map", "signs", "hadamard")

RECORD = """
func.func @rotation() -> tensor<2> {
  %r = vsa.embed "colour" : vector
  %m = vsa.rotation %r : tensor<2>
  func.return %m : tensor<2>
}
func.func @bind(%v: vector) -> (vector, vector, vector) {
  %r = vsa.embed "colour" : vector
  %s = vsa.embed "shape" : vector
  %forth = vsa.bind %r, %v : vector
  %back = vsa.unbind %r, %v : vector
  %other = vsa.bind %s, %v : vector
  func.return %forth, %back, %other : vector, vector, vector
}
func.func @rows(%v: vector, %m: tensor<2>) -> (tensor<2>, tensor<2>, tensor<2>, tensor<2>) {
  %r = vsa.embed "colour" : vector
  %roles = vsa.embed_all ["colour", "shape"] : tensor<2>
  %each = vsa.bind %roles, %m : tensor<2>
  %one_filler = vsa.bind %roles, %v : tensor<2>
  %one_role = vsa.bind %r, %m : tensor<2>
  %back = vsa.unbind %roles, %m : tensor<2>
  func.return %each, %one_filler, %one_role, %back : tensor<2>, tensor<2>, tensor<2>, tensor<2>
}
func.func @record(%a: vector, %b: vector, %c: vector) -> vector {
  %r = vsa.embed "colour" : vector
  %s = vsa.embed "shape" : vector
  %x = vsa.bind %r, %a : vector
  %y = vsa.bind %s, %b : vector
  %all = vsa.bundle %x, %c, %y : vector
  func.return %all : vector
}
"""


def noise(*shape):
    return torch.randn(shape, generator=torch.Generator().manual_seed(sum(shape)))


def close(a, b, tolerance=1e-5):
    return a.shape == b.shape and torch.allclose(a, b, atol=tolerance)


@pytest.mark.parametrize("dim", [1, 9, 32])
@pytest.mark.parametrize("binding", ORTHOGONAL)
def test_a_rotation_is_orthogonal_and_is_what_bind_applies(binding, dim):
    module = Compiled(RECORD, dim, binding=binding).module
    rotation, v = module.rotation(), noise(4, dim + 100)
    assert close(rotation @ rotation.T, torch.eye(dim + 100))
    assert torch.equal(rotation[dim:], torch.eye(dim + 100)[dim:])
    forth, back, _ = module.bind(v)
    assert close(forth, v @ rotation.T) and close(back, v @ rotation)
    assert close(module.bind(forth)[1], v)


@pytest.mark.parametrize("optimize", [True, False])
@pytest.mark.parametrize("binding", BINDINGS)
def test_rows_and_fused_bundles_agree_with_single_binds(binding, optimize):
    module = Compiled(RECORD, binding=binding, optimize=optimize).module
    a, b, c = noise(3, 2, 109)
    (forth_a, back_a, other_a), (forth_b, _, other_b) = module.bind(a), module.bind(b)
    each, one_filler, one_role, back = module.rows(a, torch.stack([a, b], 1))
    assert close(each, torch.stack([forth_a, other_b], 1))
    assert close(one_filler, torch.stack([forth_a, other_a], 1))
    assert close(one_role, torch.stack([forth_a, forth_b], 1))
    assert close(back[:, 0], back_a)
    assert close(module.record(a, b[0], c), torch.nn.functional.normalize(forth_a + other_b[0] + c))


@pytest.mark.parametrize("binding", BINDINGS)
def test_the_synthetic_block_passes_through_untouched(binding):
    v = noise(109)
    v[9] = torch.inf
    for result in Compiled(RECORD, binding=binding).module.bind(v):
        assert torch.equal(result[9:], v[9:]) and result[:9].isfinite().all()


@pytest.mark.parametrize("binding", ANY_ROLE)
def test_a_role_given_at_run_time_agrees_with_the_constant(binding):
    constant, v = Compiled(RECORD, 32, binding=binding), noise(2, 132)
    roles = constant.host.embed(["colour", "shape"])
    forth, _, other = constant.module.bind(v)
    bind = function_of("vsa.bind", ["vector"] * 2, "vector", dim=32, binding=binding).module
    assert close(bind(roles[0], v), forth)
    assert close(bind(roles, v), torch.stack([forth[0], other[1]]))
    assert close(bind(roles, v[0]), torch.stack([forth[0], other[0]]))
    assert close(bind(roles[0] * (1 + 1e-7), v), forth, 1e-4)


def test_angular_is_givens_rotations_after_one_haar_matrix():
    compiled = Compiled(RECORD, 9, seed=5)
    normal = draws.gaussian(5, "angles", (9, 109))
    angles = 64 * (normal - normal[::-1]) / np.sqrt(2) @ compiled.host.embed(["colour"])[0].double().numpy()
    turn = np.eye(109)
    for i in range(4):
        cos, sin = np.cos(angles[i]), np.sin(angles[i])
        turn[np.ix_([i, 8 - i], [i, 8 - i])] = [[cos, -sin], [sin, cos]]
    assert np.allclose(compiled.module.rotation(), turn @ draws.haar(5, "mix", 9), atol=1e-6)


def test_map_is_the_sign_of_angulars_cosine():
    role, v = noise(2, 356)
    projection = draws.gaussian(0, "angles", (256, 356))
    angles = 64 * (projection - projection[::-1]) / np.sqrt(2) @ role.double().numpy()
    bound = function_of("vsa.bind", ["vector"] * 2, "vector", dim=256, binding="map")(role, v)
    assert np.array_equal(bound[:256], np.sign(np.cos(angles)) * v[:256].numpy())


@pytest.mark.parametrize(("binding", "low", "high"), [("map", -0.25, 0.25), ("signs", 0.6, 1)])
def test_only_map_gives_similar_roles_unrelated_masks(binding, low, high):
    role, other = torch.nn.functional.normalize(noise(2, 356), dim=-1)
    bind = function_of("vsa.bind", ["vector"] * 2, "vector", dim=256, binding=binding).module
    a, b = bind(torch.stack([role, role + 0.2 * other]), torch.ones(356))[:, :256]
    assert low < torch.cosine_similarity(a, b, 0) < high


def test_hadamard_multiplies_by_the_role():
    role, v = noise(2, 109)
    bound = function_of("vsa.bind", ["vector"] * 2, "vector", binding="hadamard")(role, v)
    assert torch.equal(bound[:9], (role * v)[:9])


@pytest.mark.parametrize("binding", ["angular", "map", "signs"])
def test_lifted_numbers_are_roles_too(binding):
    roles = torch.zeros(2, 356)
    roles[:, 256] = torch.tensor([3.0, -4.0])
    v = torch.nn.functional.pad(noise(256), (0, 100))
    a, b = function_of("vsa.bind", ["vector"] * 2, "vector", dim=256, binding=binding).module(roles, v)
    assert torch.cosine_similarity(a, b, 0) < 0.25


def test_an_angular_role_gets_its_gradient():
    bind = function_of("vsa.bind", ["vector"] * 2, "vector", dim=4).module.double()
    assert torch.autograd.gradcheck(bind, [x.double().requires_grad_() for x in noise(2, 104)], fast_mode=True)


def test_qr_refuses_a_computed_role():
    with pytest.raises(CompileError, match=r"test\.mlir:2:1: error: the 'qr' binding needs a constant role"):
        function_of("vsa.bind", ["vector"] * 2, "vector", binding="qr")


def test_seeded_draws_never_change():
    """Stored records depend on these. The expected values are numpy's frozen stream, spelled out."""
    assert draws.gaussian(0, "mix", (2,)).tolist() == [-0.16752100841977668, 0.82653781128925]
    rotation = draws.haar(0, "mix", 50)[:50, :50]
    triangle = rotation.T @ draws.gaussian(0, "mix", (50, 50))
    assert np.allclose(np.tril(triangle, -1), 0) and (np.diag(triangle) > 0).all()


def test_real_embeddings_read_back_under_rotations_but_not_under_hadamard():
    roles = ["name", "colour", "shape", "size", "place", "owner", "sound", "taste"]
    words = ["alice", "red", "round", "huge", "paris", "doctor", "whistle", "sour", "blue", "square", "tiny", "london"]
    text = f"""
    func.func @main() -> tensor<2> {{
      %roles = vsa.embed_all {roles} : tensor<2>
      %fillers = vsa.embed_all {words[:8]} : tensor<2>
      %words = vsa.embed_all {words} : tensor<2>
      %bound = vsa.bind %roles, %fillers : tensor<2>
      %columns = vsa.transpose %bound : tensor<2>
      %sum = vsa.reduce "sum", %columns : tensor<1>
      %record = vsa.convert %sum : vector
      %read = vsa.unbind %roles, %record : tensor<2>
      %against = vsa.transpose %words : tensor<2>
      %scores = vsa.matmul %read, %against : tensor<2>
      func.return %scores : tensor<2>
    }}""".replace("'", '"')
    for binding in BINDINGS:
        read = Compiled(text, None, "all-minilm", binding=binding)().argmax(1).tolist()
        assert (read == list(range(8))) == (binding in ORTHOGONAL), binding
