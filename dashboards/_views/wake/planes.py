"""A simulated flow as the view keeps it: the plane at the hub's height, and its streamtube."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dashboards._state import values
from dashboards._state.attachments import refusing
from dashboards._state.store import Refusal
from dashboards._text import true_minus
from dashboards._views.wake.results import FIRST_X, LAST_X
from umm import fields, measurements
from umm.tables import FileError

#: The paper's planes by the name that a link gives them, and the C_T of each.
PUBLISHED = {"les:-2": -2.0, "les:1": 1.0, "les:1.5": 1.5}
_HALF_WIDTH = 3.0
#: The most points that are kept along x and y. The tube is found before any are dropped.
_MOST = (160, 100)
_DECIMALS = 5
_SETTINGS = ("ct_prime", "ct", "yaw_deg", "tilt_deg")
_STEP, _STEPS = 0.04, 360
_TEXT = values.text(2000)


@dataclass(frozen=True, eq=False)
class Plane:
    flow: fields.Field
    #: x, and the streamtube's mean u and p, as rows. Without a tube they are those on the axis.
    profile: Any
    #: Why there is no tube.
    reason: str = ""
    #: A key of `PUBLISHED`; empty for a user's own.
    link: str = ""

    @classmethod
    def of(cls, whole: fields.Field, link: str = "") -> Plane:
        near = (
            whole.x[(whole.x >= FIRST_X) & (whole.x <= LAST_X)],
            whole.y[abs(whole.y) <= _HALF_WIDTH],
        )
        if min(map(len, near)) < 4:
            raise FileError(
                "Hardly any of its points lie near the rotor. Give the rotor's centre and diameter."
            )
        x, y = (at[:: math.ceil(len(at) / most)] for at, most in zip(near, _MOST, strict=True))
        u, v, _, p = (each.round(_DECIMALS) for each in whole.at(x[:, None], y))
        if np.isnan(u).all():
            raise FileError("It has no values at the hub's height. Give the rotor's centre.")
        tube = fields.streamtube(whole)
        notes = [*whole.notes, *tube.notes]
        if (len(x), len(y)) != tuple(map(len, near)):
            notes.append(f"The picture keeps {len(x)} × {len(y)} of its points.")
        if tube.ok:
            notes.append(
                f"Its streamtube from 0.7 R has u_4 = {tube.u4:.3f}"
                + (true_minus(f" and Δp = {tube.dp:.3f}") if math.isfinite(tube.dp) else "")
                + f", and keeps its mass to {100 * tube.mass_error:.1f} %."
            )
            kept = (tube.x >= FIRST_X) & (tube.x <= LAST_X)
            profile = np.array([tube.x, tube.u, tube.p])[:, kept]
            profile = profile[:, :: math.ceil(kept.sum() / (2 * _MOST[0]))]
        else:
            profile = np.array([x, *whole.at(x, 0.0)[::3]])
        settings: dict[str, Any] = {key: getattr(whole, key) for key in _SETTINGS}
        name = "".join(c if c.isprintable() else " " for c in whole.name)[:80]
        flow = fields.Field(name=name, x=x, y=y, u=u, v=v, p=p, notes=tuple(notes), **settings)
        return cls(flow, profile.round(_DECIMALS), tube.reason, link)

    @property
    def point(self) -> dict[str, float]:
        """The settings of the simulation, as far as they are known."""
        flow = self.flow
        known = [key for key in ("ct_prime", "ct") if math.isfinite(getattr(flow, key))]
        return {key: getattr(flow, key) for key in (*known[:1], "yaw_deg", "tilt_deg")}

    @cached_property
    def streamlines(self) -> Any:
        """Rows of x and y, with NaN between lines. Some start where the flow is reversed."""
        flow = self.flow
        y = np.arange(0.075, _HALF_WIDTH, 0.15)
        starts = [(flow.x[0], each) for each in np.r_[y, -y] if flow.y[0] < each < flow.y[-1]]
        ahead = len(starts)
        column = np.argmin(np.nan_to_num(flow.u).min(axis=1))
        backwards = flow.y[(flow.u[column] < 0) & (abs(flow.y) > 0.05)]
        every = max(1, len(backwards) // 6)
        starts += [(flow.x[column], each) for each in backwards[::every]]

        def heading(points: Any) -> Any:
            velocity = np.array(flow.at(*points)[:2])
            return _STEP * velocity / np.maximum(np.hypot(*velocity), 1e-9)

        path = [np.array(starts, float).reshape(-1, 2).T]
        for _ in range(_STEPS):
            path.append(path[-1] + heading(path[-1] + heading(path[-1]) / 2))
        lines = np.stack(path[::2], axis=-1)
        lines[:, ahead:, _STEPS // 8 :] = np.nan  # about once round a bubble
        lines[..., -1] = np.nan
        lines = lines.reshape(2, -1)
        drawn = np.isfinite(lines[0])
        return lines[:, drawn | np.roll(drawn, 1)]

    def to_dict(self) -> dict[str, Any]:
        def strict(numbers: Any) -> Any:
            return np.where(np.isfinite(numbers), numbers, np.array(None)).tolist()

        flow = self.flow
        texts = {"name": flow.name, "notes": flow.notes, "reason": self.reason, "link": self.link}
        numbers = {key: strict(getattr(flow, key)) for key in (*_SETTINGS, *"xyuvp")}
        return texts | numbers | {"profile": strict(self.profile)}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> Plane:
        rest = dict(saved)
        try:
            parts: dict[str, Any] = {key: np.array(rest.pop(key), float) for key in "xyuvp"}
            parts |= {key: float(np.array(rest.pop(key), float).item()) for key in _SETTINGS}
            notes = tuple(map(_TEXT, rest.pop("notes")))
            flow = fields.Field(name=_TEXT(rest.pop("name")), notes=notes, **parts)
            profile = np.array(rest.pop("profile"), float)
            link = values.choice(("", *PUBLISHED))(rest.pop("link"))
            plane = cls(flow, profile, _TEXT(rest.pop("reason")), link)
        except (KeyError, TypeError, ValueError, OverflowError):
            raise Refusal("Its simulated plane is damaged.") from None
        fits = np.less_equal(flow.u.shape, _MOST).all() and profile.size <= 6 * _MOST[0]
        if rest or not fits or profile.ndim != 2 or len(profile) != 3:
            raise Refusal("Its simulated plane is damaged.")
        return plane


def published(link: str, *, download: bool = False) -> Plane:
    """One of the paper's planes. They are fetched only if asked, and if no folder was named."""
    if link not in PUBLISHED:
        raise Refusal(f"The only planes that a link can name are {', '.join(PUBLISHED)}.")
    fetch = download and not os.environ.get("UMM_LES_DIR")
    with refusing():
        try:
            found = measurements.load_les().planes
        except FileError:
            if not fetch:
                raise
            found = ()
        if fetch and not found:
            found = measurements.load_les(folder=measurements.download_les()).planes
    if not found:
        raise Refusal("The paper's simulations here lack its planes, the file LES_fields.mat.")
    return Plane.of(next(each for each in found if each.ct == PUBLISHED[link]), link)
