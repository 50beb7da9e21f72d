"""The HoloViews back end: a plot as an overlay of labelled elements, with a look for each renderer.

An overlay forgets its own options when it is multiplied by another element, so each element
carries the whole look. That also lets one be picked out and shown alone.
"""

from importlib.util import find_spec
from typing import Any

import holoviews as hv

from dashboards._plotting.drawing import draw
from dashboards._plotting.holoviews import bokeh
from dashboards._plotting.holoviews.elements import parts
from dashboards._plotting.marks import Plot
from dashboards._state.store import State


def element(state: State, plot: Plot) -> Any:
    """A plot as an `hv.Overlay`, styled for Bokeh and, if it is installed, for Matplotlib."""
    drawing = draw(state, plot)
    found = parts(drawing)
    bokeh.dress(found, drawing)
    if find_spec("matplotlib"):
        from dashboards._plotting.holoviews import matplotlib

        matplotlib.dress(found, drawing)
    return hv.Overlay([part.element for part in found])
