"""The Viewer, its component, and what passes between that and the browser."""
