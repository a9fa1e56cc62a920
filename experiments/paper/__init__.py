"""The paper's experiments and ours. docs/measurements/experiments.md has the results.

Each module has `run(substrate, seed, ...)`, which gives plain data, and `plot` and `table`, which show that data.
"""
