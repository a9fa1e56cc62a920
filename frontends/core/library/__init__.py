"""Primitives that several languages share: integers, floats as text, text, collections and vectors."""
