"""Random regular expressions, in each language that has them, against its real toolchain.

python -m tests.fuzz.regexes python --count 2000
"""

import argparse
import json
import random
import re
import sys
import tempfile
from pathlib import Path

import sutra
from sutra.frontends.core.library import regex_automaton, regex_dialects
from tests import oracles

TEXTS = ["", "a", "ab", "aab ba", "abcabc", "B1 a_c", "b\na\n", "-c-b.A", "ccaab1b"]
_SINGLES = [
    *"aaabbc.",
    "[ab]",
    "[^a]",
    "[a-c]",
    r"[\d-]",
    r"[^\W_]",
    r"\w",
    r"\W",
    r"\d",
    r"\s",
    r"\S",
    r"\.",
    r"\n",
    "B",
]
_ANCHORS = ["^", "$", r"\b", r"\B", "(?=a)", "(?!b|c$)", "(?<=a)", "(?<![ab]c)", r"(?=\w{1,2}b)"]
_COUNTS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{2,}", "{0,2}?"]

# Each writes out every match with its groups, and the pieces between. P is the pattern, R a template and T the texts.
LANGUAGES = {
    "python": (
        "PYTHON",
        "import re\n\n\ndef main():\n    return [CASES]\n",
        "[(re.sub(P, R, t), re.split(P, t), bool(re.fullmatch(P, t))) for t in T]",
        "\\g<%d>",
    ),
    "typescript": (
        "JAVASCRIPT",
        "function main() { return [CASES]; }\n",
        'T.map((t) => [t.replace(new RegExp(P, "gFLAGS"), R), t.split(new RegExp(P, "FLAGS")).join("/")])',
        "$%d",
    ),
    "scala": (
        "JAVA",
        "def main() = List(CASES)\n",
        "List(TEXTS).map(t => (t.replaceAll(P, R), t.split(P).toList, t.matches(P)))",
        "$%d",
    ),
    "clojure": (
        "JAVA",
        "(defn main [] [CASES])\n",
        "(let [p (re-pattern P)] (mapv (fn [t] [(clojure.string/replace t p R) (clojure.string/split t p 3)]) T))",
        "$%d",
    ),
    "elixir": (
        "PCRE",
        "defmodule NAME do\n  def main, do: [CASES]\nend\n",
        "then(Regex.compile!(P), fn p -> Enum.map(T, "
        "&{Regex.replace(p, &1, R), Regex.split(p, &1), Regex.scan(p, &1)}) end)",
        "\\%d",
    ),
    "erlang": (
        "ERLANG",
        "-module(name).\n-export([main/0]).\nmain() -> [CASES].\n",
        "[{re:replace(X, P, R, [global, {return, binary}]), re:run(X, P, [global])} || X <- T]",
        "\\%d",
    ),
    "fsharp": (
        "DOTNET",
        "open System.Text.RegularExpressions\nlet main () = [ CASES ]\n",
        "(List.map (fun (t: string) -> Regex.Replace(t, P, R), List.ofArray (Regex.Split(t, P))) T)",
        "${%d}",
    ),
}


def _part(chance, depth):
    roll = chance.random()
    if roll < 0.15:
        return chance.choice(_ANCHORS)
    atom = (
        chance.choice(_SINGLES)
        if roll < 0.65 or not depth
        else f"({chance.choice(['', '', '?:'])}{_either(chance, depth - 1)})"
    )
    return atom + chance.choice(_COUNTS) * (chance.random() < 0.45)


def _either(chance, depth):
    options = range(chance.choice([1, 1, 2, 3]))
    return "|".join("".join(_part(chance, depth) for _ in range(chance.choice([0, 1, 1, 2, 2, 3, 3]))) for _ in options)


def pattern(chance, dialect):
    """One that is supported, with its flags and its number of groups."""
    while True:
        found = regex_automaton.Pattern(_either(chance, 2), chance.choice(["", "", "", "i", "m", "s"]), dialect)
        try:
            regex_automaton.build(found, regex_automaton.Anchor.ANYWHERE)
        except regex_dialects.Refused:
            continue
        if found.source and found.groups < 5:
            return found


def program(language, seed):
    dialect, whole, case, reference = LANGUAGES[language]
    found = pattern(random.Random(seed), getattr(regex_dialects, dialect))
    inline = f"(?{found.flags})" * (bool(found.flags) and language != "typescript")
    template = (
        "<"
        + ",".join(
            [{"typescript": "$&", "erlang": "&"}.get(language, reference % 0)]
            + [reference % (n + 1) for n in range(found.groups)]
        )
        + ">"
    )
    texts = (";" if language == "fsharp" else ",").join(map(json.dumps, TEXTS))
    holes = {"P": json.dumps(inline + found.source), "R": json.dumps(template), "T": f"[{texts}]", "TEXTS": texts}
    case = re.sub(r"\b(P|R|T|TEXTS)\b", lambda hole: holes[hole[0]], case).replace("FLAGS", found.flags)
    return whole.replace("NAME", f"P{seed}").replace("(name)", f"(p{seed})").replace("CASES", case)


def disagreements(language, seeds, backend):
    oracle, sources = oracles.oracle(language), {f"p{seed}": program(language, seed) for seed in seeds}
    with tempfile.TemporaryDirectory() as folder:
        for name, expected in oracle.run(sources).items():
            path = Path(folder, f"{name}.{oracle.EXTENSION}")
            path.write_text(sources[name], encoding="utf-8")
            result = sutra.compile(path, backend=backend).call("main")
            for text, ours, theirs in zip(TEXTS, result[0], expected[0], strict=True):
                if not oracles.same(ours, theirs):
                    yield f"{sources[name]}On {text!r} Sutra gives {ours!r}, and {language} {theirs!r}\n"
                    break


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz.regexes", description=__doc__)
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("--count", type=int, default=200, help="how many patterns to try")
    parser.add_argument("--seed", type=int, default=0, help="the first pattern's seed; the others count up from it")
    parser.add_argument("--backend", default="auto")
    arguments = parser.parse_args()
    found = list(
        disagreements(arguments.language, range(arguments.seed, arguments.seed + arguments.count), arguments.backend)
    )
    print(*found, f"{len(found)} of {arguments.count} patterns differ", sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
