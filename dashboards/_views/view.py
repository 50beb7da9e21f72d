"""What a view is. Each folder beside this file makes one, and `register`s it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dashboards._plotting.marks import Plot
from dashboards._state import values
from dashboards._state.actions import Job
from dashboards._state.settings import setting
from dashboards._state.store import State
from dashboards._views.sliders import Slider, point_sliders

#: The header's groups of tabs, in order.
GROUPS = ("Rotor", "Design", "Study", "Learn")


@dataclass(frozen=True)
class Controls:
    """The column beside the plots. Its templates come above, below and under the sliders."""

    sliders: Callable[[State], Sequence[Slider]] = point_sliders
    above: str = "page/input.html"
    buttons: str = "page/buttons.html"
    readout: str = "page/readout.html"


@dataclass(frozen=True)
class Section:
    """A view's part of a report."""

    heading: str
    plots: tuple[str, ...]
    templates: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class View:
    name: str
    label: str
    #: Its group, and its place there.
    tab: tuple[str, int]
    #: The plots that it defines, and the names of those that it shows, which may be another's.
    defines: tuple[Plot, ...]
    shows: Callable[[State], tuple[str, ...]]
    lead: str = ""  #: the template above the plots
    tail: str = ""  #: and the one below
    picks_models: bool = True
    controls: Callable[[State], Controls] = lambda state: Controls()
    #: Names for templates to use beside the state. All templates see every view's.
    context: Mapping[str, object] = field(default_factory=dict)
    #: The data frames that the action ``export_table`` can download.
    tables: Mapping[str, Callable[[State], Any]] = field(default_factory=dict)
    report: Callable[[State], Section | None] = lambda state: None
    #: Called when a visitor first chooses its tab, unless a link or a study has settled it.
    opened: Callable[[State], object] = lambda state: None
    #: Quiet background work that would improve what is shown, if any is wanted now. It is asked
    #: for after each change, and again when it ends, so its result must make it return None.
    refine: Callable[[State], Job | None] = lambda state: None
    #: Solves a lesson's point that says ``view = "<name>"``, given its other keys. It returns the
    #: numbers that the lesson's formulas can use, by name.
    lesson_point: Callable[[dict[str, Any]], Mapping[str, float]] | None = None


VIEWS: dict[str, View] = {}
PLOTS: dict[str, Plot] = {}
CONTEXT: dict[str, object] = {}

setting("view", "overview", values.choice(VIEWS))
setting(
    "enlarge",
    "",
    lambda raw: raw and values.choice(PLOTS)(raw),
    in_study=False,
)


def register(view: View) -> None:
    plots = {plot.name: plot for plot in view.defines}
    if taken := (plots.keys() & PLOTS.keys()) | (view.context.keys() & CONTEXT.keys()):
        raise TypeError(f"Another view has the names {sorted(taken)}.")
    PLOTS.update(plots)
    CONTEXT.update(view.context)
    in_order = sorted([*VIEWS.values(), view], key=lambda v: (GROUPS.index(v.tab[0]), v.tab[1]))
    VIEWS.clear()
    VIEWS.update({each.name: each for each in in_order})


def owner(plot: str) -> View:
    return next(view for view in VIEWS.values() if PLOTS[plot] in view.defines)


def tabs() -> dict[str, list[View]]:
    return {group: [view for view in VIEWS.values() if view.tab[0] == group] for group in GROUPS}
