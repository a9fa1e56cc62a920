"""Pieces of a page."""

import inspect
import re


def prose(docstring):
    """Outside code, `<` would open a tag."""
    parts = re.split(r"(`[^`]*`|^ {4}.*$)", inspect.cleandoc(docstring or ""), flags=re.MULTILINE)
    return "".join(part if index % 2 else re.sub(r"<(?=\w)", "&lt;", part) for index, part in enumerate(parts))


def table(header, rows):
    """Nothing, if there are no rows."""
    cells = [[" ".join(cell.split()).replace("|", r"\|") for cell in row] for row in rows]
    lines = [f"| {' | '.join(row)} |" for row in [header, *cells]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]]) if cells else ""
