"""Everything that a page can ask for, by name."""

from . import controls, files, learn, loading, scenarios
from .registry import ACTIONS, Job, Outcome

__all__ = ["ACTIONS", "Job", "Outcome", "controls", "files", "learn", "loading", "scenarios"]
