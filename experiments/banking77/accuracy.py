"""Test accuracy. The test set is used for nothing but the last measurement of each model."""

import tempfile
from pathlib import Path

from sklearn.linear_model import LogisticRegression

import sutra
from experiments.banking77.data import Rows, lay_out, read_rows, sample

METHODS = {
    "scores": "trained through `scores`",
    "route": "the same model, through `route`",
    "rule": "trained through `rule`",
    "logistic": "logistic regression",
    "untrained": "untrained: the class names",
}
SIZES = {"all": None, "ten": 10}
_STRENGTHS = (1, 10, 100, 1000)


def measure(data: Path, seeds: int, epochs: int | None, embedding: str) -> dict[str, dict[str, list[float]]]:
    """For each size of training set and each method, the accuracy under each seed."""
    rows, results = read_rows(data / "train.csv"), {size: {method: [] for method in METHODS} for size in SIZES}
    for size, shots in SIZES.items():
        for seed in range(seeds):
            found = _one_seed(sample(rows, shots, seed), data / "test.csv", seed, epochs, embedding)
            for method, accuracy in found.items():
                results[size][method].append(accuracy)
            print(size, f"seed {seed}:", ", ".join(f"{m} {a[-1]:.2%}" for m, a in results[size].items()), flush=True)
    return results


def _one_seed(rows: Rows, test: Path, seed: int, epochs: int | None, embedding: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        source = lay_out(folder := Path(name), rows)
        untrained = sutra.compile(source, embedding=embedding)
        found = {"untrained": untrained.evaluate("scores", test).accuracy}
        for entry in ("rule", "scores"):
            sutra.train(
                source, entry, folder / "train.csv", folder / entry, epochs=epochs, seed=seed, embedding=embedding
            )
            found[entry] = sutra.load(folder / entry).evaluate(entry, test).accuracy
        found["route"] = sutra.load(folder / "scores").evaluate("route", test).accuracy
    return found | {"logistic": _logistic(untrained, rows, read_rows(test), seed)}


def _logistic(program: sutra.Program, rows: Rows, test: Rows, seed: int) -> float:
    """On the same embeddings. As in `sutra train`, a tenth of the rows chooses `C`, and then all are trained on."""

    def arrays(part: Rows) -> tuple:
        return program.embed(text for text, _ in part)[:, :-100].cpu().numpy(), [label for _, label in part]

    def fitted(part: Rows, strength: float) -> LogisticRegression:
        return LogisticRegression(C=strength, max_iter=1000).fit(*arrays(part))

    shuffled = sample(rows, len(rows), seed)  # within each class
    held_out, rest = shuffled[::10], [row for n, row in enumerate(shuffled) if n % 10]
    strength = max(_STRENGTHS, key=lambda strength: fitted(rest, strength).score(*arrays(held_out)))
    return float(fitted(rows, strength).score(*arrays(test)))
