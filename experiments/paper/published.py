"""The paper's figures, by substrate. Accuracies are in percent."""

WIDTHS = (2, 4, 8, 16, 24, 32, 48)

ROTATION = {
    "all-minilm": (100.0, 100.0, 100.0, 92.5, 76.2, 66.9, 42.3),
    "esm2": (100.0, 100.0, 100.0, 90.6, 77.1, 61.9, 44.2),
    "nomic-embed-text": (100.0, 100.0, 100.0, 100.0, 100.0, 99.1, 93.3),
    "mxbai-embed-large": (100.0, 100.0, 100.0, 98.8, 95.8, 85.3, 72.1),
}
HADAMARD = {
    "all-minilm": (45.0, 10.0, 7.5, 3.1, 2.9, 2.5, 1.7),
    "esm2": (75.0, 50.0, 28.7, 16.2, 11.2, 6.2, 4.2),
    "nomic-embed-text": (95.0, 95.0, 87.5, 84.4, 60.8, 63.1, 48.3),
    "mxbai-embed-large": (15.0, 2.5, 2.5, 1.2, 0.8, 0.9, 1.0),
}
ROTATION_COSINES = {
    "all-minilm": (0.356, 0.144),
    "esm2": (0.349, 0.143),
    "nomic-embed-text": (0.354, 0.144),
    "mxbai-embed-large": (0.353, 0.146),
}
"""At widths 8 and 48."""
HADAMARD_COSINES = {
    "all-minilm": (0.315, 0.294),
    "esm2": (0.257, 0.117),
    "nomic-embed-text": (0.307, 0.136),
    "mxbai-embed-large": (0.295, 0.291),
}
ROUND_TRIP = 1.5e-15

CHAINS = {
    "all-minilm": {"raw": (100, 100, 5), "snapped": (100, 0, 0)},
    "nomic-embed-text": {"raw": (100, 100, 20), "snapped": (100, 10, 0)},
    "mxbai-embed-large": {"raw": (100, 100, 5), "snapped": (100, 0, 0)},
}
"""At depths 1, 2 and 4."""
