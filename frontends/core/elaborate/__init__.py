"""From the tree to `vsa`: the context, control flow, calls, specialisation and heap objects."""
