"""The unified model as it is solved: two unknowns, Newton's method, a fallback and set points."""
