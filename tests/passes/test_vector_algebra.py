"""The vector optimisations change no answer: random programs, optimised against -O0, on awkward inputs."""

import random

import pytest
import torch

import sutra
from sutra.backends.interpreter import Evaluator
from sutra.base.layout import SYNTHETIC
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.dialects import new_context
from sutra.driver.unit import Unit
from sutra.passes.pipeline import default_pipeline

DIM = 12
PRELUDE = """
role r0 = embed("r0"); role r1 = embed("r1"); role r2 = embed("r2");
vector a = embed("a"); vector b = embed("b"); vector c = embed("c");
vector nothing = zero_vector();
vector tagged = a + make_real(0.5);
const words = embed(["a", "b", "c", "d", "e", "f"]);
map<vector, int> TABLE = {c: 30, a: 10, b: 20};
trainable vector p = embed("p"); trainable vector q = embed("q"); trainable vector u = embed("u");
"""
CANDIDATES = ["words", "[a, b, c]", "[nothing, b, a, b, -2 * a]", "[tagged, b, bind(r0, c)]", "[p, q, u]"]


class Generator:
    """Functions of the vectors x, y and z and the number s. `qr` takes only constant roles."""

    def __init__(self, seed, binding):
        self.random = random.Random(seed)
        self.roles = ["r0", "r0", "r1", "r1", "r2"] + ["z"] * (binding != "qr")

    def fill(self, template, depth):
        parts = {"R": self.random.choice(self.roles), "C": self.random.choice(CANDIDATES)}
        parts.update({f"R{i}": self.random.choice(self.roles) for i in range(3)})
        parts.update({f"V{i}": self.vector(depth) for i in range(3) if f"{{V{i}}}" in template})
        return template.format(**parts)

    def vector(self, depth):
        if not depth:
            return self.random.choice([*"xxxyyzap", "tagged", *self.names])
        templates = [
            *["bind({R}, {V0})", "unbind({R}, {V0})", "unbind({R}, bind({R}, {V0}))", "bind({R0}, unbind({R1}, {V0}))"],
            *["bundle(bind({R0}, {V0}), bind({R1}, {V1}), {V2})", "bundle(bind(r1, x), bind(r2, y), bind(r0, z))"] * 2,
            *["bundle({V0}, {V1})", "Normalize({V0})", "({V0} + {V1})", "(0.5 * {V0} - 3 * {V1})", "(-2 * {V0})"],
            *["(s * {V0})", 'permute(permutation_key("k"), {V0})', "axon_add({V0}, r1, {V1})", "axon_item({V0}, r1)"],
        ]
        return self.fill(self.random.choice(templates), self.random.randrange(depth))

    def function(self, name):
        self.names = []
        shared = self.vector(2)
        self.names = ["w", "w"]
        kind, template = self.random.choice(
            [
                ("vector", "{V0}"),
                ("vector", "argmax_cosine({V0}, {C})"),
                ("vector", "MatrixMul(words, {V0})"),
                ("vector", "similarity({V0}, words)"),
                ("vector", "MatrixMul(words, MatrixMul(RotationFor(r1), {V0}))"),
                ("vector", "[similarity(w, p) && !similarity(w, q), similarity(w, q) && !similarity(w, u)]"),
                ("vector", "[similarity(w, x) * 2 + s, similarity(w, y) * 3 + s, similarity(w, z) * 4 + s]"),
                ("int", "argmax(similarity({V0}, words))"),
                ("int", "TABLE[argmax_cosine({V0}, [b, c, a, tagged])] + TABLE[unbind({R}, w)] * 100"),
                ("number", "similarity({V0}, {V1})"),
                ("number", "similarity(bind({R}, {V0}), bind({R}, {V1}))"),
                ("number", "similarity(a, unbind(r0, w)) + similarity(unbind(r1, w), b) + similarity(w, tagged)"),
                ("number", "s > 0 ? similarity(w, p) - similarity(w, q) : real({V0})"),
                ("number", "real({V0})"),
                ("string", "nearest_string({V0})"),
            ]
        )
        body = f"vector w = {shared}; return {self.fill(template, 3)};"
        return f"function {kind} {name}(vector x, vector y, vector z, number s) {{ {body} }}"


def compile_both(source, binding="angular"):
    options = {"embedding": "random", "dim": DIM, "binding": binding, "device": "cpu"}
    return [sutra.compile_source(source, optimize=level, **options).module for level in (False, True)]


def inputs():
    """Rows 0 to 2 are zero, tiny and long. The others have a synthetic block too."""
    vectors = torch.randn(3, 7, DIM + SYNTHETIC, dtype=torch.float64, generator=torch.Generator().manual_seed(0))
    vectors[..., DIM:] *= 0.2
    vectors[:2, :3] *= torch.tensor([0, 1e-13, 1e3])[:, None]
    return *vectors, torch.linspace(-1, 2.3, 7, dtype=torch.float64)


def outcome(module, name, arguments):
    """The result, and the gradients of a fixed mix of its entries."""
    leaves = [argument.clone().requires_grad_() for argument in arguments]
    result = getattr(module, name)(*leaves)
    if not isinstance(result, torch.Tensor):
        return [result.items[..., 0], result.length]
    leaves += module.parameters()
    if not result.requires_grad:
        return [result, *map(torch.zeros_like, leaves)]
    loss = (result.flatten() * torch.arange(1, result.numel() + 1).sin()).sum()
    return [result, *torch.autograd.grad(loss, leaves, materialize_grads=True)]


def disagreements(seed, binding, count):
    generator = Generator(seed, binding)
    functions = {f"f{i}": generator.function(f"f{i}") for i in range(count)}
    modules = [module.double() for module in compile_both(PRELUDE + "\n".join(functions.values()), binding)]
    x, y, z, s = inputs()
    for name, text in functions.items():
        for case, arguments in {
            "batch": (x[3:], y[3:], z[3:], s[3:]),
            "extremes": (x[:3], y[:3], z[:3], s[:3]),
            "alone": (x[3], y[3], z[3], s[3]),
            "embeddings": (x[4, :DIM], y[3:, :DIM], z[4], s[5]),
        }.items():
            plain, optimised = (outcome(module, name, arguments) for module in modules)
            # Near zero a cosine's gradient is about 1 / eps, which magnifies the rounding of constants as much.
            pairs = list(zip(plain, optimised, strict=True))[: 1 if case == "extremes" else None]
            for place, (expected, actual) in enumerate(pairs):
                bound = 1e-4 * (1 + expected.abs().max()) if expected.is_floating_point() else 0
                if expected.shape != actual.shape or not ((expected - actual).abs() <= bound).all():
                    yield f"{case}, output {place}: {text}"


@pytest.mark.filterwarnings("ignore::sutra.SutraWarning")
@pytest.mark.parametrize(("seed", "binding"), list(enumerate(["angular", "qr", "signs", "hadamard", "map"])))
def test_random_programs_agree(seed, binding):
    assert not list(disagreements(seed, binding, 30))


def test_a_cosine_still_sees_the_direction_of_a_tiny_bundle():
    source = """
        function vector a() { return embed("a"); }
        function number f(vector x) { return similarity(bundle(x, x), a()); }"""
    for module in compile_both(source):
        assert module.f(module.a() * 1e-13).item() == pytest.approx(1, abs=1e-5)
        assert module.f(module.a() * 0).item() == 0


def test_equal_candidates_tie_and_the_first_wins():
    """Whatever their places in a product, which round differently."""
    words = ", ".join(['"a"'] * 37)
    source = f"""
        role r = embed("r");
        function int first(vector x) {{ return argmax(similarity(unbind(r, x), embed([{words}]))); }}
        function bool beats(vector x, vector a, vector b, vector c) {{
            return similarity(x, a) > similarity(x, c) || similarity(x, b) > similarity(x, c);
        }}"""
    module, x = compile_both(source)[1], inputs()[0][3:].float()
    assert module.first(x).tolist() == [0] * 4
    assert not module.beats(x, x[0], x[0], x[0]).any()


def test_a_role_that_qr_refuses_is_refused_even_if_it_cancels():
    with pytest.raises(sutra.CompileError, match="constant role"):
        source = "function vector f(vector r, vector x) { return unbind(r, bind(r, x)); }"
        sutra.compile_source(source, embedding="random", dim=DIM, binding="qr")


@pytest.mark.parametrize(
    ("made", "result"),
    [
        ("vsa.project", "MatrixMul(words, bind(r0, x) - bind(r1, y) + a)"),
        ("vsa.transform", "bind(r0, unbind(r1, bind(r2, x)))"),
        ("vsa.lookup_rows", "vector_literal(TABLE[argmax_cosine(x, [b, c, a])])"),
        ("vsa.add", "similarity(bundle(x, y), words)"),
    ],
)
def test_the_evaluator_gives_a_fused_op_the_value_of_what_it_replaced(made, result):
    source = SourceFile("test.su", f"{PRELUDE} function vector main(vector x, vector y) {{ return {result}; }}")
    module = Unit(source, "su", {"embedding": "random", "dim": DIM}).to_ir(print)
    arguments = [row.tolist() for row in inputs()[0][3:5]]
    expected = Evaluator(module.clone()).call("main", *arguments)
    for step in default_pipeline(Options()):
        if step.name == "limit-loops":
            break
        step.apply(new_context(), module)
    assert made in {op.name for op in module.walk()}
    assert Evaluator(module).call("main", *arguments) == pytest.approx(expected, abs=1e-5)
