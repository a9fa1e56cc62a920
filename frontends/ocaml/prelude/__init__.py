"""The standard library, in OCaml. A name that starts with `_` is private, and `[@@since]` marks one newer than 4.13."""
