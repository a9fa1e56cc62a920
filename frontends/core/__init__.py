"""The language-neutral middle of every frontend: from a small tree to typed, flat SSA in `vsa`.

A frontend builds a `Program` of trees. Elaboration then walks them as an interpreter would, but over `Value`s, which
are a `Type` and its SSA leaves, and so emits ops instead of computing. An operator is a *primitive*: a plain function
`(context, *values) -> value`. It may run more than once while types settle, so it must not keep state.

Languages reach all this through `sutra.plugin`. Each layer imports only those listed before it.

`model` is data:

- `tree` has the nodes, and `scopes` finds the names in them.
- `types` and `values`. Variables are cells in a `store`, so mutation is SSA and aliasing is exact.
- `lattice` joins types, and `shapes` says how the host sees them. Both ask the language's `type_rules`.

`elaborate` goes from the tree to `vsa`:

- `program` and `language` are what a frontend hands over.
- `compilation` is the state of the whole, with the `call_graph`. `context` is that of one function, on a `builder`.
- `evaluate` has a case per node. `lists` and `aggregates` work on the data that the tree itself needs, and `coercion`
  converts to the type of a join.
- `flow` and `merging` turn branches and `exits` into `vsa.if`; `loops` makes `vsa.while`.
- `calls`, `closures` and `choices` handle functions. `specialise` makes one for each set of argument types, function
  values and known texts; library functions are elaborated in place. A fixpoint types loops and recursion.
- `objects` keeps aliasing exact where cells cannot, and `exceptions` carries a throw across calls.
- `top_level` builds the initialiser, `exports` the public functions, and `module` puts them together.

`library` has primitives: `integers`, `comparison`, `vectors`, `probability`; `text`, `utf16`, `decimals` and
`float_format`; and the algorithms behind every language's collections, such as `sorting`, `sorted_table` and
`hash_index`. `foreign` names the builtins that a program may declare.

`translate` has what translators share: `frontend`, `grammar`, `precedence`, `patterns`, `unification`, `preludes`,
`host` conversion and more. `instrumentation` wraps a frontend for `sutra run --explain`.

`dynamic` has the values, patterns and primitives of the dynamically typed languages.
"""
