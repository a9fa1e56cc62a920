"""What the Erlang fixtures cannot show: entries, host values, batches and refusals."""

import pytest

import sutra


def compiled(source):
    return sutra.compile_source(source, language="erl")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        -module(names).
        -export([initial/1, find/2]).
        -include_lib("eunit/include/eunit.hrl").
        initial([C | _]) -> {ok, [C]};
        initial([]) -> nil.
        find(X, Xs) -> find(X, Xs, 1).
        find(_, [], _) -> undefined;
        find(X, [X | _], N) -> N;
        find(X, [_ | Xs], N) -> find(X, Xs, N + 1).
        sorted(Xs) -> lists:sort(Xs).
        find_test() -> ?assertEqual(1, find(a, [a])).
    """)


def test_text_is_a_string_and_nil_is_an_ordinary_atom(library):
    assert library.map("initial", ["Ada", "", "é"]) == [("ok", "A"), "nil", ("ok", "é")]


def test_each_row_of_a_batch_keeps_its_own_kind(library):
    assert library.map("names.find", [5, 9], [[4, 5], [4]]) == [2, "undefined"]


def test_ints_are_never_taken_for_text(library):
    assert library.call("sorted", [66, 65]) == [65, 66]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('main() ->\n io:format("a").', "io:format/1' is not supported: .* no I/O"),
        ("main() -> receive X -> X end.", "no processes"),
        ("main() -> other:f(1).", "'other:f/1' is not supported"),
        ("main() -> #elsewhere{}.", "not defined in this file"),
        ("main() -> <<1:4>>.", "a segment other than"),
        ("main() -> 1 bsl 63.", "larger integers are not supported"),
        ("main() -> {X = 1, X = 2}.", "using 'X' outside"),
        ("-define(TWO, 1 + 1).\nmain() -> ?TWO * 3.", "pasting a bare operation"),
        ('main() -> io_lib:format("a", []) =:= "a".', "io_lib:format before lists:flatten"),
        ("main() -> catch 1 div 0.", "stack trace"),
        ("main() -> 1 + .", "syntax error"),
        ("main() -> 0#person.age.", "syntax error"),
        ("main() -> 16#a.b.", "syntax error"),
    ],
)
def test_refusal(source, message):
    with pytest.raises((sutra.CompileError, sutra.RunError), match=message) as refusal:
        compiled(source).call("main")
    assert refusal.value.location.line == source.count("\n") + 1
