"""The builtins that are written in Sutra. This is a package so that its `.su` file is installed."""
