"""Source languages. Each translates its syntax to the tree of `core`."""
