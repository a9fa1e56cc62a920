"""Rust programs through `rustc` with debug semantics: each is a module of one crate, so one build serves all."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from tests.oracles import FAILS

EXTENSION = "rs"
TOOLS = ("rustc",)

_CRATE = """#![allow(warnings, arithmetic_overflow, unconditional_panic)]
{modules}
fn main() {{
    std::panic::set_hook(Box::new(|_| ()));
    for run in [{runs}] {{
        println!("{{}}", std::panic::catch_unwind(run).unwrap_or_default());
    }}
}}
"""
_SHOW = '\npub fn shown_result() -> String { format!("{:?}", main()) }\n'
_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w.+-]+|\S""")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0"}


def version():
    return subprocess.run(["rustc", "--version"], capture_output=True, text=True, check=True).stdout.strip()


def run(sources):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for key, source in sources.items():
            text = source.replace("crate::", f"crate::m_{key}::") + _SHOW
            (folder / f"m_{key}.rs").write_text(text, encoding="utf-8")
        modules = "\n".join(f"mod m_{key};" for key in sources)
        runs = ", ".join(f"m_{key}::shown_result as fn() -> String" for key in sources)
        (folder / "main.rs").write_text(_CRATE.format(modules=modules, runs=runs), encoding="utf-8")
        subprocess.run(["rustc", "--edition=2021", "-Cdebuginfo=0", "main.rs"], cwd=folder, check=True)
        output = subprocess.run([folder / "main"], capture_output=True, encoding="utf-8", check=True).stdout
    lines = output.split("\n")[:-1]
    return {key: _read(line, sources[key]) if line else FAILS for key, line in zip(sources, lines, strict=True)}


def _unescape(match):
    return chr(int(match[1], 16)) if match[1] else _ESCAPES.get(match[2], match[2])


def _read(line, source):
    """What `{:?}` printed, in the form of `sutra run --json`."""
    tokens = _TOKEN.findall(line)[::-1]

    def items(close):
        found = {}
        while tokens[-1] != close:
            key = str(len(found))
            if close == "}":
                key, _ = tokens.pop(), tokens.pop()
            found[key] = value()
            if tokens[-1] == ",":
                tokens.pop()
        tokens.pop()
        return found

    def value():
        token = tokens.pop()
        if token in "([":
            values = list(items(")" if token == "(" else "]").values())
            return values if values or token == "[" else None
        if token[0] in "\"'":
            return re.sub(r"\\u\{(\w+)\}|\\(.)", _unescape, token[1:-1])
        if not token[0].isupper() or token == "NaN":
            return json.loads(token.replace("inf", "Infinity"))
        fields = items(")" if tokens.pop() == "(" else "}") if tokens and tokens[-1] in "({" else {}
        if re.search(rf"\bstruct {token}\b", source):
            return fields
        payload = list(fields.values())
        return {token: payload[0] if len(payload) == 1 else payload} if payload else token

    return value()
