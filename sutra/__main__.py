"""`python -m sutra` is the `sutra` command."""

from sutra.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
