"""The data set's rows, and a folder that holds the program beside some of them."""

import csv
import random
import shutil
from collections import defaultdict
from pathlib import Path

from sutra.base.tables import read_table

Rows = list[tuple[str, str]]


def read_rows(path: Path) -> Rows:
    table = read_table(path)
    text, category = table.column("text"), table.column("category")
    return [(row.cells[text], table.label(row, category)) for row in table]


def sample(rows: Rows, shots: int | None, seed: int) -> Rows:
    """`shots` rows of each class, or all rows."""
    if shots is None:
        return rows
    by_class, draw = defaultdict(list), random.Random(seed)
    for row in rows:
        by_class[row[1]].append(row)
    return [row for group in by_class.values() for row in draw.sample(group, min(shots, len(group)))]


def lay_out(folder: Path, rows: Rows) -> Path:
    """Write `rows` as `train.csv`, and give the program beside it."""
    with open(folder / "train.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("text", "category"), *rows])
    return Path(shutil.copy(Path(__file__).with_name("router.su"), folder))
