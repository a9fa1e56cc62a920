"""Small programs in the styles of other people, whose `go` takes arguments. Each value is the real toolchain's."""

import json
from pathlib import Path

import pytest

import sutra
from tests import oracles

CASES = json.loads(Path(__file__).with_name("programs.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_program(case, tmp_path):
    (path := tmp_path / f"prog.{case['language']}").write_text(case["source"], encoding="utf-8")
    assert oracles.same(sutra.compile(path).call("go", *case["arguments"]), case["expected"])
