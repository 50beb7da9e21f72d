"""The public face: a Panel `Viewer` whose parameters mirror one state, and its plots."""

from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import panel as pn
import param
from param.parameterized import batch_call_watchers, discard_events, edit_constant, resolve_ref

import umm
from dashboards import _solver, _views
from dashboards._page import document
from dashboards._page.component import MomentumPage
from dashboards._state import link, settings, values
from dashboards._state.store import INPUTS, POINT, Point, Refusal, State
from dashboards._text import quoted
from dashboards._views.learn.lessons import catalogue
from dashboards._views.sliders import SLIDERS

#: The name of every plot.
PLOTS = tuple(name for view in _views.VIEWS.values() for name in (p.name for p in view.defines))

_MIRRORED = (*INPUTS, "yaw_deg", "tilt_deg", "beta", "view")
_LAYOUT = ("width", "height", "sizing_mode", "margin", "min_width", "max_width", "align")
_HOME = Point().solve()


class _Number(param.Number):  # type: ignore[type-arg]
    """Whether a value has an answer depends on the others, so `Dashboard` checks them together."""

    def _validate(self, value: Any) -> None:
        pass


class _Choice(param.Selector):  # type: ignore[type-arg]
    def _validate(self, value: Any) -> None:
        pass


def _number(key: str, label: str, doc: str) -> Any:
    slider = SLIDERS[key]
    reach: dict[str, Any] = {"softbounds": (slider.start, slider.end), "step": slider.step}
    return _Number(float(getattr(_HOME, key)), label=label, doc=doc, allow_refs=True, **reach)


def _restore(state: State, keys: Mapping[str, Any]) -> str:
    """Apply a link's keys, all or none, and return its room's name."""
    pairs = [
        (key, each)
        for key, value in keys.items()
        for each in (value if key == "scenario" and isinstance(value, list | tuple) else [value])
    ]
    # What a link left out is news for the page, not an error.
    link.restore(state, [pair for pair in pairs if pair[0] == "omits"])
    told = len(state.notices)
    room = link.restore(state, [pair for pair in pairs if pair[0] != "omits"])
    if problems := state.notices[told:]:
        raise Refusal(" ".join(notice.text for notice in problems))
    return room


def _plot(state: State, name: str) -> Any:
    from dashboards._plotting.holoviews import element  # HoloViews takes a second to import

    try:
        values.choice(PLOTS)(name)
    except Refusal as reason:
        raise Refusal(f"There is no plot {quoted(name)}: {reason}.") from None
    return element(state, _views.PLOTS[name])


class Dashboard(pn.viewable.Viewer):
    """The dashboard, for a notebook, a layout or a page of its own.

    Args:
        standalone: Whether it is a served page's whole content. It then takes its state from the
            address, keeps the address and the title, and offers links and rooms.
        lessons: A folder of lessons to offer after our own.
        **keys: Any keys of a link, with a list for several of ``scenario``; and Panel's
            ``width``, ``height``, ``sizing_mode`` and ``margin``.

    A bad value raises `ValueError`, here or when a parameter is set, and changes nothing.

    >>> dashboard = Dashboard(ct_prime=2)
    >>> dashboard.yaw_deg = 30
    >>> round(dashboard.solution.cp, 4)
    0.4885
    """

    ct_prime = _number(
        "ct_prime", "Local thrust Cᴛ′", "Local thrust coefficient. Setting it makes it the input."
    )
    ct = _number("ct", "Thrust Cᴛ", "Thrust coefficient. Setting it makes it the input.")
    an = _number("an", "Induction aₙ", "Rotor-normal induction. Setting it makes it the input.")
    yaw_deg = _number("yaw_deg", "Yaw γ (°)", "Yaw in degrees, anticlockwise seen from above.")
    tilt_deg = _number("tilt_deg", "Tilt (°)", "Tilt in degrees; positive sends the wake upwards.")
    beta = _number("beta", "Shear layer β", "Growth rate of the wake's shear layer.")
    view = _Choice(objects=list(_views.VIEWS), doc="The view on show.", allow_refs=True)
    solution = param.ClassSelector(
        class_=umm.Solution,
        default=_HOME,
        instantiate=False,
        constant=True,
        precedence=-1,
        doc="The unified model's answer at the present point. Read-only.",
    )

    def __init__(
        self, *, standalone: bool = False, lessons: str | Path | None = None, **keys: Any
    ) -> None:
        super().__init__(**({"name": keys.pop("name")} if "name" in keys else {}))
        self._layout = {key: keys.pop(key) for key in _LAYOUT if key in keys}
        followed = {k: keys.pop(k) for k in _MIRRORED if k in keys and resolve_ref(keys[k])}
        self._state = State(
            standalone=standalone, lessons=catalogue(Path(lessons) if lessons else None)
        )
        self._room = _restore(self._state, keys)
        if standalone:
            self._room = link.restore(self._state, document.claim()) or self._room
        self._page: MomentumPage | None = None
        # One that is made in a visitor's session ends with it. Any other may outlive its pages.
        if (session := pn.state.curdoc) is not None and session.session_context is not None:
            session.on_session_destroyed(self._close)
        self._mirroring = False
        self._mirror()
        self._state.param.watch(self._mirror, [*POINT, "view"], precedence=1)
        self.param.watch(self._apply, list(_MIRRORED), onlychanged=False)
        self.param.update(followed)

    def __panel__(self) -> pn.viewable.Viewable:
        if self._page is None:
            fills = {} if "width" in self._layout else {"sizing_mode": "stretch_width"}
            layout = {"margin": 0} | fills | self._layout
            self._page = MomentumPage(self._state, self._room, **layout)
        return self._page

    def plot(self, name: str) -> Any:
        """The plot `name` of `PLOTS`, for the present state, as a HoloViews object."""
        return _plot(self._state.copy(theme=self._state.theme), name)

    def _close(self, session_context: object) -> None:
        if self._page is not None:
            self._page.close()

    def _held(self) -> dict[str, Any]:
        solution = _solver.point(self._state)
        thrusts = {key: float(getattr(solution, key)) for key in INPUTS}
        return thrusts | self._state.point.arguments() | {"view": self._state.view}

    def _mirror(self, *events: object) -> None:
        """The solver layer's first stage: the state changed, so solve and tell our watchers."""
        self._mirroring = True
        try:
            with batch_call_watchers(self), edit_constant(self):
                for key, value in self._held().items():
                    if not _same(getattr(self, key), value):
                        setattr(self, key, value)
                if self.solution is not (solution := _solver.point(self._state)):
                    self.solution = solution
        finally:
            self._mirroring = False

    def _apply(self, *events: param.parameterized.Event) -> None:
        """Parameters were set from Python. This is their first watcher, so it can still refuse."""
        held = self._held()
        given = {e.name: e.new for e in events if not _same(e.new, held[e.name])}
        if not self._mirroring and not given.keys() & set(INPUTS):
            # A thrust that is set to the value that it has still becomes the input.
            same = {e.name: e.new for e in events if e.name in INPUTS}
            given |= same if len(same) == 1 else {}
        if not given:
            return
        with batch_call_watchers(self._state):
            try:
                with self._state.transaction():
                    settings.require(self._state, **given)
            except Refusal:
                with discard_events(self):
                    self.param.update({key: held[key] for key in given})
                raise
        self._mirror()


def _same(given: object, held: object) -> bool:
    return isinstance(given, str | Real) and not isinstance(given, bool) and given == held


def plot(name: str, **keys: Any) -> Any:
    """The plot `name` of `PLOTS` as a HoloViews object, for any keys of a link."""
    state = State(lessons=catalogue())
    _restore(state, keys)
    return _plot(state, name)


def show(*, lessons: str | Path | None = None) -> None:
    """Show a standalone `Dashboard` to the visitor whose page a Panel server is building.

    `lessons` is a folder of lessons to offer after our own.
    """
    page = Dashboard(standalone=True, lessons=lessons).__panel__()
    page.server_doc(title=document.TITLE, location=False)
