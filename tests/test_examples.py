"""The examples, on the real embedding model. Each expected value follows from what the words mean."""

import functools
import re
from pathlib import Path

import pytest

import sutra
from sutra.cli import main

EXAMPLES = Path(__file__).parent.parent / "examples"
PRINTS = dict(re.findall(r"^\| \[(\w+)\.su\].*\| `(.*)` \|$", (EXAMPLES / "README.md").read_text("utf-8"), re.M))


@functools.cache
def example(name):
    return sutra.compile(EXAMPLES / f"{name}.su")


def test_the_readme_lists_the_demonstrations():
    assert len(PRINTS) >= 11


@pytest.mark.parametrize("name", PRINTS)
def test_prints_what_the_readme_says(name, capsys):
    assert main(["run", str(EXAMPLES / f"{name}.su")]) == 0
    assert tuple(capsys.readouterr()) == (PRINTS[name] + "\n", "")


CALLS = [
    ("hello_world", "closest", ["bye for now"], "goodbye, see you later"),
    ("hello_world", "closest", ["do you have the hour?"], "what time is it?"),
    ("fuzzy_branching", "wear", ["a scorching heat wave"], "shorts"),
    ("role_filler_record", "describe", ["Bruno", "attorney", "Paris"], "a lawyer in France"),
    ("role_filler_record", "describe", ["Carla", "cook", "Rio de Janeiro"], "a chef in Brazil"),
    ("classifier", "classify", ["tractor"], "vehicle"),
    ("classifier", "classify", ["goat"], "animal"),
    ("analogy", "country_of", ["the Eiffel Tower"], "France"),
    ("analogy", "country_of", ["Cairo"], "Egypt"),
    ("analogy", "country_of", ["Lima"], "Peru"),
    ("knowledge_graph", "ask", ["cattle", "feeds on"], "grass"),
    ("knowledge_graph", "ask", ["dog", "eats"], "meat"),
    ("knowledge_graph", "ask", ["wasp", "lives in"], "hive"),
    ("predicate_lookup", "has", ["Bob", "horse"], True),
    ("predicate_lookup", "has", ["Alice", "goldfish"], True),
    ("predicate_lookup", "has", ["Bob", "goldfish"], False),
    ("fuzzy_dispatch", "dispatch", ["start some jazz"], "play"),
    ("fuzzy_dispatch", "dispatch", ["turn on the lamp"], "lamp on"),
    ("fuzzy_dispatch", "dispatch", ["turn off the lights"], "lamp off"),
    ("nearest_phrase", "find", ["I can't log in"], "reset my password"),
    ("nearest_phrase", "find", ["I want a refund"], "get my money back"),
    ("sequence", "word_at", [2], "wolves"),
    ("do_while_adder", "add_from", [20], 21),
]


@pytest.mark.parametrize(("name", "function", "arguments", "expected"), CALLS)
def test_other_inputs(name, function, arguments, expected):
    assert example(name).call(function, *arguments) == expected


def test_a_mild_forecast_blends_the_branches():
    cold, mild, hot = example("fuzzy_branching").map("setting", ["cold weather", "cloudy", "hot weather"])
    assert (cold, hot) == (24, 16)
    assert hot < mild < cold
