"""What the oracles of Elixir, Erlang and Clojure share.

A script prints a line for each file that it is given: `fails`, or JSON in which a text is `{"text": code points}` and
a map is `{"map": pairs}`. A result that holds an integer outside 64 bits counts as a failure, as it is for Sutra.
"""

import json
import subprocess
import tempfile
from pathlib import Path

from tests.oracles import FAILS


def run_script(command, name, script, sources, extension):
    with tempfile.TemporaryDirectory() as folder:
        files = {f"{key}.{extension}": source for key, source in sources.items()}
        for file, text in {name: script, **files}.items():
            (Path(folder) / file).write_text(text, encoding="utf-8")
        done = subprocess.run([*command, name, *files], cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(done.stdout[-2000:] + done.stderr[-2000:])
    return {key: _read(line) for key, line in zip(sources, done.stdout.splitlines(), strict=True)}


def _read(line):
    try:
        return FAILS if line == "fails" else json.loads(line, object_hook=_object, parse_int=_int64)
    except OverflowError:
        return FAILS


def _int64(digits):
    if not -(2**63) <= int(digits) < 2**63:
        raise OverflowError
    return int(digits)


def _object(tagged):
    if "text" in tagged:
        return "".join(map(chr, tagged["text"]))
    return {key if isinstance(key, str) else json.dumps(key, ensure_ascii=False): value for key, value in tagged["map"]}
