"""What the TypeScript fixtures cannot show: entries, host values, batches, gradients and refusals."""

import random
from pathlib import Path

import pytest
import torch

import sutra
from sutra import cli

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


def compiled(source):
    return sutra.compile_source(source, language="ts")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        import { readFileSync } from "fs";
        interface Point { x: number; y: number }
        namespace Geometry { export const norm = (p: Point): number => Math.sqrt(p.x ** 2 + p.y ** 2); }
        class Maths { static cube(x: number) { return x * x * x; } }
        export function lift(points: Point[]) { for (const p of points) p.y++; return points; }
        export function firstAbove(xs: number[], limit: number) { return xs.find((x) => x > limit); }
        export function twice<T>(x: T) { return [x, x]; }
        export function size(s: string) { return s.length; }
        export function show(x: number) { return `${x}`; }
        export function load() { return readFileSync("data"); }
    """)


def test_entries_take_and_give_host_values(library):
    assert library.call("norm", {"x": 3, "y": 4}) == library.call("Geometry.norm", {"x": 3, "y": 4}) == 5
    assert library.call("lift", [{"x": 1, "y": 2}, {"x": 0, "y": 0}]) == [{"x": 1, "y": 3}, {"x": 0, "y": 1}]
    assert library.call("twice", "a") == ["a", "a"]


def test_batches_keep_undefined_apart(library):
    assert library.map("firstAbove", [[1, 5], [], [9]], [2, 0, 9]) == [5, None, None]


def test_gradients(library):
    x = torch.tensor([1.0, 2.0], dtype=torch.float64, requires_grad=True)
    library.module.Maths_cube(x).sum().backward()
    assert x.grad.tolist() == [3, 12]


def test_numbers_are_written_with_the_fewest_digits_that_read_back(library):
    draw = random.Random(0)
    numbers = [draw.uniform(1, 10) * 10 ** draw.randint(-4, 14) for _ in range(2000)]
    numbers += [round(x, draw.randint(4, 9)) for x in numbers] + [2.0**k for k in range(-13, 53)]
    numbers += [10.0**k * (1 + sign * 2.0**-52) for k in range(-3, 15) for sign in (-1, 0, 1)]
    assert library.map("show", numbers) == [repr(x).removesuffix(".0") for x in numbers]


def test_text_that_utf16_would_split_is_refused(library):
    assert library.call("size", "héllo") == 5
    with pytest.raises(sutra.RunError, match="UTF-16"):
        library.call("size", "a😀")


def test_whole_numbers_print_with_no_fraction(tmp_path, capsys):
    (path := tmp_path / "mixed.ts").write_text("const main = () => [6 / 2, 2.5, null, 'a'];")
    assert cli.main(["run", str(path)]) == 0
    assert capsys.readouterr().out == '[3, 2.5, null, "a"]\n'


def test_arrays_nest_to_any_depth():
    source = """
        type Nested = number | Nested[];
        const total = (x: Nested): number => (Array.isArray(x) ? x.map(total).reduce((a, b) => a + b) : x);
        const main = () => total([1, [2, [3, 4]], 5]);
    """
    assert compiled(source).call("main") == 15


def test_vector_builtins():
    assert sutra.compile(EXAMPLES / "typescript/role_filler_record.ts").call("main") == "a doctor in Japan"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("function main() { console.log(1); }", "no I/O"),
        ("import { f } from './other';\nconst main = () => f(1);", "imported from another file"),
        ("async function main() { return 1; }", "an async function"),
        ("function* count() { yield 1; }\nconst main = () => [...count()];", "a generator"),
        ("const main = () => 1n;", "a bigint"),
        ("const main = () => Math.random();", "'Math.random'"),
        ("const main = () => '😀'.length;", "UTF-16"),
        ("const main = () => ('1' as any) == 1;", "'==' between a string and a number"),
        ("const main = () => new Map();", "returning a Map"),
        ("function main() { return 1 +; }", "syntax error"),
        (
            "function main() { let xs: any[] = [{ n: 0 }];"
            " for (let i = 0; i < 99; i++) xs = xs.map((t) => (t.n ? { t, n: 1 } : t)); return xs.length; }",
            "nest deeper than the limit",
        ),
        ("const [a] = [b]; const [b] = [a]; function main() { return a; }", "this value is used before"),
        ("class A { constructor(private this: A) {} } function main() { new A(); return 1; }", "a plain name"),
        ("class A { constructor(private {}: A) {} } function main() { new A({}); return 1; }", "a plain name"),
    ],
)
def test_refused(source, message):
    with pytest.raises(sutra.CompileError, match=message) as refusal:
        compiled(source).call("main")
    assert refusal.value.location.line


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("const xs = [1, 2]; return xs[2] + 1;", "index out of range"),
        ("const xs = [1]; xs[5] = 2; return xs;", "writing outside an array"),
        ("return new Array(2).map(() => 1);", "holes"),
        ("return `${2 ** 70}`;", "writing out a float"),
    ],
)
def test_what_cannot_be_exact_fails_at_run_time(body, message):
    with pytest.raises(sutra.RunError, match=message):
        compiled(f"function main() {{ {body} }}").call("main")


def test_an_annotation_that_names_no_type_leaves_it_to_the_argument():
    assert compiled("function main(x: const) { return x + 1; }").call("main", 2) == 3
