"""What one request, and all of them together, may ask of the server."""

from __future__ import annotations

from dataclasses import dataclass

DEFAULT_STEPS = 100_000
"""Ticks of a loop, for a build that has no limit of its own."""
BODY_SECONDS = 30
PADDING = 16
"""Lists inside lists are padded to the longest. A row may then have this many items for each byte of `body_bytes`."""


@dataclass(frozen=True)
class RequestLimits:
    body_bytes: int = 2**20
    rows: int = 256
    """In one request, and in one batch."""
    waiting: int = 1024
    """Requests that have come and are not yet answered."""
