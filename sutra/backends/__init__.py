"""The ways to run a program: as a PyTorch module, as machine code, or in the reference interpreter."""
