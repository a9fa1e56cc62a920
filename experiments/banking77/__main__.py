"""python -m experiments.banking77 DATA -o DIR"""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

import torch

import sutra
from experiments.banking77 import accuracy, report, speed


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m experiments.banking77", description="Train and test on Banking77.")
    parser.add_argument("data", metavar="DATA", type=Path, help="the folder that holds train.csv and test.csv")
    parser.add_argument("-o", "--output", metavar="DIR", type=Path, required=True, help="gets the JSON and the plot")
    parser.add_argument("--only", choices=("accuracy", "speed"), help="measure one of the two")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--epochs", type=int, help="in place of the default of sutra train")
    parser.add_argument("--timed-epochs", type=int, default=20)
    parser.add_argument("--embedding", default="all-minilm")
    parser.add_argument(
        "--page", type=Path, help="a page whose figures to rewrite, such as docs/measurements/banking77.md"
    )
    args = parser.parse_args(argv)
    torch.set_num_threads(1)
    args.output.mkdir(parents=True, exist_ok=True)

    def publish(name: str, figures: dict, text: str) -> None:
        (args.output / f"banking77-{name}.json").write_text(json.dumps(figures, indent=1) + "\n", "utf-8")
        print(text)
        if args.page:
            report.update_page(args.page, name, text)

    try:
        if args.only != "speed":
            figures = accuracy.measure(args.data, args.seeds, args.epochs, args.embedding)
            report.plot(figures, args.output / "banking77.png")
            publish("accuracy", figures, report.accuracy_table(figures))
        if args.only != "accuracy":
            times = speed.measure(args.data, args.timed_epochs, args.embedding)
            publish("speed", times, report.speed_sentence(times))
    except sutra.SutraError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
