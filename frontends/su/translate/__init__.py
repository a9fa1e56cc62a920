"""From `syntax` to the core tree: functions over one `state.State`.

Each file builds on those before it: `names`, `operands`, `routines`, `calls`, `expressions`, `assignments`, `loops`,
`statements`, `definitions`. The way back up is `State.expression` and `State.statements`.
"""
