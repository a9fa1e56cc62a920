"""Each fixture, laid out again in ways that cannot change its meaning, must give the value that was recorded.

python -m tests.fuzz.layouts haskell rust
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

import sutra
from tests import oracles

# What ends a line, and what may stand between two tokens. In the last three, columns have a meaning.
COMMENTS = {
    "rust": ("// }", "/* { */"),
    "typescript": ("// }", "/* { */"),
    "scala": ("// }", "/* { */"),
    "ocaml": ("(* in *)", "(* ) *)"),
    "clojure": ("; )", "; (\n"),
    "elixir": ("# end", "# do\n"),
    "erlang": ("% end.", "% (\n"),
    "python": ("# :", None),
    "haskell": ("-- where", None),
    "fsharp": ("// in", None),
}
_LINES_OF_TEXT = re.compile(r'''(?m)"""|\\$|^[^"\n]*(?:"[^"\n]*"[^"\n]*)*"[^"\n]*$|^[^`\n]*`[^`\n]*$''')


def layouts(language):
    line_end, between = COMMENTS[language]
    tab = {"haskell": 8, "python": 4}.get(language, 2)

    def spaced(line):
        is_plain = between and not re.search(r"""["'`#%;/\\?$~]|\(\*""", line)
        return re.sub(r"(?<=[,(]) ?(?=\w)", f" {between} ", line) if is_plain else line

    found = {
        "comments and CRLF": lambda text: "".join(f"{spaced(line)} {line_end}\r\n\r\n" for line in text.splitlines()),
        "tabs": lambda text: re.sub(rf"(?m)^( {{{tab}}})+", lambda spaces: "\t" * (len(spaces[0]) // tab), text),
        "no indentation": lambda text: re.sub(r"(?m)^ +", "", text),
        "a staircase": lambda text: "".join(" " * n + line.lstrip(" ") for n, line in enumerate(text.splitlines(True))),
        "braces on their own lines": lambda text: re.sub(
            r"(?m)^(?!.*//)( *)(.*[\w)=])(?<!return) \{$", r"\1\2\n\1{", text
        ),
    }
    count = 5 if "{" in (between or "") else 4 if between else 1 if language == "fsharp" else 2  # F# forbids tabs.
    return dict(list(found.items())[:count])


def cases(language):
    """Each layout of each fixture that it changes. One that may have a line break inside a text is left out."""
    for path in oracles.programs(language):
        text = path.read_text(encoding="utf-8")
        for name, layout in layouts(language).items():
            if not _LINES_OF_TEXT.search(text) and layout(text) != text:
                yield path, name, layout(text)


def fault(path, text):
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, path.name)).write_bytes(text.encode())
        try:
            result = sutra.compile(copy, backend="interpreter").call("main")
        except sutra.RunError:
            result = oracles.FAILS
        except sutra.CompileError as error:
            result = str(error)
    return None if oracles.same(result, oracles.recorded(path.parent.name)[path.stem]) else f"got {result!r}"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz.layouts", description=__doc__)
    parser.add_argument("languages", nargs="*", default=list(COMMENTS))
    faults = 0
    for language in parser.parse_args().languages:
        found = [(path, name, fault(path, text)) for path, name, text in cases(language)]
        wrong = [f"{language}/{path.stem}, with {name}: {why}" for path, name, why in found if why]
        print(*wrong, f"{language}: {len(found)} layouts, {len(wrong)} differ", sep="\n", flush=True)
        faults += len(wrong)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
