"""The digits experiment, on images that are plain enough to be learned in a few steps."""

import torch

from experiments.digits import data, learning


def bars(count):
    labels = torch.arange(count) % 10
    pixels = torch.zeros(count, 1, 28, 28)
    for digit in range(10):
        pixels[labels == digit, :, 3 + 2 * digit : 5 + 2 * digit] = 3
    return data.Images(pixels, labels)


def test_digits_are_learned_from_their_sums_and_cards_pass_the_check():
    images = bars(1200)
    network, _ = learning.train(learning.from_sums, images, 2, 0, learning.Schedule(images_a_step=40))
    assert learning.digit_accuracy(network, images) == 1
    assert learning.card_accuracies(network, images, 0, count=20) == [1, 1]
