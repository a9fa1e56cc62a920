"""What the Rust fixtures cannot show: entries, host values, batches, gradients and refusals."""

import itertools
import math
from fractions import Fraction
from pathlib import Path

import pytest
import torch

import sutra
from sutra.base.diagnostics import SutraError
from sutra.cli import main
from tests import oracles
from tests.oracles import generated

ROOT = Path(__file__).parent.parent.parent


def compiled(source):
    return sutra.compile_source(source, language="rs")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        use rand::Rng;
        const BIAS: i64 = 1;
        #[derive(Clone, Copy)]
        pub enum Colour { Red, Mix(u8, u8) }
        pub struct Point { x: f64, y: f64 }
        impl Point {
            pub fn norm(&self) -> f64 { (self.x.powi(2) + self.y * self.y).sqrt() }
            pub fn lift(&mut self, by: f64) { self.y += by; }
            pub fn size(&self) -> usize { 2 }
        }
        mod text { pub fn size(s: &str) -> usize { s.len() } }
        pub fn level(c: Colour) -> u8 { match c { Colour::Red => 0, Colour::Mix(a, b) => a + b } }
        pub fn halve(n: u64) -> (u64, bool) { (n / 2, n > 5) }
        pub fn shout(words: &[&str], mark: char) -> String { format!("{}{mark}", words.join(" ")) }
        pub fn corner(grid: [[i8; 2]; 2]) -> Option<i8> { grid[1][1].checked_neg() }
        pub fn single(x: f32) -> f64 { x as f64 }
        pub fn largest<T: PartialOrd + Copy>(xs: &[T]) -> (T, i64) {
            (xs.iter().fold(xs[0], |a, &b| if b > a { b } else { a }), BIAS)
        }
        pub fn flip<T>(xs: &mut [T]) { xs.reverse() }
        pub fn horner(x: f64, terms: &[f64]) -> f64 { terms.iter().fold(0.0, |sum, term| sum * x + term) }
        pub fn safe_root(x: f32) -> f32 { if x > 0.0 { x.sqrt() } else { -x } }
        pub fn roll() -> u8 { rand::thread_rng().gen() }
    """)


@pytest.mark.parametrize(
    ("entry", "arguments", "expected"),
    [
        ("Point::norm", [{"x": 3.0, "y": 4.0}], 5.0),
        ("norm", [{"x": 0.0, "y": 2.0}], 2.0),
        ("lift", [{"x": 1.0, "y": 1.0}, 0.5], {"x": 1.0, "y": 1.5}),
        ("text::size", ["né"], 3),
        ("level", [{"Mix": [2, 3]}], 5),
        ("halve", [2**64 - 1], (2**63 - 1, True)),
        ("shout", [["olá", "mundo"], "€"], "olá mundo€"),
        ("corner", [[[1, 2], [3, -128]]], "None"),
        ("single", [0.1], 0.10000000149011612),
        ("largest", [[1, 2**40, 3]], (2**40, 1)),
        ("largest", [["b", "é", "a"]], ("é", 1)),
        ("flip", [[1.5, 2.5]], [2.5, 1.5]),
    ],
)
def test_entries(library, entry, arguments, expected):
    assert oracles.same(library.call(entry, *arguments), expected)


@pytest.mark.parametrize(
    ("entry", "arguments", "message"),
    [
        ("size", ["a"], "could be any of"),
        ("halve", [-1], "u64"),
        ("corner", [[[1, 2]]], "2"),
        ("roll", [], "'rand::thread_rng' is not supported"),
    ],
)
def test_bad_calls(library, entry, arguments, message):
    with pytest.raises(SutraError, match=message):
        library.call(entry, *arguments)


def test_the_command_line_takes_a_generic_entry(capsys):
    path = ROOT / "tests/fixtures/rust/bubble_sort.rs"
    assert main(["run", str(path), "--entry", "bubble_sort", "[3, 1, 2]", "--json"]) == 0
    assert capsys.readouterr().out == "[1, 2, 3]\n"


def test_a_batch_fails_where_one_row_overflows(library):
    assert library.map("level", ["Red", {"Mix": [200, 55]}]) == [0, 255]
    with pytest.raises(sutra.RunError, match="attempt to add with overflow") as failure:
        library.map("level", ["Red", {"Mix": [200, 56]}])
    assert failure.value.location.line == 13


def test_rows_of_different_lengths(library):
    assert library.map("shout", [["a"], [], ["é", "b", "c"]], list("!?.")) == ["a!", "?", "é b c."]


@pytest.mark.parametrize("name", ["i8", "u32", "i64", "u64"])
def test_arithmetic_at_the_edges_of_a_width(name):
    bits, signed = int(name[1:]), name[0] == "i"
    low, high = -(2 ** (bits - 1)) * signed, 2 ** (bits - signed) - 1
    near = (low, 0, 2 ** (bits // 2), math.isqrt(high), high // 3, high // 2, high)
    edges = sorted({x for edge in near for d in (-1, 0, 1) for x in (edge + d, -edge + d) if low <= x <= high})
    pairs = list(itertools.product(edges, repeat=2))

    def expected(a, b):
        quotient = int(Fraction(a, b)) if b else high + 1
        results = [a + b, a - b, a * b, quotient]
        return [{"Some": x} if low <= x <= high else "None" for x in results], a < b, float(a)

    program = compiled(f"""fn f(a: {name}, b: {name}) -> ([Option<{name}>; 4], bool, f64) {{
        ([a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_div(b)], a < b, a as f64)
    }}""")
    assert [tuple(row) for row in program.map("f", *zip(*pairs, strict=True))] == [expected(*pair) for pair in pairs]


def test_gradients(library):
    x = torch.tensor([2.0, -1.0], dtype=torch.float64, requires_grad=True)
    library.module.horner(x, torch.tensor([1.0, 0.0, -3.0, 5.0], dtype=torch.float64)).sum().backward()
    assert x.grad.tolist() == [9.0, 0.0]  # 3x² - 3
    y = torch.tensor([4.0, -9.0], dtype=torch.float64, requires_grad=True)
    library.module.safe_root(y).sum().backward()
    assert y.grad.tolist() == [0.25, -1.0]


def test_the_record_example_gives_the_answer_of_the_su_one():
    rust = sutra.compile(ROOT / "examples/rust/role_filler_record.rs")
    su = sutra.compile(ROOT / "examples/role_filler_record.su")
    assert rust.call("main") == su.call("main") == "a doctor in Japan"
    row = "Bruno", "attorney", "Paris"
    assert rust.call("describe", *row) == "a lawyer in France"
    torch.testing.assert_close(rust.call("person", *row), su.call("person", *row))


def test_many_edits_in_a_row_do_not_widen_a_list():
    edits = "v.insert(at, 0); v[at..].reverse();" * 30
    assert compiled(f"fn f(mut v: Vec<i32>, at: usize) -> usize {{ {edits} v.len() }}").call("f", [1, 2], 1) == 32


@pytest.mark.parametrize(
    ("items", "body", "message"),
    [
        ("", 'println!("hi");', "'println!' is not supported: a compiled program has no I/O"),
        ("", "let x = 1 as u128;", "the type 'u128' is not supported"),
        ("", "let x: u8 = 256;", "the literal 256 is out of range for u8"),
        ("", "let x: u8 = 1i32;", "mismatched types: expected u8, found i32"),
        ("", "let x = 1 +;", "syntax error"),
        ("use std::collections::HashMap::HashMap;", "let x: HashMap<u8, u8>;", "the type 'HashMap' is not supported"),
        ("", "let x = vec![1, +];", "syntax error"),
        ("", "let x = std::cell::RefCell::new(1);", "'std::cell::RefCell::new' is not supported"),
        ("", "let x = [1].select_nth_unstable(0);", "'select_nth_unstable' of .* is not supported"),
        ("", "let x = (1..9).by_ref().zip(0..2).count();", "'zip' of &mut"),
        ("", "let mut n = 0; let mut a = move || { n += 1; n }; let mut b = a; a(); b();", "copying a 'move' closure"),
        ("", "let mut n = 0; (0..3).map(move |x| { n += x; n }).clone().count();", "copying a 'move' closure"),
        ("", "fn f<T>(x: T, n: u8) { if n > 0 { f((x,), n - 1) } } f(1, 99);", "not supported"),
        ("macro_rules! two { () => { 2 } }", "two!();", "the macro 'two!' is not supported"),
        ("struct D; impl Drop for D { fn drop(&mut self) { panic!() } }", "let d = D;", "the impl of 'Drop'"),
        ("struct C; impl Clone for C { fn clone(&self) -> C { panic!() } }", "(C, 1).clone();", "impl of 'Clone'"),
        ('extern "C" { fn abs(x: i32) -> i32; }', "unsafe { abs(1) };", "calling 'abs', which has no body"),
        ('extern "sutra" { fn embedd(x: &str) -> Vector; }', 'embedd("a");', "did you mean 'embed'"),
        (
            "trait T { fn f(&self) {} } impl T for String {} impl T for &str { fn f(&self) { panic!() } }",
            '"a".f();',
            "differ only in borrowing",
        ),
    ],
)
def test_refusals(items, body, message):
    with pytest.raises(sutra.CompileError, match=message) as refusal:
        compiled(f"{items}\nfn main() {{ {body} }}").call("main")
    assert refusal.value.location.line == 2


def test_what_needs_unicode_tables_fails_only_where_it_matters():
    program = compiled("fn upper(s: &str) -> String { s.to_uppercase() }")
    assert program.call("upper", "abc") == "ABC"
    with pytest.raises(sutra.RunError, match="non-ASCII char is not supported"):
        program.call("upper", "straße")


@pytest.mark.skipif(not oracles.is_installed("rust"), reason="needs rustc")
def test_generated_programs_agree_with_rustc():
    reports, values = generated.differences("rust", range(1000, 1004))
    assert not reports
    assert values.count(oracles.FAILS) < len(values)
