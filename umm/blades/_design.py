"""Glauert's optimum rotor, on a polar of our own."""

from numbers import Real

import numpy as np

from ._polar import Polar
from ._rotor import Rotor, count_blades

# Round numbers, near those of a thin, cambered wind-turbine aerofoil.
_LIFT_AT_ZERO, _LIFT_PER_DEG, _STALL_DEG = 0.4, 0.1, 12.0
#: C_d = this × (1 + C_l²), so the best ratio of lift to drag is 100, at C_l = 1.
_LEAST_DRAG = 0.005
_DESIGN_LIFT = 1.0
_RADIUS, _HUB = 50.0, 0.05
#: Cosine-spaced, like the solver's rings, so that one lies in the middle of each.
_STATIONS = 161
_TSR_RANGE = 0.5, 20.0


def design_rotor(*, tsr: float = 7.0, blades: int = 3, drag: bool = True) -> Rotor:
    """Glauert's (1935) optimum blade, which allows for wake rotation but not drag or tip loss.

        φ = ⅔ arctan(1 / (λ μ))        c = 8π r (1 − cos φ) / (B C_l)        twist = φ − α

    Its aerofoil has C_l = 0.4 + 0.1 α and C_d = 0.005 (1 + C_l²) for |α| ≤ 12°, stalls into a flat
    plate beyond, and works at α = 6°. The hub takes 5 % of a nominal radius of 50 m.

    Args:
        tsr: The tip-speed ratio to design for, 0.5 to 20.
        blades: Their number.
        drag: False gives the aerofoil no drag at any angle.

    >>> design_rotor(tsr=8, blades=2)
    <Rotor 'Glauert optimum for λ = 8': 2 blades, radius 50 m>
    """
    if isinstance(tsr, bool) or not isinstance(tsr, Real):
        raise TypeError(f"tsr must be one real number, not {tsr!r}.")
    if not _TSR_RANGE[0] <= tsr <= _TSR_RANGE[1]:
        raise ValueError("The design tip-speed ratio must be {:g} to {:g}.".format(*_TSR_RANGE))
    alpha = np.arange(-_STALL_DEG, _STALL_DEG + 0.25, 0.5)
    cl = _LIFT_AT_ZERO + _LIFT_PER_DEG * alpha
    polar = Polar.extended("Simple aerofoil", alpha, cl, _LEAST_DRAG * (1 + cl * cl))
    if not drag:
        polar = Polar("Simple aerofoil without drag", polar.alpha_deg, polar.cl, 0 * polar.cd)
    mu = _HUB + (1 - _HUB) * (1 - np.cos(np.linspace(0, np.pi, _STATIONS))) / 2
    phi = 2 / 3 * np.arctan(1 / (tsr * mu))
    return Rotor(
        name=f"Glauert optimum for λ = {tsr:g}",
        blades=blades,
        radius=_RADIUS,
        hub_radius=_HUB * _RADIUS,
        r=mu * _RADIUS,
        chord=8 * np.pi * mu * _RADIUS * (1 - np.cos(phi)) / (count_blades(blades) * _DESIGN_LIFT),
        twist_deg=np.degrees(phi) - (_DESIGN_LIFT - _LIFT_AT_ZERO) / _LIFT_PER_DEG,
        polars=(polar,),
        polar_r=np.array([_RADIUS]),
        polar_index=(0,),
        notes=("Not a real machine: its one aerofoil is our own.",),
    )
