"""One network and one schedule, with the loss of each contender."""

import math
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import torch
from torch import nn

import sutra
from experiments.digits import data


class Schedule(NamedTuple):
    epochs: int = 3
    images_a_step: int = 120
    rate: float = 5e-3


@cache
def program():
    return sutra.compile(Path(__file__).with_name("digits.su"), device="cpu")


def lenet():
    return nn.Sequential(
        *(
            nn.Conv2d(1, 6, 5),
            nn.MaxPool2d(2),
            nn.ReLU(),
            nn.Conv2d(6, 16, 5),
            nn.MaxPool2d(2),
            nn.ReLU(),
            nn.Flatten(),
        ),
        *(nn.Linear(256, 120), nn.ReLU(), nn.Linear(120, 84), nn.ReLU(), nn.Linear(84, 10)),
    )


def from_sums(scores, labels, sums, progress):
    return program().module.loss(scores[:, 0], scores[:, 1], sums).mean()


def from_labels(scores, labels, sums, progress):
    return nn.functional.cross_entropy(scores.flatten(0, 2), labels.flatten())


def train(loss, images, length, seed, schedule):
    """The network, and the processor's seconds for each epoch. `loss` gets scores of `[pairs, 2, length, 10]`."""
    torch.manual_seed(seed)
    network, generator = lenet(), torch.Generator().manual_seed(seed)
    pairs, sums = data.sums(images, length, generator)
    size = max(1, schedule.images_a_step // (2 * length))
    adam = torch.optim.Adam(network.parameters(), schedule.rate, fused=True)
    steps = schedule.epochs * math.ceil(len(pairs) / size)
    rates, seconds = torch.optim.lr_scheduler.OneCycleLR(adam, schedule.rate, steps), []
    for epoch in range(schedule.epochs):
        started = time.process_time()
        for batch in torch.randperm(len(pairs), generator=generator).split(size):
            shown = pairs[batch]
            scores = network(images.pixels[shown.flatten()]).view(*shown.shape, 10)
            adam.zero_grad()
            loss(scores, images.labels[shown], sums[batch], epoch / schedule.epochs).backward()
            adam.step()
            rates.step()
        seconds.append(time.process_time() - started)
    return network, seconds


@torch.no_grad()
def digit_accuracy(network, images):
    return (network(images.pixels).argmax(1) == images.labels).double().mean().item()


@torch.no_grad()
def card_accuracies(network, images, seed, count=2000):
    """The share of numbers that are read right digit by digit, and with the check observed."""
    shown = data.cards(images, count, torch.Generator().manual_seed(seed))
    scores, truth = network(images.pixels)[shown], images.labels[shown]
    readings = scores.argmax(-1), program().module.read_card(scores).items[:, :16]
    return [(digits == truth).all(1).double().mean().item() for digits in readings]
