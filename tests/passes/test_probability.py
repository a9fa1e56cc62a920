"""Uncertain values, against formulas. tests/fuzz/uncertain.py compares random programs with enumeration."""

import itertools
import math

import pytest
import torch

import sutra
from tests.fuzz import uncertain

DIGITS = """
function void adds(matrix a, matrix b, list<int> digits) {
    int carry = 0;
    for (int i = 0; i < array_length(a); i++) {
        int column = draw(a[i], range(10)) + draw(b[i], range(10)) + carry;
        observe(column % 10 == digits[i]);
        carry = int_div(column, 10);
    }
    observe(carry == digits[array_length(a)]);
}
function number fit(matrix a, matrix b, list<int> digits) { return log_evidence(adds(a, b, digits)); }

function bool luhn(list<int> digits) {
    int total = 0;
    for (int i = 0; i < array_length(digits); i++) {
        int d = i % 2 == 1 ? digits[i] : 2 * digits[i];
        total = (total + (d > 9 ? d - 9 : d)) % 10;
    }
    return total == 0;
}
function list<int> card(matrix scores) {
    list<int> digits = [];
    for (int i = 0; i < 16; i++) { digits = array_concat(digits, [draw(scores[i], range(10))]); }
    observe(luhn(digits));
    return digits;
}
function list<int> read(matrix scores) { return best_case(card(scores)); }
"""


def compiled(source, **options):
    return sutra.compile_source(source, embedding="random", dim=8, **options)


@pytest.fixture(scope="module")
def digits():
    return compiled(DIGITS)


def scores(*sizes):
    return torch.randn(*sizes, generator=torch.Generator().manual_seed(0))


def test_the_evidence_of_a_sum_is_a_convolution(digits):
    a, b = scores(2, 2, 10)
    p, q = (torch.outer(*x.double().softmax(-1).flip(0)).flatten() for x in (a, b))
    expected = sum(p[n] * q[117 - n] for n in range(18, 100)).log()
    assert digits.call("fit", a, b, [7, 1, 1]) == pytest.approx(expected.item(), rel=1e-12)
    assert digits.call("fit", a, b, [9, 9, 1]) == -math.inf


def test_a_thousand_digits_do_not_underflow(digits):
    """Only 0 + 0 gives 0 with no carry, at any place."""
    flat = torch.zeros(1000, 10)
    assert digits.call("fit", flat, flat, [0] * 1001) == pytest.approx(2000 * math.log(0.1))


def test_gradients_pass_gradcheck():
    module = compiled(DIGITS, dtype="float64").module
    a, b = (x.double().requires_grad_() for x in scores(2, 2, 2, 10))
    assert torch.autograd.gradcheck(lambda a, b: module.fit(a, b, torch.tensor([[7, 1, 1], [0, 3, 0]])), (a, b))


@pytest.mark.parametrize("query", ["chance({} > 1)", "expected({} * s[0])", "chances({}, [2, 0])[1]"])
def test_gradcheck_of_each_query(query):
    source = f"""
    function int roll(vector s) {{ int k = draw(s, range(3)); observe(k > 0 || flip(s[1])); return k; }}
    function number main(list<number> s) {{ return {query.format("roll(s)")}; }}"""
    module = compiled(source, dtype="float64").module
    assert torch.autograd.gradcheck(module.main, (0.3 * scores(2, 3).double().requires_grad_(),))


def test_the_best_case_needs_no_table_of_its_values(digits):
    """The best card differs from the best digits in the one place where that costs least, or else in two."""
    for table in 3 * scores(3, 16, 10):
        best = {0: (0.0, [])}
        for place, row in enumerate(table.double().log_softmax(-1).tolist()):
            options = sorted(
                (score + row[d], (total + (d if place % 2 else sum(divmod(2 * d, 10)))) % 10, [*chosen, d])
                for (total, (score, chosen)), d in itertools.product(best.items(), range(10))
            )
            best = {total: (score, chosen) for score, total, chosen in options}
        assert digits.call("read", table) == best[0][1]


def test_a_function_that_only_a_query_can_use_is_not_offered(digits):
    assert "card" not in digits.signatures and "read" in digits.signatures


def test_export_and_vmap():
    program = compiled(
        "function number main(list<number> s) { return chance(draw(s, [1, 2]) + draw(s, [1, 2]) == 3); }"
    )
    s = scores(4, 2).double()
    expected = 2 * s.softmax(-1).prod(-1)
    assert torch.allclose(torch.vmap(program.module.main)(s), expected)
    assert torch.allclose(torch.export.export(program.module, (s,)).module()(s), expected)


@pytest.mark.parametrize("backend", ["auto", "interpreter"])
def test_the_boundary(backend):
    source = """
    function string parity(number lean) { return draw([0, lean, 0], [2, 3, 4]) % 2 == 0 ? "even" : "odd"; }
    function int certain(int n) { return n + 1; }
    function void check(number t) { observe(flip(t)); }"""
    program = compiled(source, backend=backend)
    odd = math.exp(0.5) / (2 + math.exp(0.5))
    assert program.call("parity", 0.5) == "even"
    assert program.distribution("parity", 0.5) == [("even", pytest.approx(1 - odd)), ("odd", pytest.approx(odd))]
    assert program.distribution("certain", 1) == [(2, 1.0)]
    assert program.distribution("check", 0.2) == [(None, pytest.approx(1))]
    with pytest.raises(sutra.RunError, match="observations cannot all hold"):
        program.call("check", -1)


@pytest.mark.parametrize(
    ("body", "value"),
    [
        ("return expected(sum(array_map((int i) => draw([0, 0, 0, 0, 0, 0]) + 1, range(100))));", 350),
        ("return chance(max(array_map((int i) => draw([0, 0]), range(30))) == 0) * 2 ^ 30;", 1),
        ("return expected(tries(x));", 2 - 2**-19),
        ("return expected(gcd(draw([0, 0], [4, 9]), n));", 2.5),
        ("return norm(expected(draw([0, x], [embed('a' + 'b'), embed('a' + 'b')])));", 1),
        ("return likeliest(draw([0, 0, 0.5], [n, 6, 7]));", 6),
        ("return best_case(draw([0, 0, 0.5], [n, 6, 7]));", 7),
        ("return expected(flip(1) ? 1 : 7 % (n - 6));", 1),
    ],
)
def test_values(body, value):
    source = f"""
    function int tries(number t) {{ int n = 1; while (n < 20 && flip(t)) {{ n++; }} return n; }}
    function int gcd(int a, int b) {{ return b == 0 ? a : gcd(b, a % b); }}
    function number main(number x, int n) {{ {body} }}"""
    assert compiled(source).call("main", 0.0, 6) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("int k = draw([0, 1]); return chance(k == draw([0, 1]));", "reads 'k', which is uncertain outside it"),
        ("int sum = 0; loop (n) { sum += draw([0, 1]); } return sum;", "state 'sum' must have a finite set of values"),
        ("int k = 0; while (flip(0)) { k++; } return k;", "Give it a bound"),
        ("int a = 0; loop (8) { a = 10 * a + draw(zeros(10)); } return a;", "joint states.*alive together are.*'a'"),
        ("fuzzy t = 0.1 * n; observe(t); return 0;", "needs a crisp bool"),
        ("return draw([0, 1], [1, 2, 3]);", "2 scores for 3 options"),
        ("return n == 0 ? 0 : chance(main(n - 1) > 0);", "recursion cannot go through a query"),
    ],
)
def test_refusals(body, message):
    with pytest.raises(sutra.CompileError, match=message) as refusal:
        compiled(f"\nfunction number main(int n) {{ {body} }}", max_states=5000, max_steps=100)
    assert refusal.value.location.line == 2


@pytest.mark.parametrize("backend", ["torch", "interpreter"])
@pytest.mark.parametrize(
    "body",
    [
        "return expected(beats(die()));",
        "return beats(flip(0) ? 1 : n);",
        "int k = 0; loop (2) { n += beats(k) > 0.5 ? 1 : 0; k = die(); } return n;",
        "int k = 0; while (k < 3 && flip(0)) { k++; } return beats(k);",
    ],
)
def test_a_query_reads_nothing_uncertain_from_outside(body, backend):
    source = f"""function int die() {{ return draw(zeros(6)) + 1; }}
    function number beats(int k) {{ return chance(die() > k); }}
    function number main(int n) {{ {body} }}"""
    with pytest.raises(sutra.CompileError, match="which is uncertain outside it") as refusal:
        compiled(source, backend=backend).call("main", 2)
    assert refusal.value.location.line == 2


@pytest.mark.parametrize("backend", ["torch", "interpreter"])
def test_a_query_may_stand_in_an_uncertain_branch(backend):
    source = """function number beats(int k, int unused) { return chance(draw(zeros(6)) >= k); }
    function number main(int n) { return expected(flip(0) ? beats(n, draw([0, 0])) : 0); }"""
    assert compiled(source, backend=backend).call("main", 3) == pytest.approx(0.25)


@pytest.mark.parametrize("function", ["floor", "ceil", "round"])
def test_a_rounded_number_is_a_finite_state(function):
    source = f"""function number last(int n) {{
        number x = 0;
        loop (n) {{ x = {function}((x + draw([0, 0], [-1, 3])) / 4); }}
        return x;
    }}
    function number main(int n) {{ return expected(last(n)); }}"""
    worlds = [0.0]
    for _ in range(3):
        worlds = [getattr(math, function, round)((x + step) / 4) for x in worlds for step in (-1, 3)]
    assert compiled(source).call("main", 3) == pytest.approx(sum(worlds) / 8)


@pytest.mark.parametrize(
    ("body", "value"),
    [
        ("foreach (number t in ts) { if (flip(t)) { return 1; } } return 0;", 1 - 0.5 * 0.5 * 0.25),
        ("int d = 0; for (int i = 0; i < n; i++) { d = draw([0, 0, 0]); if (d > 1) { break; } } return d;", 14 / 9),
        ("int d = 0; int i = 0; while (i < n && d < 2) { d += draw([0, 0]); i++; } return d;", 11 / 8),
        ("int s = 0; foreach (number t in ts) { s += 1; if (s == 2 || flip(t)) { break; } } return s;", 1.5),
        ("number s = 0; int k = 0; while (k < n && k < 2 && flip(0)) { s += ts[2]; k++; } return s;", 0.375),
    ],
)
def test_worlds_may_leave_a_loop_whose_count_is_not_known(body, value):
    source = f"""function number f(list<number> ts, int n) {{ {body} }}
    function number main(list<number> ts, int n) {{ return expected(f(ts, n)); }}"""
    assert compiled(source).map("main", [[0, 0, 0.5], []], [3, 0]) == pytest.approx([value, 0])


@pytest.mark.parametrize(
    ("body", "mean"),
    [
        ("int i = 0; while (i < 3 && die() < n) { i++; } return i;", 7 / 8),
        ("int i = 0; int d = 0; while (i < 3 && d < n) { d = die(); i++; } return i;", 7 / 4),
        ("int i = 0; for (; i < 3; i++) { if (die() >= n) { break; } } return i;", 7 / 8),
        ("int i = 0; number s = 0; while (i < 2 && s < 1) { s += die() / n; i++; } return i;", 3 / 2),
        ("int left = 2; int d = die(); while (d < n && left != 0) { d = die(); left--; } return d;", 37 / 8),
    ],
)
def test_a_bounded_loop_may_compare_a_draw_with_an_argument(body, mean):
    source = f"""function int die() {{ return draw(zeros(6)) + 1; }}
    function int f(int n) {{ {body} }}
    function number main(int n) {{ return expected(f(n)); }}"""
    assert compiled(source, max_steps=20).call("main", 4) == pytest.approx(mean)


def test_drawn_values_can_be_sorted():
    source = """function int best() { return sort(array_map((int i) => draw(zeros(4)), range(4)))[3]; }
    function number main() { return chance(best() == 3); }"""
    assert compiled(source).call("main") == pytest.approx(1 - 0.75**4)


def test_a_programs_own_names_hide_the_builtins():
    source = "function int draw(int n) { return n + 1; } function int chance(int n) { return draw(n); }"
    assert compiled(source + "function int main() { return chance(1); }").call("main") == 2


@pytest.mark.parametrize("seed", range(12))
def test_random_programs_agree_with_enumeration(seed):
    assert uncertain.check(seed)[0] == "programs agreed"


RULES = """
trainable matrix rule = random_tensor(12, 12, 12);
function int combine(list<number> left, list<number> right) {
    int a = draw(left, range(12));
    int both = draw(rule[a][draw(right, range(12))]);
    return a == 1 ? 0 : both;
}
function list<number> main(list<number> left, list<number> right) { return chances(combine(left, right), range(12)); }
"""


def test_a_table_of_rules_is_a_contraction_in_which_unused_rules_may_be_nan():
    module = compiled(RULES).module
    left, right = scores(2, 3, 12)
    left[:, 0] = -math.inf
    table = module.rule.softmax(-1).clone()
    table[1] = torch.eye(12)[0]
    expected = torch.einsum("na,nb,abc->nc", left.softmax(-1), right.softmax(-1), table)
    (gradient,) = torch.autograd.grad(expected[:, 2].sum(), module.rule)
    module.rule.data[0] = math.nan
    found = module(left, right).items
    assert torch.allclose(found.float(), expected)
    assert torch.allclose(torch.autograd.grad(found[:, 2].sum(), module.rule)[0], gradient, atol=1e-7)
    left[2, 0] = 0
    with pytest.raises(sutra.RunError, match="the scores of a draw must be numbers"):
        module(left, right)
