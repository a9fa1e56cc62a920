"""Differential fuzzing: random `.su` programs must mean the same to the evaluator and to every compilation.

python -m tests.fuzz --count 1000 --seed 0
"""
