"""OCaml's toplevel evaluates `main` straight after its definition, and what it prints is read back."""

import re
import subprocess
import tempfile
from pathlib import Path

from tests.oracles import FAILS

EXTENSION = "ml"
TOOLS = ("ocaml",)

_MARK = "<<<main>>>"
_SETTINGS = "#print_length 1000000;; #print_depth 1000;;"
_WITH_BASE = '#use "topfind";;\n#require "base";;\n'
_TOKEN = re.compile(
    rb"""\s*("(?:\\.|[^"\\])*"|'(?:\\\d+|\\.|[^\\])'|\[\||\|\]|-?[\w.`']+(?:(?<=\de)[-+]\d+)?|\S)""", re.S
)
_WORDS = {"true": True, "false": False, "infinity": float("inf"), "neg_infinity": float("-inf"), "nan": float("nan")}
_ENDS = {"(": ")", "[": "]", "[|": "|]", "{": "}"}


def version():
    return subprocess.run(["ocaml", "-version"], capture_output=True, text=True, check=True).stdout.strip()


def run(sources):
    with tempfile.TemporaryDirectory() as folder:
        return {name: _run(name, source, Path(folder)) for name, source in sources.items()}


def _ocaml(folder, *arguments, script=b""):
    command = ["ocaml", "-noinit", "-w", "-a", "-alert", "-all", *arguments]
    return subprocess.run(command, input=script, capture_output=True, cwd=folder, timeout=60, check=False)


def _run(name, source, folder):
    source = _WITH_BASE * bool(re.search(r"\bBase\b", source)) + source
    *_, main = re.finditer(r"^let (?:rec )?main\b( *\(\))?", source, re.M)
    after = re.compile(r"^(let |;;)", re.M).search(source, main.end())
    if after:
        (folder / "whole.ml").write_text(source, encoding="utf-8")
        errors = _ocaml(folder, "whole.ml").stderr
        assert b"Error" not in errors.split(b"Exception:")[0], f"{name}: {errors.decode()}"
    (folder / "head.ml").write_text(source[: after.start()] if after else source, encoding="utf-8")
    script = f'{_SETTINGS} #use "head.ml";;\nprint_endline "{_MARK}";;\nmain {"()" * bool(main[1])};;\n'
    script = script.replace(";; ", ";;\n")
    before, printed = _ocaml(folder, "-noprompt", script=script.encode()).stdout.split(_MARK.encode())
    assert not re.search(rb"^Error:", before, re.M), f"{name}: {before[-600:].decode(errors='replace')}"
    if re.search(rb"^(Exception:|Stack overflow)", before + printed, re.M):
        return FAILS
    return read(printed.split(b"- : ", 2)[2].split(b"=", 1)[1])


def read(printed):
    """A value as the toplevel prints it, in the form of `sutra run --json`."""
    tokens = [token.decode("latin-1") for token in reversed(_TOKEN.findall(printed))]

    def value():
        token = tokens.pop()
        if token in _ENDS:
            return bracketed(token)
        if token[0] in "\"'":
            bytes_ = token[1:-1]
            bytes_ = re.sub(r"\\(\d{3}|.)", lambda m: _unescape(m[1]), bytes_)
            return bytes_.encode("latin-1").decode() if token[0] == '"' else bytes_
        if token in _WORDS:
            return _WORDS[token]
        if token.lstrip("-")[0].isdigit():
            return int(token.rstrip("lL")) if re.fullmatch(r"-?\d+[lL]?", token) else float(token)
        name = token.rpartition(".")[2]
        return name if not tokens or tokens[-1] in (",", ";", *_ENDS.values()) else {name: value()}

    def bracketed(start):
        items = []
        while tokens[-1] != _ENDS[start]:
            if start == "{":
                field, _ = tokens.pop().rpartition(".")[2], tokens.pop()
                items.append((field, value()))
            else:
                items.append(value())
            if tokens[-1] in ",;":
                tokens.pop()
        tokens.pop()
        if start == "(" and len(items) < 2:
            return items[0] if items else None
        return dict(items) if start == "{" else items

    return value()


def _unescape(code):
    return chr(int(code)) if code.isdigit() else {"n": "\n", "t": "\t", "r": "\r", "b": "\b"}.get(code, code)
