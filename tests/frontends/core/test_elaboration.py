"""The core's own features, through trees built by hand and run by the independent evaluator."""

import pytest

from sutra.backends.interpreter import interpret
from sutra.base.diagnostics import CompileError, Diagnostics, RunError
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.dialects import vsa
from sutra.frontends.core.elaborate import aggregates, lists
from sutra.frontends.core.elaborate.language import Language
from sutra.frontends.core.elaborate.module import elaborate
from sutra.frontends.core.elaborate.program import Program
from sutra.frontends.core.library import comparison
from sutra.frontends.core.model import tree as t
from sutra.frontends.core.model import types
from sutra.frontends.core.translate import patterns as p

NONE, SOME = types.Case("None", 0), types.Case("Some", 1)
INTS = types.List(types.INT)


def node(x):
    return x if isinstance(x, t.Node) else t.Name(x) if isinstance(x, str) else t.Literal(x)


def prim(function):
    return lambda *arguments: t.Prim(function, [node(a) for a in arguments])


def binary(kind):
    return prim(lambda context, a, b: context.apply(kind, a, b))


def compare(predicate):
    return prim(lambda context, a, b: comparison.compare(context, predicate, a, b))


def block(*statements):
    return t.Block([node(s) for s in statements])


def call(callee, *arguments):
    return t.Call(node(callee), [node(a) for a in arguments])


def function(name, params, *body, **typed):
    return t.Function(name, [t.Param(n, typed.get(n)) for n in params.split()], block(*body))


def when(condition, then, otherwise=None):
    return t.If(node(condition), node(then), node(otherwise))


def let(name, value):
    return t.Let(name, node(value))


add, sub, mul = binary(vsa.AddOp), binary(vsa.SubOp), binary(vsa.MulOp)
lt, le, eq = compare("lt"), compare("le"), compare("eq")
load, store, new, pair = (
    prim(aggregates.load),
    prim(aggregates.store),
    prim(aggregates.new),
    prim(aggregates.make_tuple),
)
index, make_list, cons = prim(aggregates.index), prim(lists.make), prim(lists.prepend)
none = prim(lambda context: aggregates.construct(context, NONE))
some = prim(lambda context, x: aggregates.construct(context, SOME, x))


class Curried(Language):
    curried = True


def compiled(*functions, **program):
    program = Program({f.name: f for f in functions}, **program)
    module = elaborate(program, SourceFile("test", ""), Options(), Diagnostics())
    module.verify()
    return lambda *arguments: interpret(module, "main", *arguments)


def test_two_references_to_one_cell_alias_inside_a_callee():
    bump = function("bump", "a b", store("a", add(load("a"), 1)), store("b", mul(load("b"), 10)))
    main = function(
        "main",
        "n",
        let("x", new("n")),
        let("y", new("n")),
        call("bump", "x", "x"),
        call("bump", "x", "y"),
        pair("x", "y"),
        n=types.INT,
    )
    assert tuple(compiled(bump, main)(4)) == (51, 40)


def test_a_returned_closure_keeps_its_own_counter():
    tick = function("", "", t.Assign("count", add("count", 1)), "count")
    counter = function("counter", "", let("count", 0), tick)
    main = function(
        "main",
        "",
        let("a", call("counter")),
        let("b", call("counter")),
        call("a"),
        call("a"),
        pair(call("a"), call("b")),
    )
    assert tuple(compiled(counter, main)()) == (3, 1)


def test_a_top_level_reference_starts_afresh_in_each_call():
    step = function("step", "", store("total", add(load("total"), 5)))
    run = compiled(step, function("main", "", call("step"), call("step"), load("total")), constants={"total": new(1)})
    assert [run(), run()] == [11, 11]


def test_merge_sort_over_list_patterns():
    head, other = p.ListOf([p.Bind("x")], p.Bind("xs")), p.ListOf([p.Bind("y")], p.Bind("ys"))
    merge = function(
        "merge",
        "a b",
        p.match(
            pair("a", "b"),
            [
                p.Clause(
                    p.Either(p.TupleOf([p.ListOf([]), p.Bind("r")]), p.TupleOf([p.Bind("r"), p.ListOf([])])), node("r")
                ),
                p.Clause(p.TupleOf([head, other]), cons("x", call("merge", "xs", "b")), guard=le("x", "y")),
                p.Clause(p.TupleOf([head, other]), cons("y", call("merge", "a", "ys"))),
            ],
        ),
    )
    halves = p.TupleOf([p.Bind("l"), p.Bind("r")])
    split = function(
        "split",
        "a",
        p.match(
            node("a"),
            [
                p.Clause(p.ListOf([]), pair(make_list(), make_list())),
                p.Clause(head, block(*p.destructure(halves, call("split", "xs")), pair(cons("x", "r"), "l"))),
            ],
        ),
    )
    main = function(
        "main",
        "a",
        when(lt(prim(lists.length)("a"), 2), t.Return(node("a"))),
        *p.destructure(halves, call("split", "a")),
        call("merge", call("main", "l"), call("main", "r")),
        a=INTS,
    )
    data = [5, -1, 9, 5, 0, 3, 7]
    assert compiled(merge, split, main)(data) == sorted(data)


def test_a_variant_widens_over_a_loop():
    larger = p.match(
        node("best"),
        [p.Clause(p.CaseOf("Some", [p.Bind("b")]), node("best"), guard=le("x", "b")), p.Clause(p.ANYTHING, some("x"))],
    )
    run = compiled(
        function("main", "a", let("best", none()), t.ForEach("x", node("a"), t.Assign("best", larger)), "best", a=INTS)
    )
    assert [run([]), run([2, 8, 3])] == ["None", {"Some": 8}]


def test_a_labelled_break_carries_a_value_out_of_two_loops():
    inner = t.ForEach("y", node("a"), when(eq(add("x", "y"), 10), t.Break("found", pair("x", "y"))))
    search = t.Labelled("found", block(t.ForEach("x", node("a"), inner), pair(-1, -1)))
    run = compiled(function("main", "a", search, a=INTS))
    assert [tuple(run([1, 3, 4, 7])), tuple(run([1, 2]))] == [(3, 7), (-1, -1)]


def test_recursion_on_a_window_writes_through_to_the_whole_list():
    first = p.ListOf([p.Bind("x")], p.Bind("rest"))
    body = block(store("x", mul(load("x"), "k")), call("scale", "rest", add("k", 1)))
    scale = function("scale", "w k", p.match(node("w"), [p.Clause(first, body)], node(None)))
    main = function("main", "a", call("scale", t.Borrow("a"), 1), "a", a=INTS)
    assert compiled(scale, main)([5, 5, 5]) == [5, 10, 15]


def test_local_functions_recurse_together_over_a_captured_variable():
    even = function("even", "k", when(eq("k", "floor"), True, call("odd", sub("k", 1))))
    odd = function("odd", "k", when(eq("k", "floor"), False, call("even", sub("k", 1))))
    run = compiled(function("main", "floor", t.LetFunctions([even, odd]), call("even", 10), floor=types.INT))
    assert [run(2), run(3)] == [True, False]


def test_partial_application():
    main = function("main", "", let("f", call("minus", 10)), pair(call("f", 1), call("f", 2)))
    assert tuple(compiled(function("minus", "a b", sub("a", "b")), main, language=Curried())()) == (9, 8)


@pytest.mark.parametrize("a", [[], [1], [1, 2], [1, 3], [2]])
@pytest.mark.parametrize("b", [[], [1, 2], [0, 9, 9]])
def test_lists_compare_as_python_compares_them(a, b):
    outcomes = pair(*(compare(predicate)(pair(some("a"), 1), pair(some("b"), 1)) for predicate in ("lt", "eq", "ge")))
    assert tuple(compiled(function("main", "a b", outcomes, a=INTS, b=INTS))(a, b)) == (a < b, a == b, a >= b)


def test_a_list_of_a_length_known_at_run_time():
    run = compiled(function("main", "n", prim(lists.repeat)(pair(7, True), "n"), n=types.INT))
    assert [len(run(n)) for n in (-1, 0, 1, 5, 64)] == [0, 0, 1, 5, 64]


def test_a_failed_match_is_a_run_time_error():
    run = compiled(function("main", "n", p.match(node("n"), [p.Clause(p.equal_to(node(1)), node(5))]), n=types.INT))
    assert run(1) == 5
    with pytest.raises(RunError, match="no pattern matches"):
        run(2)


def test_invalid_code_is_an_error_only_where_it_is_reached():
    broken = function("broken", "", t.Invalid(CompileError("no good")))
    assert compiled(broken, function("main", "", 3))() == 3
    with pytest.raises(CompileError, match="no good"):
        compiled(broken, function("main", "", call("broken")))


def test_a_type_that_grows_for_ever_is_refused():
    nest = function("main", "n", when(eq("n", 0), none(), some(call("main", sub("n", 1)))), n=types.INT)
    with pytest.raises(CompileError, match="recursive data type is not supported"):
        compiled(nest)
