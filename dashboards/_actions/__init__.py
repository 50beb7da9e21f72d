"""Everything that a page can ask for, by name."""

from dashboards._page import controls
from dashboards._sharing import actions as files
from dashboards._state.actions import ACTIONS, Job, Outcome
from dashboards._views.learn import actions as learn
from dashboards._views.scenarios import actions as scenarios
from dashboards._views.turbine import actions as loading

__all__ = ["ACTIONS", "Job", "Outcome", "controls", "files", "learn", "loading", "scenarios"]
