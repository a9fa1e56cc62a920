"""What `.su` does to values of each type, as primitives of the core."""
