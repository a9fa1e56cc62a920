"""What the Elixir fixtures cannot show: entries, host values, batches and refusals."""

import pytest

import sutra


def compiled(source):
    return sutra.compile_source(source, language="ex")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        defmodule Shop.Prices do
          use GenServer
          def start(state), do: GenServer.start_link(__MODULE__, state)
          def share(total), do: share(total, 2)
          def share(_, 0), do: {:error, :nobody}
          def share(total, people) when rem(total, people) == 0, do: div(total, people)
          def share(total, people) when total > 0, do: total / people
          def share(_, _), do: nil
          def label(%{name: name} = item), do: Map.put(item, :name, name <> "!")
          def or_zero(x), do: x || 0
        end""")


def test_each_row_of_a_batch_keeps_its_own_kind(library):
    results = library.map("share/2", [6, 7, 1, -1], [3, 2, 0, 2])
    assert results == [2, 3.5, ("error", "nobody"), None]
    assert type(results[0]) is int


def test_a_bare_name_is_the_lowest_arity(library):
    assert library.call("share", 8) == library.call("Shop.Prices.share", 8) == 4


def test_a_dict_is_a_map_and_none_is_nil(library):
    assert library.call("label", {"name": "pen", "price": 2}) == {"name": "pen!", "price": 2}
    assert [library.call("or_zero", x) for x in (None, False, 5)] == [0, 0, 5]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('def main, do:\n IO.puts("a")', "IO.puts/1' is not supported: .* no I/O"),
        ("def main, do: spawn(fn -> 1 end)", "no processes"),
        ("def main, do: Stream.cycle([1])", "streams are lazy"),
        ("def main, do: Other.f(1)", "Other is not defined in this file"),
        ("def main, do: ~r/a/", "returning a regular expression to the host"),
        ("def main, do: [1 | 2]", "a list whose tail is not a list is not supported"),
        ("def main, do: Map.keys(Map.new(1..33, &{&1, 0}))", "more than 32 keys"),
        ('def main, do: String.length("e\\u0301")', "combining characters"),
        ('def main, do: "#{1.0e20}"', "writing out a float"),
        ("def main, do: Enum.sort([{1, :a}, {1, :b}], &(elem(&1, 0) < elem(&2, 0)))", "false of ties"),
        ("def main, do: (x = 1; if((x = 2) > 1, do: x))", "using 'x' after the expression"),
        ("def main do try do hd([]) rescue _ -> 1 end end", "catching this error is not supported"),
        ("for n <- 1..2 do def f(unquote(n)), do: 1 end; def f(_), do: 0; def main, do: f(1)", "body generates"),
        ("@a 1; if true do @a 2 end; def main, do: @a", "an attribute that code"),
        ("def main, do: 1 + * 2", "syntax error"),
    ],
)
def test_refusal(source, message):
    with pytest.raises((sutra.CompileError, sutra.RunError), match=message) as refusal:
        compiled(source).call("main")
    assert refusal.value.location.line == source.count("\n") + 1
