"""Layout files: one module for each format."""
