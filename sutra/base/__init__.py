"""What every other layer shares. Imports nothing else of Sutra."""
