"""The experiments and benchmarks. Each runs as `python -m experiments.NAME`."""
