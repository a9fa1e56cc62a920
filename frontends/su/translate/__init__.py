"""From the syntax tree to the core tree. Names are resolved here, so that they are checked in dead code too."""
