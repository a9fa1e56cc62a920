"""Regular expressions, against Python's `re`. `python -m tests.fuzz.regexes` tries more, in each language."""

import re

import pytest

import sutra
from sutra.plugin.testing import run, to_vsa
from tests.fuzz import regexes

TICKET = "Card 4242-4242 was charged twice; mail é.b@example.com or al@site.org. " * 5


@pytest.fixture
def compiled(tmp_path):
    def compile_(source, **options):
        (path := tmp_path / "rules.su").write_text(source, encoding="utf-8")
        return sutra.compile(path, embedding="random", **options)

    return compile_


def test_generated_patterns():
    assert list(regexes.disagreements("python", range(12), "auto")) == []


def test_every_back_end_agrees():
    source = r'function string main(string t) { return regex_replace(t, "(?i)(a+)|x*", "<\\1>"); }'
    assert run(source, "su", "bAaxc") == re.sub("(?i)(a+)|x*", r"<\1>", "bAaxc")


@pytest.mark.parametrize("backend", ["torch", "native"])
def test_rows_of_unlike_lengths(compiled, backend):
    program = compiled(r'function bool id(string t) { return regex_match(t, "[A-Z]{2}-\\d+"); }', backend=backend)
    assert program.map("id", ["AB-12", "", "AB-12x", "XY-1234567"]) == [True, False, False, True]


def test_the_builtins_on_a_text_longer_than_the_capacity(compiled):
    program = compiled(r"""
        const mail = "([\\w.]+)@(\\w+)\\.(com|org)\\b";
        function tuple main(string t) {
            return [regex_search(t, "twice|again"), regex_find(t, mail, 1), regex_find(t, "\\d{5}"),
                    regex_find_all(t, mail, 2), regex_split(t, "[;.] "), regex_replace(t, "\\d{4}-(\\d{4})", "*\\1")];
        }
    """)
    assert len(TICKET) > 256
    hosts, masked = ["example", "site"] * 5, re.sub(r"\d{4}-(\d{4})", r"*\1", TICKET)
    assert program.call("main", TICKET) == (True, "é.b", "", hosts, re.split("[;.] ", TICKET), masked)


def test_a_pattern_that_backtracking_would_never_finish(compiled):
    program = compiled('function bool main(string t) { return regex_search(t, "(a|aa)+(a+)+b"); }')
    assert program.call("main", "a" * 100_000) is False


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        (r"(a)\\1", "a back-reference is not supported"),
        ("a*+", "a possessive repetition is not supported"),
        ("(?>a)", "an atomic group is not supported"),
        ("(?=.*a)", "a look ahead of more than 100 repetitions is not supported"),
        ("(?=(a))", "a group that captures, or that has flags, in a look ahead or behind is not supported"),
        ("(a*)*", "repeating a part that may match nothing"),
        ("(a{1000}){1000}", "more than 20,000 states"),
        ("((?:){60000}){60000}", "more than 20,000 states"),
        ("(a)" * 101, "more than 100 groups"),
        ("(a", "this is not a regular expression: missing \\)"),
    ],
)
def test_refusals_name_the_construct(pattern, message):
    with pytest.raises(sutra.CompileError, match=message) as refusal:
        to_vsa(f'function bool main(string t) {{\n return regex_search(t, "{pattern}"); }}', "su")
    assert refusal.value.location.line == 2


def test_a_pattern_must_be_known():
    with pytest.raises(sutra.CompileError, match="the pattern must be known at compile time"):
        to_vsa('function bool main(string p) { return regex_search("a", p); }', "su")


def test_a_character_that_a_dialect_reads_in_its_own_way_is_refused():
    source = "defmodule Words do\n  def main(text), do: text =~ ~r/^.$/\nend\n"
    assert run(source, "ex", "e") is True
    with pytest.raises(sutra.RunError, match="a character that is not supported under this pattern"):
        run(source, "ex", "é")
