"""Where Sutra keeps what it can make again."""

import os
from pathlib import Path


def cache_folder() -> Path:
    """`SUTRA_CACHE_DIR`, or the user's cache folder."""
    if chosen := os.environ.get("SUTRA_CACHE_DIR"):
        return Path(os.path.expanduser(chosen))
    import platformdirs

    return platformdirs.user_cache_path("sutra", appauthor=False)
