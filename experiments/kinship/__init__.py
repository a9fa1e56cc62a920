"""Learning the rules of kinship from short chains, and using them on long ones. See docs/measurements/kinship.md."""
