"""What Python's operations mean, as primitives over the core's dynamic values. Each file builds on those before it:

`values`, `errors`, `calls`, `numbers`, `tensors`, `comparing`, `operators`, `mappings`, `sequences`, `iteration`,
`formatting`, and then `core`, which names them for the prelude, and `lang`, which has Sutra's builtins.
"""
