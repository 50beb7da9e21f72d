"""The speed at any point of one farm."""

import functools
from typing import Any, NamedTuple, cast

import numpy as np
from scipy import special

import umm
from umm.farms._farm import Farm
from umm.farms._wake import ABREAST, FAR, Floats, Outlet, Path, into_wind

#: In diameters: a rotor's own flow is drawn this far ahead and aside, where it is under 1 % of u∞.
_AROUND = 2.0
#: And it starts to give way to the far wake this far behind.
_HANDOVER = 1.0
_STATIONS = np.linspace(-_AROUND, FAR, 201)
#: In radii, the width of the tube's drawn edge at the rotor, and its growth in a diameter behind
#: and ahead. They are chosen for the eye, to meet the far wake smoothly.
_EDGE, _SHEAR, _AHEAD = 0.08, 0.1, 0.45


class Wakes(NamedTuple):
    """One solved farm, in flat arrays with a value for each turbine."""

    farm: Farm
    model: str
    inflow: Floats
    outlet: Outlet


def speed_at(wakes: Wakes, near_wake: bool, x: Floats, y: Floats, z: Floats) -> Floats:
    farm, model, inflow, outlet = wakes
    outlets = np.stack(outlet, -1)
    towers = np.stack(farm.in_wind(), -1)
    with np.errstate(invalid="ignore", over="ignore"):
        along, across = into_wind(x, y, farm.wind_direction_deg[0])
        along, across, z = np.broadcast_arrays(along, across, z)
        known = np.isfinite(along + across + z) & np.isfinite(towers).all()
        speed = np.where(known, 1.0, np.nan)
        for i in np.lexsort(towers.T[::-1]):
            behind, aside = along - towers[i, 0], across - towers[i, 1]
            if np.isnan(inflow[i]):
                speed[behind > ABREAST] = np.nan
                continue
            spreading, deficit = farm.spreading[i], np.zeros(speed.shape)
            # Further aside than this no wake reaches, however it is deflected.
            wake = known & (behind > ABREAST) & (abs(aside) < 3 + (1 + 4 * spreading) * behind)
            path = Path.to(behind[wake], aside[wake], spreading)
            deficit[wake] = path.deficit(inflow[i], Outlet(*outlets[i]), z[wake])
            near = known & (behind > -_AROUND) & (behind < FAR) & (abs(aside) < _AROUND)
            if near_wake and near.any():
                rotor = Farm(*(values[i] for values in farm))
                own, far_share = _near(rotor, model, behind[near], aside[near], z[near])
                deficit[near] = inflow[i] * own * (1 - far_share) + deficit[near] * far_share
            speed -= deficit
    return speed


@functools.lru_cache(maxsize=64)
def _streamtube(model: str, **point: float) -> Any:
    """The schematic's profile, or None if it has none."""
    flow = umm.flow_field(umm.solve(**cast(Any, point), model=model))
    return flow.profile(_STATIONS) if flow.ok else None


def _near(rotor: Farm, model: str, x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats]:
    """The deficit in the rotor's streamtube, and the share that the far wake has taken over.

    The tube's edge is softened: behind the rotor as by a shear layer, and more so ahead, since
    the pressure that slows the air there reaches well outside the tube.
    """
    names = ("ct_prime", "yaw_deg", "tilt_deg", "beta")
    if (tube := _streamtube(model, **{n: float(getattr(rotor, n)) for n in names})) is None:
        return 0.0, 1.0
    rim = _smooth_step(np.maximum(-x, abs(y)) - (_AROUND - 1))
    far_share = np.maximum(_smooth_step((x - _HANDOVER) / (FAR - _HANDOVER)), rim)
    # Near a yawed rotor the sections lean with it.
    yaw = np.radians(rotor.yaw_deg)
    half = np.cos(yaw) / 2
    x = x + np.tan(yaw) * np.clip(y, -half, half) * (1 - _smooth_step(abs(x) / _AROUND))
    u, centre_y, centre_z, area = (
        np.interp(x, tube.x, values) for values in (tube.u, tube.y, tube.z, tube.area)
    )
    edge = 2 * np.hypot(y - centre_y, z - centre_z) - np.sqrt(area)
    softness = _EDGE + np.where(x > 0, _SHEAR * x, -_AHEAD * x)
    shape = special.expit(-edge / softness) / special.expit(np.sqrt(area) / softness)
    return (1 - u) * shape, far_share


def _smooth_step(part: Floats) -> Floats:
    part = np.clip(part, 0, 1)
    return part * part * (3 - 2 * part)
