"""Programs that a compiler to soft branches and loops easily gets wrong. Each case says why."""

import json
from pathlib import Path

import pytest

from sutra.cli import main

CASES = json.loads(Path(__file__).with_name("pitfalls.json").read_text(encoding="utf-8"))
WAYS = ["--backend torch", "--backend torch -O0", "--backend native", "--backend native -O0", "--interpret"]


@pytest.mark.parametrize("flags", WAYS)
@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_pitfall(case, flags, tmp_path, capsys):
    path = tmp_path / "case.su"
    path.write_bytes(case["source"].encode())
    status = main(["run", str(path), *flags.split()])
    out, err = capsys.readouterr()
    if "prints" in case:
        assert (status, out) == (0, case["prints"] + "\n"), err
    else:
        assert (status, out) == (1, "")
        # Only the message counts: the quoted source line, or the file's name, may hold the word too.
        place, _, message = next(line for line in err.splitlines() if " error: " in line).partition(" error: ")
        assert place.startswith(f"{path}:")
        assert case["error"] in message
