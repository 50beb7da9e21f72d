"""Marks, which describe a plot, and the two back ends that draw them."""
