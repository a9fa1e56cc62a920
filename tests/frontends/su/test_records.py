"""`unbind_all` and `unbind_nested`, against known fillers and a numpy decoder."""

import numpy as np
import pytest
import torch

import sutra
from sutra.backends.interpreter import interpret

DIM, COUNT = 128, 20
WORDS = f"const words = embed({[f'w{i}' for i in range(COUNT)]});".replace("'", '"')
SMALL = """
const roles = ["name", "colour", "shape"];
const words = embed(["ann", "red", "cube", "blue"]);
const record = bundle(bind("name", "ann"), bind("colour", "blue"), bind("shape", "cube"));
"""


def wide(width, listed=None, **options):
    """A program, its candidates, and a function from rows of indices to records."""
    known = "[" + ", ".join(f"roles[{i}]" for i in range(listed)) + "]" if listed else "roles"
    source = f"""{WORDS}
        const roles = random_vectors({width});
        function matrix vocabulary() {{ return words; }}
        function matrix all_roles() {{ return roles; }}
        function vector write(matrix fillers) {{ return Normalize(sum(bind(roles, fillers))); }}
        function matrix read(vector record) {{ return unbind_all({known}, record, words); }}
        function matrix unbound(vector record) {{ return unbind(roles, record); }}
        function matrix turned(vector v) {{ return bind(roles, v); }}"""
    module = sutra.compile_source(source, **{"embedding": "random", "dim": DIM, **options}).module
    return module, module.vocabulary()


def draw(*shape):
    return torch.from_numpy(np.random.default_rng(0).integers(COUNT, size=shape))


def accuracy(read, fillers):
    return (read == fillers).all(-1).float().mean()


@pytest.mark.parametrize("binding", ["angular", "qr", "signs", "hadamard"])
def test_reads_records_too_wide_for_single_unbinding(binding):
    module, words = wide(24, binding=binding)
    truth = draw(12, 24)
    records = module.write(words[truth])
    assert torch.equal(module.read(records), words[truth])
    assert accuracy(words[(module.unbound(records) @ words.T).argmax(-1)], words[truth]) < 0.8
    assert torch.equal(module.read(7 * records[3]), words[truth[3]])


def decode(rotations, record, candidates):
    """The equations of docs/guides/records.md, with dense matrices in float64."""
    mean = candidates.mean(0)
    centred, d = candidates - mean, len(record)
    energy, u = (centred**2).sum(1), record / np.linalg.norm(record)
    m = offset = (rotations @ mean).sum(0)
    doubt, z = len(rotations) * energy.mean(), 0
    x = smoothed = np.zeros((len(rotations), d))
    for done in range(100):
        a = u @ m
        s = (a + np.sqrt(a * a + 4 * doubt)) / 2
        s, step = (max(s, m @ m / max(a, s / 64)), 0.7) if done else (s, 1)
        z, smoothed = z + step * (s * u - m - z), smoothed + step * (x - smoothed)
        tau = (z @ z + 1e-8 * energy.mean()) / d
        scores = ((smoothed + z @ rotations) @ centred.T - energy / 2) / tau
        p = np.exp(scores - scores.max(1, keepdims=True))
        p /= p.sum(1, keepdims=True)
        x = p @ centred
        doubt = max((p @ energy).sum() - (x**2).sum(), 0)
        m = offset + np.einsum("kij,kj->i", rotations, x) - doubt / (d * tau) * z
        if ((x - smoothed) ** 2).sum() <= 1e-4 * energy.mean():
            break
    return scores.argmax(1)


def test_agrees_with_numpy_even_where_both_are_wrong():
    module, words = wide(64, dim=64)
    truth = draw(4, 64)
    records = module.write(words[truth])
    rotations = module.turned(torch.eye(64)).permute(1, 2, 0)[:, :64].double().numpy()
    chosen = np.array([decode(rotations, r[:64].double().numpy(), words[:, :64].double().numpy()) for r in records])
    assert accuracy(words[chosen], words[truth]) < 0.6
    assert accuracy(module.read(records), words[chosen]) > 0.98


def test_width_128():
    module, words = wide(128, dim=512)
    fillers = words[draw(2, 128)]
    assert torch.equal(module.read(module.write(fillers)), fillers)


def test_falling_weights_carry_more_fields_than_equal_ones():
    source = f"""{WORDS}
        const roles = random_vectors(100);
        function matrix vocabulary() {{ return words; }}
        function matrix there_and_back(matrix fillers, matrix weights) {{
            return unbind_all(roles, Normalize(matmul(weights[0], bind(roles, fillers))), words, weights[0]);
        }}"""
    module = sutra.compile_source(source, embedding="random", dim=DIM).module
    fillers, falling = module.vocabulary()[draw(3, 100)], 0.95 ** torch.arange(100)[None]
    assert torch.equal(module.there_and_back(fillers, falling), fillers)
    assert torch.equal(module.there_and_back(fillers, -1000 * falling.flip(-1)), fillers)
    assert accuracy(module.there_and_back(fillers, torch.ones(1, 100)), fillers) < 0.6
    with pytest.raises(RuntimeError):
        module.there_and_back(fillers, torch.ones(1, 1))


@pytest.mark.parametrize("listed", [2, 12])
def test_unlisted_fields_are_only_noise(listed):
    module, words = wide(16, listed)
    truth = draw(100, 16)
    records, fillers = module.write(words[truth]), words[truth[:, :listed]]
    single = accuracy(words[(module.unbound(records) @ words.T).argmax(-1)[:, :listed]], fillers)
    assert accuracy(module.read(records), fillers) > (single - 0.03 if listed == 2 else 0.98)


def test_lists_whose_lengths_vary_by_row(su):
    source = """function list<vector> main(list<vector> roles, list<vector> fillers, list<vector> candidates) {
        vector record = zero_vector();
        for (int i = 0; i < array_length(roles); i++) { record += bind(roles[i], fillers[i]); }
        return unbind_all(roles, record, candidates);
    }"""
    program = sutra.compile_source(source, embedding="random", dim=DIM)
    words = [f"w{i}" for i in range(COUNT)]
    candidates = [words, words[:3], words[:1], words[:5]]
    fillers = [[among[i % len(among)] for i in range(n)] for among, n in zip(candidates, (24, 2, 1, 0), strict=True)]
    roles = [[f"r{i}" for i in range(len(row))] for row in fillers]
    results = program.map("main", roles, fillers, candidates)
    for got, wanted in zip(results, fillers, strict=True):
        assert [v.tolist() for v in got] == [program.embed(word).tolist() for word in wanted]
    interpreted = interpret(su.lower(source, dim=DIM), "main", roles[1], fillers[1], candidates[1])
    np.testing.assert_array_equal(interpreted, torch.stack(results[1]))
    with pytest.raises(sutra.RunError, match="there is no candidate"):
        program.call("main", ["r"], ["w"], [])


def test_matrices_at_run_time_and_gradients_to_the_chosen_candidates():
    source = """function vector write(matrix roles, matrix fillers) { return sum(bind(roles, fillers)); }
        function matrix read(matrix roles, vector r, matrix among) { return unbind_all(roles, r, among); }"""
    program = sutra.compile_source(source, embedding="random", dim=DIM)
    roles, words = program.embed(["a", "b", "c"]), program.embed(["x", "y", "z"]).requires_grad_()
    record = program.module.write(roles, words[[2, 0, 2]])
    program.module.read(roles, record, words).sum().backward()
    assert words.grad[:, 0].tolist() == [1, 0, 2]


def test_a_loop_that_binds_and_unbinds_exports():
    source = """function vector main(vector x, int n) { loop (n) { x = unbind("a", x * bind("b", x)); } return x; }"""
    program = sutra.compile_source(source, embedding="random", dim=8)
    arguments = program.embed(["x", "y"]), torch.tensor([1, 2])
    exported = torch.export.export(program.module, arguments).module()
    torch.testing.assert_close(exported(*arguments), program.module(*arguments))


@pytest.mark.parametrize("options", [{}, {"binding": "qr"}, {"optimize": False}])
def test_literals_are_embedded(su, options):
    case = 'return array_map(nearest_string, unbind_all(["shape", "colour"], record, ["red", "blue", "cube"]));'
    su.gives(f"{SMALL} @@ {case}", ["cube", "blue"], **options)


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("nearest_string(unbind_all(embed(roles), record, words)[1])", "blue"),
        ("nearest_string(unbind_all(embed(roles), record, words, [2, 2, 2])[2])", "cube"),
        ("array_length(unbind_all([], record, words))", 0),
        ('nearest_string(unbind_all(["name"], record + 1000, words)[0])', "ann"),
        ('nearest_string(unbind_all(["name"], record, [words[1], words[1]])[0])', "red"),
        ('real(unbind_all(["name"], record, [words[1], words[0] + 5, words[0] + 6])[0])', 5.0),
        ('Norm(unbind_all(["name"], zero_vector(), words)[0])', 1.0),
        ('nearest_string(unbind_nested("name", bind("name", "red"), [], words))', "red"),
    ],
)
def test_edges(su, case, expected):
    su.gives(f"{SMALL} @@ {case}", expected)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("unbind_all(words[0], record, words)", "expected the roles as a list of vectors or a matrix"),
        ("unbind_all(words, record, [])", "at least one candidate"),
        ("unbind_all(words, record, words[0])", "expected a list of candidates"),
        ("unbind_all(words, record, roles)", "cannot be a candidate.*embed"),
        ("unbind_all(words, record, [1, 2])", "cannot be a candidate"),
        ("unbind_all(words, words, words)", "expected a vector"),
        ("unbind_all(matrix_literal(vector_literal(1, 2)), record, words)", "lengths do not match"),
        ("unbind_all(words, record, words, [1, 2])", "lengths do not match"),
        ("unbind_all(words, record, words, words)", "a weight for each role"),
        ("unbind_nested(words[0], record, 3, words)", "expected the sibling roles"),
    ],
)
def test_errors(su, case, words):
    su.refuses(f"{SMALL} @@ {case}", words)


@pytest.mark.parametrize("binding", ["angular", "qr", "signs"])
def test_nested_gives_the_child_itself(binding):
    source = f"""{WORDS}
        function vector wrap(vector child, int n) {{
            return bundle(bind("rest", child), bind("a", words[n]), bind("b", words[n + 1]), bind("c", words[n + 5]));
        }}
        function vector peel(vector record) {{ return unbind_nested("rest", record, ["a", "b", "c"], words); }}"""
    program = sutra.compile_source(source, embedding="random", dim=256, binding=binding)
    levels = [program.embed(["leaf", "other leaf"])]
    for n in range(8):
        levels.append(program.module.wrap(levels[-1], n))
    record = levels.pop()
    for child in reversed(levels):
        record = program.module.peel(record)
        assert (record - child).norm(dim=-1).max() < 1e-3
