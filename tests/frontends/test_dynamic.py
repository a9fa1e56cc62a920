"""What the layer under Elixir, Erlang and Clojure promises for each of them."""

from pathlib import Path

import pytest

import sutra
from sutra.cli import main
from sutra.frontends import clojure, elixir, erlang
from sutra.frontends.core.elaborate.call_graph import CallGraph
from sutra.frontends.core.elaborate.program import Program
from sutra.frontends.core.model.scopes import uses

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


@pytest.mark.parametrize("frontend", [elixir, erlang, clojure])
def test_a_prelude_translates_and_only_flattening_recurses(frontend):
    """A recursive library function is not inlined, and so forgets the lengths and constants of its arguments."""
    library = frontend._prelude().definitions.functions
    mentions = CallGraph(Program({}, library=library), [])
    assert [
        (name, uses(f).invalid, uses(f).free) for name, f in library.items() if uses(f).invalid or uses(f).free
    ] == []
    recursive = {name.rpartition(".")[2] for name in library if mentions.of_name(name, in_library=True).recursive}
    assert recursive <= {"flatten", "leaves"}


@pytest.mark.parametrize("file", ["elixir/{}.ex", "erlang/{}.erl", "clojure/{}.clj"])
def test_the_record_example_gives_the_su_answer(file):
    assert sutra.compile(EXAMPLES / file.format("role_filler_record")).call("main") == "a doctor in Japan"


def test_a_union_prints_as_the_kind_that_it_is(tmp_path, capsys):
    path = tmp_path / "kinds.ex"
    path.write_text('def main, do: for(n <- 0..3, do: Enum.at([:none, "text", 2], n))')
    assert main(["run", str(path)]) == 0
    assert capsys.readouterr().out == '[none, "text", 2, null]\n'
