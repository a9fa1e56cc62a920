"""The language-neutral middle of every frontend: from a small tree to typed, flat SSA in `vsa`.

A frontend (`frontend.Frontend`) builds a `tree.Program`. Elaboration then walks the tree as an interpreter would,
but over `values.Value`s, which are a `types.Type` and its SSA leaves, and so emits ops instead of computing.

What a frontend uses:

- `tree`: the nodes. `patterns` builds matches out of them.
- Primitives, which are plain functions `(context, *values) -> value`, called through `tree.Prim`. `lists`, `text`,
  `places` and `comparison` have the shared ones. A language writes its operators as primitives too.
- `sorting`, `radix`, `sorted_table`, `hash_index` and `ranges`: the algorithms behind every language's collections.
- `context.Context`, their first argument: `apply` and `literal` emit ops, `fail_if` checks, `branch`, `iterate` and
  `call` make control flow, `error` and `warn` report. A primitive may run more than once while types settle, so it
  must not keep state. `value.constant` is what is known at compile time.
- `grammar.Translator`, the base of a translator over a tree-sitter grammar.
- `language.Language`: hooks for joining a language's own types, and for what the host sees.

How it works:

- `evaluate` has a case per node. Variables are cells in a `store`, so mutation is SSA and aliasing is exact.
- `flow` and `merging` turn branches and early exits into `vsa.if`; `loops` makes `vsa.while`.
- `specialise` makes one function per set of argument types, function values and known texts. Library functions
  are elaborated in place. Types over loops and recursion are found by a fixpoint, with the joins of `lattice`.
- `objects` keeps aliasing exact where cells cannot, and `exceptions` carries a throw across calls.
- `top_level` builds the initialiser, `exports` the public functions, and `elaborate` the module.
"""
