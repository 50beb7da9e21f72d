"""The dashboard as a Panel component, and its plots as HoloViews objects.

Run it with the ``umm-dashboard`` command, or put a `Dashboard` in a notebook or a Panel app.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dashboards._page.dashboard import PLOTS, Dashboard, plot, show

__all__ = ["PLOTS", "Dashboard", "plot", "show"]


def __getattr__(name: str) -> Any:
    # Panel takes seconds to import, and the command's help needs none of it.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("dashboards._page.dashboard"), name)


def __dir__() -> list[str]:
    return __all__
