"""An experiment as a command: its JSON, its plot and its table."""

from __future__ import annotations

import argparse
import json
import re
import statistics
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from matplotlib.figure import Figure

import sutra

DOCS = Path(__file__).parents[2] / "docs" / "measurements"

Results = dict[str, Any]
"""By the name of a substrate."""


def percent(fraction: float | None) -> str:
    return "" if fraction is None else f"{100 * fraction:.1f}"


def mean_and_deviation(values: Sequence[float], scale: float = 100, digits: int = 1) -> str:
    deviation = statistics.stdev(values) if len(values) > 1 else 0
    return f"{scale * statistics.mean(values):.{digits}f} ± {scale * deviation:.{digits}f}"


def markdown(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    filled = ([*row, *[""] * (len(header) - len(row))] for row in (header, ["---"] * len(header), *rows))
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in filled)


def panels(figure: Figure, results: Results, x: str, y: str = "accuracy (%)") -> Iterable[tuple[Any, str, Any]]:
    """A panel for each substrate, with its name and its results."""
    figure.set_size_inches(1 + 3.3 * len(results), 3.7)
    for index, axes in enumerate(figure.subplots(1, len(results), sharey=True, squeeze=False)[0]):
        name = list(results)[index]
        axes.set(title=name, xlabel=x, ylabel="" if index else y)
        axes.grid(alpha=0.3)
        yield axes, name, results[name]
    legend = {
        label: line for axes in figure.axes for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if legend:
        figure.legend(
            legend.values(),
            legend.keys(),
            loc="outside lower center",
            ncols=5 if len(results) > 2 else 3,
            frameon=False,
        )


def curve(axes: Any, x: Sequence[int], fractions: Sequence[float], label: str, **style: Any) -> None:
    axes.plot(x, [100 * fraction for fraction in fractions], label=label, **{"marker": ".", **style})
    axes.set_ylim(-3, 103)


def _rounded(value: Any) -> Any:
    return json.loads(json.dumps(value), parse_float=lambda text: float(f"{float(text):.5g}"))


def publish(experiment: ModuleType, results: Results, folder: Path) -> str:
    """Write `NAME.json` and `NAME.png`, and give the table."""
    name, results = name_of(experiment), _rounded(results)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.json").write_text(json.dumps(results) + "\n")
    figure = Figure(layout="constrained")
    experiment.plot(results, figure)
    figure.savefig(folder / f"{name}.png", dpi=80)
    return str(experiment.table(results))


def name_of(experiment: ModuleType) -> str:
    return Path(str(experiment.__file__)).stem


def _update_docs(name: str, table: str) -> None:
    page = DOCS / "experiments.md"
    between = rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)"
    text = re.sub(between, lambda found: f"{found[1]}{table}\n{found[2]}", page.read_text("utf-8"), flags=re.DOTALL)
    page.write_text(text, "utf-8")


def main(*experiments: ModuleType, argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=experiments[0].__doc__ if len(experiments) == 1 else "All experiments."
    )
    parser.add_argument("--embedding", action="append", metavar="MODEL", help="a substrate; may be repeated")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=Path("build/experiments"), help="default: %(default)s")
    parser.add_argument(
        "--docs",
        action="store_true",
        help="write to docs/measurements/results/paper and docs/measurements/experiments.md",
    )
    args = parser.parse_args(argv)
    for experiment in experiments:
        results = {}
        for name in args.embedding or experiment.SUBSTRATES:
            try:
                results[name] = experiment.run(name, args.seed)
            except sutra.SutraError as error:
                print(f"{name}: not measured: {error.message}", file=sys.stderr)
                if args.docs:
                    sys.exit("the docs are left as they are")
        if not results:
            sys.exit(1)
        table = publish(experiment, results, DOCS / "results" / "paper" if args.docs else args.out)
        print(f"{name_of(experiment)}\n\n{table}\n", flush=True)
        if args.docs:
            _update_docs(name_of(experiment), table)
