"""The results as a plot, and as text for the docs."""

import re
import statistics
from pathlib import Path

from matplotlib.figure import Figure

from experiments.banking77.accuracy import METHODS

_SIZES = {"all": "All rows", "ten": "Ten rows a class"}


def accuracy_table(accuracy: dict) -> str:
    def cell(values: list[float]) -> str:
        spread = f" ({min(values):.1%} to {max(values):.1%})".replace("%", "") if len(set(values)) > 1 else ""
        return f"{statistics.mean(values):.1%}{spread}"

    rows = [[text, *(cell(accuracy[size][method]) for size in _SIZES)] for method, text in METHODS.items()]
    return "\n".join(f"| {' | '.join(row)} |" for row in [["Model", *_SIZES.values()], ["---"] * 3, *rows])


def speed_sentence(speed: dict) -> str:
    ours, theirs = (f"{speed[name] * 1000:.0f} ms" for name in ("sutra", "by_hand"))
    return f"An epoch takes {ours}, against {theirs} for a loop written by hand: {speed['ratio']:.2f} times as long."


def plot(accuracy: dict, path: Path) -> None:
    figure = Figure(figsize=(8, 2.8), layout="constrained")
    names = [text.replace("`", "") for text in METHODS.values()]
    for axes, (size, title) in zip(figure.subplots(1, 2, sharey=True), _SIZES.items(), strict=True):
        means = [100 * statistics.mean(accuracy[size][method]) for method in METHODS]
        axes.bar_label(axes.barh(names, means, color=["C0"] * 3 + ["0.6"] * 2), fmt="%.1f", padding=3)
        axes.set(title=title, xlim=(0, 108), xlabel="test accuracy (%)", ylim=(len(names) - 0.4, -0.6))
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)


def update_page(page: Path, name: str, text: str) -> None:
    """Replace what stands between `<!-- name -->` and `<!-- /name -->`."""
    between = rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)"
    updated, count = re.subn(
        between, lambda found: f"{found[1]}{text}\n{found[2]}", page.read_text("utf-8"), flags=re.S
    )
    if not count:
        raise SystemExit(f"{page} has no '<!-- {name} -->' section")
    page.write_text(updated, "utf-8")
