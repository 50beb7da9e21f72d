"""The pressure behind the disk: the Euler solver, its table, and what is read from it."""
