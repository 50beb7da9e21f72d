"""Serving the dashboard."""
