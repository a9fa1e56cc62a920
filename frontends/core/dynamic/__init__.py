"""What the dynamically typed languages share.

Elaboration still finds a type for every value. Where values of different kinds meet, in a branch, a loop or a list,
the type is a variant with a case for each kind, and an operation branches on the case. Where they do not, a dynamic
program costs what a typed one does. An operation on the wrong kind is a run-time error, as in the real language.

- `kinds`: atoms, the kind of a type, and dispatch. `errors`: failing, throwing, and guards that cannot fail.
- `boxes`: data that nests without a bound.
- `language`: the hooks that make unions and show them to the host, and the rules in which the languages differ.
- `numbers`, `ordering`, `sequences`, `maps`, `texts`, `regexes`, `functions`: primitives, which `primitives` names.
- `matching`: patterns, clauses and `try`. `definitions`: functions named by their arity. `formats`: templates.
- `conventions`: how draws and queries take these values.
"""
