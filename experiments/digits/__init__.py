"""Handwritten digits, learned from their sums and read with a checksum."""
