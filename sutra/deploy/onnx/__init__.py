"""ONNX export: `function` prints `tensor_op` as a graph, `encoder` traces the model, and `folder` writes both.

The program does not go through `torch.export`, which fixes the width of every list and takes a minute for a dozen
loops. An ONNX loop may change the sizes of its state, so lists grow as they do in the module.
"""
