"""The layout of a full vector: `[semantic | synthetic]`, with the synthetic axes counted from 0."""

SYNTHETIC = 100
"""The number of synthetic axes."""

REAL = 0
"""The axis of a lifted number."""
IMAGINARY = 1
"""The axis of a complex number's imaginary part."""
TRUTH = 2
"""The axis of a lifted truth."""
TEXT_FLAG = 3
"""The axis that is 1 in a lifted text."""
LOOP_DONE = 4
"""An axis that is reserved, and stays 0."""
STORAGE = 5
"""The first of the axes that hold code points and an Axon's slots."""

TEXT_AXES = (REAL, IMAGINARY, *range(STORAGE, SYNTHETIC))
"""Where the code points of a lifted text go, in order."""

EPSILON = 1e-12
"""Added to a norm so that a zero vector gives 0, not 0/0."""
