"""The standard library, in Haskell."""
