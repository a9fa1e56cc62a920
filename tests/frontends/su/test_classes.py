"""Classes, methods and operators."""

import pytest

TANK = """class Tank extends vector {
    field number litres;
    method void fill(number more) { this.litres = this.litres + more; }
    method number half() { return this.litres / 2; }
    static method number gallons(number l) { return l / 4; }
}
"""
BIG = TANK + "class Big extends Tank { field int valves; method number half() { return 0; } }"
MONEY = """class Money extends vector {
    field int cents;
    method operator +(Money other) { return new Money(this.cents + other.cents); }
    static method operator *(int k, Money m) { return new Money(k * m.cents); }
    method operator ==(Money other) { return this.cents == other.cents; }
    method operator <(Money other) { return this.cents < other.cents; }
    method operator -() { return new Money(-this.cents); }
    method operator !() { return this.cents == 0; }
}
"""


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (TANK + " @@ Tank t = new Tank(5); t.fill(3); return Tank.gallons(t.litres);", 2.0),
        (TANK + " @@ var t = new Tank(5); Tank.fill(t, 1); return Tank.half(t);", 3.0),
        (TANK + " @@ Tank t = new Tank(5); Tank u = t; u.fill(1); return [t.litres, u.litres];", [5.0, 6.0]),
        (TANK + " @@ Tank t; t.litres = 2; t.litres = 3; t.litres++; return t.litres;", 4.0),
        (TANK + ' @@ Tank t = embed("tank"); return [t.litres, similarity(t, embed("tank"))];', [0.0, 1.0]),
        (TANK + ' @@ Tank t = new Tank(5); return real(axon_item(t, "litres"));', 5.0),
        (TANK + " @@ vector v = new Tank(5); Tank t = v; t.fill(1); return [t.litres, Norm(t)];", [6.0, 6.0]),
        (TANK + " @@ var ts = [new Tank(1), new Tank(2)]; ts[1].fill(5); return ts[1].litres;", 7.0),
        (TANK + " @@ Tank t = new Tank(0); loop (3) { if (iterator > 1) { t.fill(iterator); } } return t.litres;", 5.0),
        (BIG + " @@ Big b = new Big(2); b.fill(8); Tank t = b; return [b.valves, b.half(), t.half()];", [2, 0.0, 4.0]),
        (BIG + " @@ Tank t = new Big(2); Big b = t; return b.valves;", 2),
        (BIG + " @@ Tank t = new Tank(1); if (true) { t = new Big(2); } return ((Big) t).valves;", 2),
        (MONEY + " @@ Money m = new Money(1); m += 3 * new Money(2); return (-m).cents;", -7),
        (
            MONEY + " @@ var a = new Money(1); var b = a + a; return [a == b, a != b, a < b < b + a, !a];",
            [False, True, True, False],
        ),
        (
            "class Age extends int { method int next() { return this + 1; } } @@ Age a = 4; return [a.next(), a * 2];",
            [5, 8],
        ),
        ("class N extends number { method void grow() { return this * 2; } } @@ N n = 4; n.grow(); return n;", 8.0),
        (
            "class N extends int { method void f() { if (this > 0) { return; } this = 7; } } @@ N n; n.f(); "
            "n.f(); return n;",
            7,
        ),
        (
            "class Name extends string { method int size() { return this.string_length(); } } "
            '@@ Name n = "abc"; return n.size();',
            3,
        ),
        (
            "class Math extends vector { static method int two() { return 2; } } "
            "@@ Math.two() + Math.sqrt(9) + Math.E * 0",
            5.0,
        ),
        (
            'class String extends vector { method string twice() { return this + this; } } @@ String s = "ab"; '
            "return s.twice();",
            "abab",
        ),
        ("class M extends vector { static intrinsic method number sqrt(number x); } @@ M.sqrt(4)", 2.0),
        (
            "class A extends vector { field int n; field A next; } @@ A a; a.next.n = 2; "
            "return a.next.n + a.next.next.n;",
            2,
        ),
        ("class G extends vector { static method T id<T>(T x) { return x; } } @@ G.id<int>(3)", 3),
        (
            'class P extends vector { field string name; field vector kind; } @@ P p = new P("Ann", "cat"); '
            "return p.name + nearest_string(p.kind);",
            "Anncat",
        ),
        (
            TANK + "class Car extends vector { field Tank tank; } @@ Car c; c.tank.fill(2); c.tank.litres += 1; "
            "return c.tank.half();",
            1.5,
        ),
        ("class C extends vector { static iterative_loop f(3, int s) { pass s + iterator; } } @@ loop C.f(3, 0)", 6),
        (
            "class C extends vector { field int n; while_loop up(this.n < 4, int ticks) { this.n += 2; "
            "pass ticks + 1; } }"
            " @@ C c = new C(0); slot int k = 0; loop C.up(c, k); return [c.n, k];",
            [4, 2],
        ),
    ],
    ids=lambda value: str(value)[-60:],
)
def test_values(su, case, expected):
    su.gives(case, expected)
    assert su.warnings(case) == []


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("class A { } @@ 1", "extends"),
        ("class A extends B { } class B extends vector { } @@ 1", "'B'"),
        ("class A extends vector { } class A extends vector { } @@ 1", "already"),
        ("class A extends vector { field int x; field int x; } @@ 1", "already"),
        ("class A extends vector { function int f() { return 1; } }", "method"),
        (TANK + " @@ new Tank()", "1 argument"),
        (TANK + " @@ new Tnak(1)", "did you mean 'Tank'"),
        (TANK + " @@ new Tank(1).liters", "did you mean 'litres'"),
        (TANK + " @@ new Tank(1).fil(2)", "did you mean 'fill'"),
        (TANK + " @@ new Tank(1).half(2)", "0 arguments"),
        (BIG + " @@ Tank t = new Big(1); return t.valves;", "valves"),
        (TANK + " @@ Tank t; return 1; t.nope();", "nope"),
        ("int k = 1; class A extends vector { method int f() { return k; } } @@ 1", "method.*top-level"),
        (
            "function int g() { return 1; } class A extends vector { method int f() { return g(); } }",
            "method.*top-level",
        ),
        ("class A extends vector { static method int f() { return this; } } @@ 1", "this"),
        (
            "class C extends vector { while_loop f(n < 1, int n) { pass 1; } } @@ C c; return loop C.f(c, 0);",
            "by-reference",
        ),
    ],
    ids=lambda value: value[-60:],
)
def test_errors(su, case, words):
    su.refuses(case, words)


PETS = TANK + 'Tank a = "cat"; a.litres = 1; Tank b = "dog"; b.litres = 3;'


def test_the_nearest_candidate_keeps_its_fields(su):
    su.gives(PETS + "function number main(vector v) { return argmax_cosine(v, [a, b]).litres; }", 3.0, "dog")


def test_select_mixes_instances_field_by_field(su):
    su.gives(PETS + "function number main(number x) { return select([x, 2], [a, b]).litres; }", 2.0, 2.0)


def test_fields_left_behind_in_a_plain_vector_draw_a_warning(su):
    su.warns(PETS + ' @@ Tank t = bind("r", a); return t.litres;', "'litres' is zero here")
    su.gives(PETS + ' @@ return real(bind("r", a).item("litres"));', 1.0)
    assert not su.warnings(PETS + ' @@ Tank t = bind("r", embed("a")); return t.litres;')
