"""The terms of the typeset equations: as symbols, and as the present numbers."""

import math

from dashboards import _solver as results
from dashboards._state.store import State
from dashboards._text import fixed, symbols, true_minus
from umm import equations

GLOSSARY = {
    "a_n": "Induction: the share of the wind normal to the rotor that is lost at the disk.",
    "C_T′": "Local thrust coefficient: thrust over ½ρA times the squared normal speed at the disk. "
    "Pitch and rotor speed set it.",
    "C_T": "Thrust coefficient: thrust over ½ρA u_∞².",
    "C_P": "Power coefficient: power over ½ρA u_∞³. It equals C_T (1 − a_n) cos γ.",
    "γ": "Yaw, positive anticlockwise seen from above. Positive yaw gives v_4 < 0.",
    "θ": "Misalignment from yaw and tilt together: cos θ = cos γ cos(tilt).",
    "β": "The rate at which the shear layer around the wake grows.",
    "u_4, v_4, w_4": "Streamwise, sideways and vertical velocity at the near wake's outlet.",
    "x_0": "Length of the near wake: the distance at which its shear layers meet.",
    "Δp": "Outlet pressure less ambient, p_4 − p_1. Classical theory takes it as zero.",
    "p^NL": "The part of Δp that comes from advection, from the Euler equations.",
    "u_∞, ρ, A, D": "Free-stream speed, density, rotor area and rotor diameter.",
}
_LETTERS = {
    "an": "a_n",
    "ct_prime": "C_T′",
    "ct": "C_T",
    "u4": "u_4",
    "x0": "x_0",
    "dp": "Δp",
    "dp_nonlinear": "p^NL",
    "beta": "β",
}

#: Below this C_T, Eqs. 1 and 4 as printed divide by little more than rounding errors.
_LIGHTEST = 1e-4

Terms = dict[str, str]


def _right_sides(q: dict[str, float], angle: float) -> dict[str, float]:
    """What each printed equation makes of the solver's numbers."""
    rotor = {"ct_prime": q["ct_prime"], "yaw_deg": angle}
    sides = {
        "u4": equations.streamwise_velocity(**rotor, an=q["an"], dp=q["dp"]),
        "v": equations.lateral_velocity(**rotor, an=q["an"]),
        "dp": equations.outlet_pressure(**rotor, an=q["an"], x0=q["x0"]),
        "ct_prime": equations.local_thrust(ct=q["ct"], yaw_deg=angle, an=q["an"]),
    }
    if abs(q["ct"]) < _LIGHTEST:
        return sides | {"an": q["an"], "x0": q["x0"]}
    return sides | {
        "an": equations.induction(**rotor, u4=q["u4"], v4=q["v"], dp=q["dp"]),
        "x0": equations.near_wake_length(yaw_deg=angle, an=q["an"], u4=q["u4"], beta=q["beta"]),
    }


def _typeset(values: dict[str, float]) -> Terms:
    return {name: true_minus(fixed(value)) for name, value in values.items()}


def terms(state: State) -> tuple[Terms, Terms, Terms]:
    """Each term as a symbol, as a number inside a formula, and as a result."""
    point = results.point(state)
    values = {name: float(getattr(point, name)) for name in _LETTERS}
    if state.tilt_deg:
        angle = math.degrees(math.acos(results.facing(state)))
        values["v"] = -math.copysign(math.hypot(point.v4, point.w4), point.ct)
        letters = _LETTERS | {"angle": "θ", "v": "v"}
    else:
        angle, values["v"] = state.yaw_deg, float(point.v4)
        letters = _LETTERS | {"angle": "γ", "v": "v_4"}
    numbers = _typeset(values) | {"angle": true_minus(f"{angle:.5g}°")}
    return (
        {name: symbols(text) for name, text in letters.items()} | {"times": " "},
        {name: f"({n})" if n[0] == "−" else n for name, n in numbers.items()} | {"times": " · "},
        _typeset(_right_sides(values, angle)),
    )
