"""The data that elaboration works on: the tree, types, values, scopes and the lattice."""
