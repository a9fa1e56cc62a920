"""Sutra against its peers: `python -m experiments.benchmarks`. docs/measurements/performance.md has the results.

Each suite is a module with a generator `workloads(settings)`, which yields `harness.Workload`s.
"""

SUITES = ("records", "rules", "native", "jit", "loops", "scaling", "compiling", "startup", "deploying")
