"""Handwritten digits of 8 by 8 pixels, by level encoding."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
import torchhd

from experiments.hdc import report

Rows = tuple[torch.Tensor, torch.Tensor]
"""Pixels from 0 to 16, and labels."""
_BATCH = 8


def read(path: Path | None) -> tuple[Rows, Rows]:
    """The rows to train on, and every third row, to test on."""
    if path:
        table = np.loadtxt(path, delimiter=",")
        pixels, labels = table[:, :-1], table[:, -1]
    else:
        from sklearn.datasets import load_digits

        pixels, labels = load_digits(return_X_y=True)
    pixels, labels = torch.tensor(pixels, dtype=torch.float32), torch.tensor(labels, dtype=torch.int64)
    is_test = torch.arange(len(labels)) % 3 == 2
    return (pixels[~is_test], labels[~is_test]), (pixels[is_test], labels[is_test])


@torch.no_grad()
def with_sutra(train: Rows, pixels: torch.Tensor, seed: int, dim: int) -> torch.Tensor:
    module = report.compile_program("digits", seed, dim).module
    for images, labels in zip(*(column.split(_BATCH) for column in train), strict=True):
        module.centroids.index_add_(0, labels, module.encode(images))
    return torch.cat([module.classify(images) for images in pixels.split(_BATCH)])


@torch.no_grad()
def with_torchhd(train: Rows, pixels: torch.Tensor, seed: int, dim: int) -> torch.Tensor:
    torch.manual_seed(seed)
    places, shades = torchhd.random(64, dim), torchhd.embeddings.Level(17, dim, low=0, high=16)
    model = torchhd.models.Centroid(dim, 10)
    for images, labels in zip(*(column.split(_BATCH) for column in train), strict=True):
        model.add(torchhd.hash_table(places, shades(images)), labels)
    return torch.cat([model(torchhd.hash_table(places, shades(images))).argmax(-1) for images in pixels.split(_BATCH)])


def main(argv: Sequence[str] | None = None) -> dict[str, list[float]]:
    parser = report.parser_for("hdc.digits", __doc__)
    parser.add_argument(
        "data", metavar="DATA", type=Path, nargs="?", help="a CSV of 64 pixels and a label (default: scikit-learn's)"
    )
    parser.add_argument("--dim", type=int, default=10_000)
    args = parser.parse_args(argv)
    train, (pixels, labels) = read(args.data)
    shares = {
        name: [report.accuracy(classify(train, pixels, seed, args.dim), labels) for seed in range(args.seeds)]
        for name, classify in (("Sutra", with_sutra), ("TorchHD", with_torchhd))
    }
    rows = [[name, f"{args.dim:,}", *report.by_seed(each)] for name, each in shares.items()]
    report.publish("digits", ["", "Width", "Accuracy by seed", "Mean"], rows, args.page)
    return shares


if __name__ == "__main__":
    main()
