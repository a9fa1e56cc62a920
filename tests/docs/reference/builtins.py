"""What the language server says of each builtin: its row of the reference's tables."""

import json
import re
from pathlib import Path

ROOT = Path(__file__).parents[3]
FILE = ROOT / "sutra/editor/builtins.json"
_IN_PROSE = {
    "add": "`axon.add(key, value)`\n\nthe Axon with `value` under `key`",
    "item": "`axon.item(key)`\n\nthe value under `key`",
    "defuzzy": "`defuzzy(t)`\n\n`sign(t)`: −1, 0 or +1",
}


def text():
    rows = {}
    for page in ("language.md", "probability.md"):
        reference = (ROOT / "docs/reference" / page).read_text(encoding="utf-8")
        for forms, meaning in re.findall(r"(?m)^\| (`.*?) (?<!\\)\| (.*) \|$", reference):
            meaning = re.sub(r"\[([^]]*)\]\([^)]*\.md[^)]*\)", r"\1", meaning)
            for name in re.findall(r"[A-Za-z_]\w*", re.sub(r"\([^)]*\)", "", " ".join(re.findall("`(.*?)`", forms)))):
                if name.lower() not in rows or (f"{name}(" in forms and f"{name}(" not in rows[name.lower()]):
                    rows[name.lower()] = f"{forms}\n\n{meaning}".replace("\\|", "|")
    rows |= _IN_PROSE
    return json.dumps({name: rows[name] for name in sorted(names() & rows.keys())}, indent=0, ensure_ascii=False) + "\n"


def names():
    from sutra.frontends.su.builtins import registry

    return {name.lower() for name in (*registry.names(), *registry.METHODS)}
