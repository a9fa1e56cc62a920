"""Makes the pages of docs/reference that come from docstrings: the dialects, the passes and the plugin interface."""

from pathlib import Path

from tests.docs.reference import dialects, passes, plugin

FOLDER = Path(__file__).parents[3] / "docs/reference"
NOTICE = "<!-- Made from docstrings by `make docs`. Edit those, not this page. -->"


def pages():
    """The text of each page, by its path."""
    found = {**dialects.pages(), **passes.pages(), **plugin.pages()}
    return {FOLDER / name: "\n\n".join(filter(None, [NOTICE, *blocks])) + "\n" for name, blocks in found.items()}


def written():
    """The pages that an earlier run made."""
    texts = {path: path.read_text(encoding="utf-8") for path in FOLDER.rglob("*.md")}
    return {path: text for path, text in texts.items() if text.startswith(NOTICE)}
