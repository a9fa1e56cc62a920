"""Runs the scalar parts of a program as machine code. docs/reference/backends.md is the manual.

| Module | Does |
|---|---|
| `backend` | the back end, and which functions it takes |
| `runner` | calls a function that is all kernels, on Python values, without torch |
| `accelerator`, `tensors` | give a PyTorch build its kernels |
| `kernel`, `calls` | run one kernel on a batch, in threads and lanes |
| `ptx`, `cuda` | the same on a GPU |
| `values`, `memory` | convert arguments and results, a column at a time |
| `compiling`, `cache`, `loading` | make machine code, keep it, and map it into the process |
"""
