"""python -m experiments.digits DATA"""

import argparse
import importlib.util
import json
import statistics
from pathlib import Path

import torch

from experiments.digits import data, learning, peers
from experiments.digits.learning import Schedule

LABELS = "digit labels"


def contenders(schedule, lengths, with_peers):
    """Each one's name, the digits in a number, its loss and its schedule."""
    yield LABELS, 1, learning.from_labels, schedule
    for length in lengths:
        yield "Sutra", length, learning.from_sums, schedule
    if with_peers and importlib.util.find_spec("ltn"):
        yield "LTNtorch", 1, peers.ltn_loss(), schedule
        yield "LTNtorch, 10 epochs of small steps", 1, peers.ltn_loss(), Schedule(10, 64, 2e-3)
    if with_peers and importlib.util.find_spec("deepproblog"):
        yield "DeepProbLog", 1, peers.deepproblog_loss(), schedule


def measure(training, test, seeds, slow_seeds, entries):
    for name, length, loss, schedule in entries:
        count = slow_seeds if name == "DeepProbLog" else seeds
        runs = [learning.train(loss, training, length, seed, schedule) for seed in range(count)]
        figures = {
            "contender": name,
            "digits": length,
            "accuracy": [learning.digit_accuracy(network, test) for network, _ in runs],
            "epoch_seconds": statistics.median(second for _, seconds in runs for second in seconds),
        }
        if loss is learning.from_sums:
            figures["cards"] = [learning.card_accuracies(run[0], test, seed) for seed, run in enumerate(runs)]
        yield figures


def percents(shares):
    return ", ".join(f"{100 * share:.1f}" for share in shares)


def main(argv=None):
    parser = argparse.ArgumentParser(prog="python -m experiments.digits", description="Learn digits from their sums.")
    parser.add_argument("data", metavar="DATA", type=Path, help="the folder that holds MNIST's two t10k files")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--slow-seeds", type=int, default=3, help="for DeepProbLog, which takes minutes for each")
    parser.add_argument("--lengths", type=int, nargs="*", default=[1, 4, 15, 100], help="the digits in a number")
    parser.add_argument("--rate", type=float, default=Schedule().rate, help="the peak learning rate")
    parser.add_argument("--images-a-step", type=int, default=Schedule().images_a_step)
    parser.add_argument("--validate", action="store_true", help="test on a fifth of the training images, for tuning")
    parser.add_argument("--no-peers", action="store_true", help="leave out LTNtorch and DeepProbLog, which are slow")
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for the figures")
    args = parser.parse_args(argv)
    torch.set_num_threads(1)
    training = data.training_images(args.data)
    if args.validate:
        held_out = torch.arange(len(training.labels)) % 5 == 0
        training, test = training.part(~held_out), training.part(held_out)
    else:
        test = data.test_images()

    results, schedule = [], Schedule(rate=args.rate, images_a_step=args.images_a_step)
    print("| Trained on | Digits | Digits right, % | Mean | Epoch time | Cards right, % | With the check |")
    print("|---|---|---|---|---|---|---|")
    entries = contenders(schedule, args.lengths, not args.no_peers)
    for row in measure(training, test, args.seeds, args.slow_seeds, entries):
        results.append(row)
        cards = [percents(column) for column in zip(*row["cards"], strict=True)] if "cards" in row else ["", ""]
        cells = [
            row["contender"],
            row["digits"],
            percents(row["accuracy"]),
            percents([statistics.mean(row["accuracy"])]),
        ]
        cells += [f"{row['epoch_seconds'] / results[0]['epoch_seconds']:.2f}×", *cards]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
    if args.output:
        args.output.write_text(json.dumps(results, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main()
