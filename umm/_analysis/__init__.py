"""What follows from a `Solution`."""
