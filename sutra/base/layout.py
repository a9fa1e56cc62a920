"""The layout of a full vector: `[semantic | synthetic]`, with the synthetic axes counted from 0."""

SYNTHETIC = 100

REAL = 0
IMAGINARY = 1
TRUTH = 2
TEXT_FLAG = 3
LOOP_DONE = 4
STORAGE = 5

TEXT_AXES = (REAL, IMAGINARY, *range(STORAGE, SYNTHETIC))
"""Where the code points of a lifted text go, in order."""

EPSILON = 1e-12
"""Added to a norm so that a zero vector gives 0, not 0/0."""
