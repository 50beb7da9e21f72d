"""The schematic of the flow, sampled for the plots."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import umm
from dashboards import _solver
from dashboards._plotting.marks import Axis
from dashboards._state.cache import cached
from dashboards._state.store import State

STATIONS = ("far upstream", "front of the disk", "back of the disk", "outlet")
X = Axis("x", "Distance downwind x/D", -2, 6.1, decimals=1)
#: A card that is wider than the frame shows more, so marks go on to here.
FIRST_X, LAST_X = -5.0, 9.0

#: An even grid, for the hover, the download and the particles.
GRID_X, GRID_Y = np.linspace(-3, 7, 101), np.linspace(-2.5, 2.5, 51)
_AHEAD = -0.1 * np.sinh(np.linspace(np.arcsinh(-10 * FIRST_X), 0, 36))
_BEHIND = 0.4 * np.sinh(np.linspace(0, np.arcsinh(LAST_X / 0.4), 64))
_ACROSS = 0.9 * np.sinh(np.linspace(-2.2, 2.2, 71))


class Mesh(NamedTuple):
    """Pressures at points, each as a 2-D array."""

    x: Any
    y: Any
    p: Any


@cached
def field(state: State, model: str = "unified") -> umm.FlowField:
    return umm.flow_field(_solver.point(state, model))


def compared(state: State) -> list[str]:
    """The models on show that predict a wake of their own."""
    return [name for name in state.model if umm.MODELS[name].wake == "predicted"]


def without_tube(state: State) -> str:
    names = [umm.MODELS[name].label for name in compared(state) if not field(state, name).ok]
    return f"{' and '.join(names)}: no streamtube at this thrust." if names else ""


def along(flow: umm.FlowField) -> Any:
    """Places along the tube, with both faces of the disk, as far as the model goes."""
    end = min(flow.stations.x[3], LAST_X)
    return np.r_[_AHEAD, _BEHIND * (end / LAST_X)]


@cached
def profile(state: State, model: str) -> Any:
    flow = field(state, model)
    return flow.profile(along(flow))


@cached
def on_grid(state: State) -> Any:
    return field(state).at(GRID_X, GRID_Y[:, None])


def mesh(state: State, *, upper_half: bool) -> Mesh:
    """The pressure, faded past station 4, on a mesh that follows the disk and its jump."""
    flow = field(state)
    rim = flow.edges(0.0)
    y = np.union1d(_ACROSS.round(9), np.outer([rim.y_left, rim.y_right], [0.96, 1.04]))
    y = y[y >= 0] if upper_half else y
    disk = np.interp(y, [rim.y_right, rim.y_left], [rim.x_right, rim.x_left])
    x = np.r_[_AHEAD - 1e-6, _BEHIND + 1e-6] + disk[:, None]
    found = flow.at(x, y[:, None])
    return Mesh(x, np.broadcast_to(y[:, None], x.shape), found.p * found.weight)


def stations(state: State) -> pd.DataFrame:
    return pd.DataFrame({"station": [1, 2, 3, 4], **field(state).stations._asdict()})
