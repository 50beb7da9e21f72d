"""Loaded data on the other views' plots."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dashboards._plotting import common
from dashboards._plotting.marks import Dots, Field, Line, Mark
from dashboards._plotting.style import AMBER, DATA_MARKERS, INK, MUTED, PAPER, Style
from dashboards._state.store import State

A_PRIORI = Style("A priori", AMBER, marker="diamond", size=3.5)
IMPLIED = Style("Implied by energy", AMBER, marker="square", size=2.5)
_ON_MAP = Style("Data point", MUTED, size=1.2, listed=False)


def _matching(state: State) -> Iterator[tuple[int, Any]]:
    """Each set's number, and which of its points lie at the present angles."""
    for number, points in enumerate(state.data.sets if state.data else ()):
        rows = np.flatnonzero(points.matching(yaw_deg=state.yaw_deg, tilt_deg=state.tilt_deg))
        yield number, rows


def _dots(frame: Any, rows: Any, x: str, y: str, style: Style) -> list[Mark]:
    if frame is None or x not in frame or y not in frame or not rows.size:
        return []
    if "ct_prime" in (x, y) and "an" in frame:
        # Reversed flow would fold back onto this axis, among the ordinary points.
        rows = rows[~(frame.an.to_numpy()[rows] >= 1)]
    rows = rows[common.thinned(rows.size)]
    return [Dots(frame[x].to_numpy()[rows], frame[y].to_numpy()[rows], style)]


def overlay(state: State, x: str, y: str) -> list[Mark]:
    marks = []
    for number, rows in _matching(state):
        name = state.data.sets[number].name
        style = Style(colour=PAPER, marker=DATA_MARKERS[number], size=6.5, outline=INK)
        style = (
            style.but(label=name)
            if state.data.is_les
            else style.but(label="Data: ", user_text=name)
        )
        marks += _dots(state.data.frames[number], rows, x, y, style)
        if state.view == "data" and y != "v4":
            derived_style = IMPLIED if y == "dp" else A_PRIORI
            marks += _dots(state.data.a_priori[number], rows, x, y, derived_style)
    return marks


def note(state: State) -> str:
    counts = [rows.size for _, rows in _matching(state)]
    if counts and not any(counts):
        return "No data within 0.5° of this yaw and tilt"
    return common.thinning_note(max(counts, default=0))


def on_map(state: State) -> list[Mark]:
    return [
        mark
        for number, rows in _matching(state)
        for mark in _dots(state.data.frames[number], rows, "yaw_deg", "ct_prime", _ON_MAP)
    ]


def map_name(state: State) -> str:
    tilt = state.data.grid(state.mapped).tilt_deg
    return ("LES" if state.data.is_les else "data") + (f" at {tilt:g}° of tilt" if tilt else "")


def field(state: State) -> Field:
    grid = state.data.grid(state.mapped)
    return Field(grid.yaw_deg, grid.ct_prime, grid.values[state.mapped].T)


def set_points(state: State) -> list[Mark]:
    """The run with the most power at each yaw."""
    if (grid := state.data.grid("cp")) is None:
        return []
    cp = np.nan_to_num(grid.values["cp"], nan=-np.inf)
    best = np.where(np.isfinite(cp).any(axis=1), grid.ct_prime[cp.argmax(axis=1)], np.nan)
    return [Line(grid.yaw_deg, best, Style("Best run of the data", INK, width=1.9))]
