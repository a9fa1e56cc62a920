"""Banking77's intents, by the trigrams of each message's characters."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import torch
import torchhd

from experiments.banking77.data import read_rows
from experiments.hdc import report

ALPHABET = "abcdefghijklmnopqrstuvwxyz "
"""As in trigrams.su."""
_CLASSES = 77


class Ours:
    def __init__(self, texts: list[str], labels: torch.Tensor, seed: int, dim: int) -> None:
        self.program = report.compile_program("trigrams", seed, dim)
        self.program.module.centroids.index_add_(0, labels, torch.stack(self.program.map("encode", texts)))

    def classify(self, texts: list[str]) -> list[int]:
        return self.program.map("classify", texts)

    def one_by_one(self, texts: list[str]) -> list[int]:
        return [self.program.call("classify", text) for text in texts]


class TorchHD:
    """A batch holds messages of one length, so that it has no padding to pay for or to mask."""

    def __init__(self, texts: list[str], labels: torch.Tensor, seed: int, dim: int) -> None:
        torch.manual_seed(seed)
        self.symbols = torchhd.embeddings.Random(len(ALPHABET) + 1, dim)
        self.numbers = {letter: number for number, letter in enumerate(ALPHABET, 1)}
        self.model = torchhd.models.Centroid(dim, _CLASSES)
        for rows, vectors in self._encoded(texts, 4):
            self.model.add(vectors, labels[rows])
        self.model.normalize()

    def _encoded(self, texts: list[str], batch: int) -> Iterator[tuple[list[int], torch.Tensor]]:
        by_length = defaultdict(list)
        for row, text in enumerate(texts):
            by_length[len(text)].append(row)
        for alike in by_length.values():
            for start in range(0, len(alike), batch):
                rows = alike[start : start + batch]
                letters = torch.tensor([[self.numbers.get(letter, 0) for letter in texts[row]] for row in rows])
                yield rows, torchhd.ngrams(self.symbols(letters), 3)

    def classify(self, texts: list[str], batch: int = 4) -> torch.Tensor:
        answers = torch.empty(len(texts), dtype=torch.int64)
        for rows, vectors in self._encoded(texts, batch):
            answers[rows] = self.model(vectors, dot=True).argmax(-1)
        return answers


def read(folder: Path) -> list[tuple[list[str], torch.Tensor]]:
    """The texts, in lower case and with one trigram at least, and the labels: to train on, and to test on."""
    tables = [read_rows(folder / name) for name in ("train.csv", "test.csv")]
    intents = sorted({intent for _, intent in tables[0]})
    return [
        ([text.lower().ljust(3) for text, _ in rows], torch.tensor([intents.index(intent) for _, intent in rows]))
        for rows in tables
    ]


def _speeds(ours: Ours, peer: TorchHD, texts: list[str], rounds: int) -> list[str]:
    """The time for a message, in one call for all and in one call for each. TorchHD gets its best size of batch."""
    contenders = {f"peer {batch}": partial(peer.classify, texts, batch) for batch in (1, 4, 16)}
    contenders |= {"all": partial(ours.classify, texts), "each": partial(ours.one_by_one, texts)}
    times = {name: 1e6 * seconds / len(texts) for name, seconds in report.least_seconds(contenders, rounds).items()}
    best = min(time for name, time in times.items() if name.startswith("peer"))
    pairs = (times["all"], best), (times["each"], times["peer 1"])
    return [cell for our, their in pairs for cell in (f"{our:.0f}", f"{their:.0f}", f"{their / our:.1f}×")]


@torch.no_grad()
def main(argv: Sequence[str] | None = None) -> dict[tuple[str, int], list[float]]:
    parser = report.parser_for("hdc.trigrams", __doc__)
    parser.add_argument("data", metavar="DATA", type=Path, help="the folder that holds train.csv and test.csv")
    parser.add_argument("--dim", type=int, nargs="+", default=[1024, 4096])
    parser.add_argument("--rounds", type=int, default=3, help="samples of each time")
    args = parser.parse_args(argv)
    train, (texts, labels) = read(args.data)
    shares, speeds = defaultdict(list), []
    for dim in args.dim:
        for seed in range(args.seeds):
            ours, peer = Ours(*train, seed, dim), TorchHD(*train, seed, dim)
            for name, model in (("Sutra", ours), ("TorchHD", peer)):
                shares[name, dim].append(report.accuracy(model.classify(texts), labels))
        speeds.append([f"{dim:,}", *_speeds(ours, peer, texts, args.rounds)])
    rows = [[name, f"{dim:,}", *report.by_seed(each)] for (name, dim), each in shares.items()]
    report.publish("trigrams", ["", "Width", "Accuracy by seed", "Mean"], rows, args.page)
    header = [
        "Width",
        "All at once: Sutra, µs",
        "TorchHD, µs",
        "As fast",
        "One by one: Sutra, µs",
        "TorchHD, µs",
        "As fast",
    ]
    report.publish("speed", header, speeds, args.page)
    return shares


if __name__ == "__main__":
    torch.set_num_threads(1)
    main()
