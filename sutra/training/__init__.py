"""From a table of labelled rows to a trained program. docs/reference/training.md is the manual.

`run` trains: it reads the table (`data`), fits the emitted module to one of the `objectives` (`fitting`), and writes
the values back as source (`model`, `sources`). `evaluation`, `calibration` and `explaining` look at the result.
"""
