"""CLUTRR's chains of relations, and long chains for validation that are made from the short ones."""

import json
import random
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    chain: list[str]
    relation: str


def read(path: Path) -> list[Row]:
    records = [json.loads(line) for line in path.read_text("utf-8-sig").splitlines() if line.strip()]
    return [Row(record["chain"], record["relation"]) for record in records]


def distinct(rows: list[Row]) -> list[Row]:
    return [Row(list(chain), relation) for chain, relation in dict.fromkeys((tuple(c), r) for c, r in rows)]


def lengthened(rows: list[Row], hops: int, count: int) -> list[Row]:
    """Up to `count` chains of `hops`. A hop of one of `rows` is replaced by a pair that adds up to it, and so on."""
    pairs = defaultdict(list)
    for chain, relation in rows:
        if len(chain) == 2:
            pairs[relation].append(chain)
    generator, made = random.Random(0), []
    for chain, relation in generator.choices(rows, k=count):
        while len(chain) < hops and (places := [place for place, hop in enumerate(chain) if hop in pairs]):
            place = generator.choice(places)
            chain = [*chain[:place], *generator.choice(pairs[chain[place]]), *chain[place + 1 :]]
        if len(chain) == hops:
            made.append(Row(chain, relation))
    return made
