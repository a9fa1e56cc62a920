"""From Python's syntax to the core tree: functions over one `state.State`.

`names` and `liveness` analyse a scope. `targets`, `loops`, `functions`, `expressions`, `patterns`, `statements` and
`handlers` translate code, and `classes` and `modules` declare what it can name.
"""
