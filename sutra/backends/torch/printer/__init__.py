"""Prints `tensor_op` IR as Python. It needs neither torch nor a model."""
