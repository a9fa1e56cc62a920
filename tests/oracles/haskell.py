"""Haskell programs through `runghc`: each is a module of its own, so one process serves all.

The value of `main` is read back from what `show` prints, so its type must not have a `Show` instance written by hand.
"""

import re
import subprocess
import tempfile
from pathlib import Path

from tests.oracles import FAILS

EXTENSION = "hs"
TOOLS = ("runghc", "ghc")

_RUNNER = """
import Control.Exception
IMPORTS
run :: Show a => a -> IO ()
run value = handle (\\e -> const (putStrLn "") (e :: SomeException)) $ do
  let text = show value
  evaluate (length text)
  putStrLn text
main = sequence_ [RUNS]
"""
_HEADER = re.compile(r"\A((?:\s*\{-#.*?#-\})*)(?:\s*module\b.*?\bwhere\b)?", re.DOTALL)
_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.[^']*|.)'|-?\w[\w.']*(?:(?<=\de)-\d+)?|\S""")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "&": "", "\\": "\\", '"': '"', "'": "'"}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


def version():
    return subprocess.run(["ghc", "--version"], capture_output=True, text=True, check=True).stdout.strip()


def _atom(tokens):
    token = tokens.pop()
    if token[0] in "\"'":
        return re.sub(r"\\(\d+|.)", lambda m: chr(int(m[1])) if m[1].isdigit() else _ESCAPES[m[1]], token[1:-1])
    if token in _CLOSERS:
        labels, items = [], []
        while tokens[-1] != _CLOSERS[token]:
            if token == "{":
                labels.append(tokens.pop())
                tokens.pop()
            items.append(_value(tokens))
            if tokens[-1] == ",":
                tokens.pop()
        tokens.pop()
        if token == "(" and len(items) < 2:
            return items[0] if items else None
        return dict(zip(labels, items, strict=True)) if labels else items
    if re.match(r"-?(\d|Infinity$)|NaN$", token):
        return int(token) if token.lstrip("-").isdigit() else float(token)
    return {"True": True, "False": False}.get(token, token)


def _value(tokens):
    head, fields = _atom(tokens), []
    if tokens[-1:] == ["{"]:
        return _atom(tokens)
    while tokens and tokens[-1] not in ",)]}":
        fields.append(_atom(tokens))
    return {head: fields[0] if len(fields) == 1 else fields} if fields else head


def run(sources):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for key, source in sources.items():
            module = _HEADER.sub(rf"\1\nmodule P_{key} where\n", source, count=1)
            (folder / f"P_{key}.hs").write_text(module, encoding="utf-8")
        runner = _RUNNER.replace("IMPORTS", "\n".join(f"import qualified P_{key}" for key in sources))
        runner = runner.replace("RUNS", ", ".join(f"run P_{key}.main" for key in sources))
        (folder / "Runner.hs").write_text(runner, encoding="utf-8")
        output = subprocess.run(
            ["runghc", "-w", "Runner.hs"], cwd=folder, stdout=subprocess.PIPE, text=True, check=True
        )
    lines = output.stdout.split("\n")[:-1]
    return {
        key: _value(_TOKEN.findall(line)[::-1]) if line else FAILS for key, line in zip(sources, lines, strict=True)
    }
