"""The frontend for Sutra's own language."""
