"""Rooms, reports and exports."""
