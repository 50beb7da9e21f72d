"""The kinds of turbine file."""
