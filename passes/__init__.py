"""The rewrites between and within the dialects, one module per pass."""
