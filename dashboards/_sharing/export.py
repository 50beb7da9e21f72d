"""A plot as a file: its data as CSV, or the two halves of a picture that the page joins."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup, escape

from dashboards._assets import render
from dashboards._plotting import live
from dashboards._plotting.drawing import Drawing, draw, legend
from dashboards._plotting.marks import Area, Dots, Field, Line, Plot
from dashboards._plotting.style import FONT, INK, MUTED, PAPER, Style
from dashboards._state.store import State
from dashboards._text import SCRIPT
from dashboards._views.scenarios import table as _tables
from dashboards._views.sliders import point_sliders
from dashboards._views.view import owner
from umm.tables import to_csv

_WIDTH, _PLOT_HEIGHT, _TOP, _LEFT = 720, 440, 56, 32
_LOWEST = 260  #: a wide picture still needs room for its colour bar
_ROW = 20
#: A generous width for a character of the legend, since the server cannot measure text.
_CHARACTER = 7.8
_NOTE_CHARACTERS = 100


def csv(state: State, plot: Plot) -> str:
    """Every named series at full precision, one row for each point."""
    drawing = draw(state, plot)
    x, y, scale = drawing.frame.x.name, drawing.frame.y.name, drawing.frame.scale
    parts = []
    for mark in (mark for layer in drawing.layers for mark in layer.marks):
        if isinstance(mark, Field) and scale:
            xs, ys = np.meshgrid(mark.x, mark.y)
            part = {"series": "Map", x: xs.ravel(), y: ys.ravel(), scale.name: np.ravel(mark.z)}
        elif isinstance(mark, Line | Dots) and mark.style.label:
            part = {"series": _name(mark.style), x: mark.x, y: mark.y}
        elif isinstance(mark, Area) and mark.style.label and mark.polygons:
            ring = np.concatenate([ring for polygon in mark.polygons for ring in polygon])
            part = {"series": f"{_name(mark.style)} (outline)", x: ring[:, 0], y: ring[:, 1]}
        else:
            continue
        parts.append(pd.DataFrame(part))
    return spreadsheet(pd.concat(parts) if parts else pd.DataFrame(columns=["series", x, y]))


def spreadsheet(frame: pd.DataFrame) -> str:
    """CSV in which text stays text. Excel needs a byte-order mark to read more than ASCII."""
    text = to_csv(frame)
    return text if text.isascii() else "\ufeff" + text


def _name(style: Style) -> str:
    return style.label + style.remark + style.user_text


def picture(state: State, plot: Plot) -> dict[str, Any]:
    drawing = draw(state, plot)
    left = 16 if plot.sketch else _LEFT
    width = _WIDTH - left - (88 if drawing.frame.scale else 16)
    height = _PLOT_HEIGHT
    if plot.sketch or plot.equal:
        x, y = drawing.frame.x, drawing.frame.y
        height = min(height, max(_LOWEST, round(width * (y.end - y.start) / (x.end - x.start))))
    figure = live.still(
        drawing, sizing_mode="fixed", width=width, height=height, output_backend="svg"
    )
    note = textwrap.wrap(drawing.frame.note, _NOTE_CHARACTERS)
    under = _TOP + height + 16 * max(len(note) - 1, 0)
    entries = list(_place_legend(drawing, top=under + 50))
    frame = render(
        "sharing/picture.svg",
        frame=drawing.frame,
        sketch=plot.sketch,
        dark=drawing.dark,
        inputs=_inputs(state, plot),
        note=note,
        legend=entries,
        plot={"left": left, "top": _TOP, "width": width, "height": height},
        width=_WIDTH,
        height=max((y for _, y, *_ in entries), default=under + 24) + _ROW + 8,
        font=FONT,
        ink=INK[drawing.dark],
        muted=MUTED[drawing.dark],
        paper=PAPER[drawing.dark],
        typeset=_typeset,
    )
    return {"figure": live.item(figure), "frame": frame.strip()}


def _inputs(state: State, plot: Plot) -> str:
    """What the plot was drawn for. A view with sliders of its own does not show the point."""
    sliders = owner(plot.name).controls(state).sliders
    if sliders is point_sliders:
        return _tables.inputs(state)
    return "; ".join(
        f"{each.caption.replace(' (°)', '')} = {each.value:.4g}{'°' * ('(°)' in each.caption)}"
        for each in sliders(state)
    )


def _place_legend(drawing: Drawing, top: int) -> Iterator[tuple[int, int, str, Style]]:
    x, y = 16, top
    for kind, style in legend([drawing], unlisted=True):
        width = 50 + round(_CHARACTER * len(_name(style)))
        if x > 16 and x + width > _WIDTH:
            x, y = 16, y + _ROW
        yield x, y, kind, style
        x += width


def _typeset(text: str) -> Markup:
    def script(match: re.Match[str]) -> str:
        shift = "sub" if match[2] else "super"
        return (
            f'<tspan font-style="italic">{match[1]}</tspan>'
            f'<tspan baseline-shift="{shift}" font-size="75%">{match[2] or match[3]}</tspan>'
        )

    return Markup(SCRIPT.sub(script, str(escape(text))))
