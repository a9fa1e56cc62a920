"""An example plugin for Sutra, with one module for each entry point. docs/guides/plugins.md walks through them."""
