"""What the commands and the Python API share: reading input, compiling it, and storing builds."""
