"""The reference is current and complete, and the links of the docs lead somewhere."""

import re
from pathlib import Path

from sutra.dialects import DIALECTS
from sutra.passes.registry import PASSES
from tests.docs import reference
from tests.docs.reference.dialects import OURS

ROOT = Path(__file__).parents[2]


def test_the_pages_are_current():
    wanted, written = reference.pages(), reference.written()
    stale = [str(path) for path in wanted.keys() | written.keys() if wanted.get(path) != written.get(path)]
    assert sorted(stale) == [], "run `make docs`"


def test_every_dialect_op_type_and_pass_is_described():
    assert set(DIALECTS) - set(OURS) == {"builtin", "func", "llvm"}
    kinds = [kind for name in OURS for kind in (*DIALECTS[name]().operations, *DIALECTS[name]().attributes)]
    assert [kind.name for kind in [*kinds, *(load() for load in PASSES.values())] if not kind.__doc__] == []


def without_code(path):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", path.read_text(encoding="utf-8"))


def anchors(path):
    titles = re.findall(r"(?m)^#+ (.*)", without_code(path))
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_somewhere():
    broken, links = [], 0
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/**/*.md")]:
        for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", re.sub(r"`[^`]*`", "", without_code(page))):
            target, links = page.parent / file if file else page, links + 1
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.relative_to(ROOT)}: {file}#{anchor}")
    assert links > 100
    assert broken == []
