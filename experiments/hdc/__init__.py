"""Classical hyperdimensional classifiers, beside TorchHD. docs/measurements/hdc.md has the results."""
