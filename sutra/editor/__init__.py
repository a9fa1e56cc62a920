"""Help while writing a program: the language server, the REPL, and the cells of a notebook."""
