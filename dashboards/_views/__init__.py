"""The views. Each folder holds all of one, and is found by being here."""

import importlib
import pkgutil

from dashboards._views.view import CONTEXT, PLOTS, VIEWS

__all__ = ["CONTEXT", "PLOTS", "VIEWS"]

for _folder in pkgutil.iter_modules(__path__):
    if _folder.ispkg:
        importlib.import_module(f"{__name__}.{_folder.name}")
