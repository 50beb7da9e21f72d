"""A turbine with the user's facts in place of its file's, and what is implausible about one."""

from dataclasses import replace

import numpy as np

from umm.tables._names import AIR
from umm.turbines._curve import STANDARD_DENSITY
from umm.turbines._turbine import Turbine, knee_of, on_all_speeds, wind_power_kw, within

# The unified model's highest C_P is 0.598, and tables round. Working turbines exceed 0.15.
_PLAUSIBLE_CP = (0.15, 0.62)
_HIGHEST_RATED = 22.0  # m/s
_HIGHEST_CT = 2.0  # over most of a curve; single rows at cut-in can exceed it


def adjust(
    turbine: Turbine,
    *,
    diameter: float | None = None,
    density: float | None = None,
    ref_tilt_deg: float | None = None,
    rated_speed: float | None = None,
) -> Turbine:
    """The turbine with these facts, and a note on what follows. Bad ones raise `FileError`.

    `density` is the site's, in kg/m³. The curve is corrected to it from its own density, or else
    from 1.225, as IEC 61400-12-1 does for a pitch-regulated turbine: each power and C_T comes at
    (ρ_curve/ρ_site)^⅓ times its wind speed. Rated power, cut-in and cut-out stay. The other facts
    replace the turbine's own, and leave its curve as it is.

    >>> from umm.turbines import idealised_turbine
    >>> round(adjust(idealised_turbine(), density=1.0).above_rated[0], 2)
    11.77
    """
    before = doubts(turbine)
    facts = {"diameter": diameter, "ref_tilt_deg": ref_tilt_deg}
    notes = [note for note in turbine.notes if note not in before]
    if ref_tilt_deg is not None and ref_tilt_deg != turbine.ref_tilt_deg:
        notes = [note for note in notes if note != tilt_note(turbine.ref_tilt_deg)]
        notes += [tilt_note(ref_tilt_deg)] if ref_tilt_deg else []
    if all(value is None for value in (*facts.values(), density, rated_speed)):
        return turbine
    turbine = replace(turbine, **{k: v for k, v in facts.items() if v is not None})  # type: ignore[arg-type]
    if density is not None:
        turbine = _at_density(turbine, density, notes)
    if rated_speed is not None:
        turbine = replace(turbine, rated_speed=rated_speed)
    return replace(turbine, notes=(*notes, *doubts(turbine)))


def tilt_note(tilt_deg: float) -> str:
    return f"The curve already includes the reference tilt of {tilt_deg:g}°."


def is_air(density: float) -> bool:
    return AIR[0] / 2 <= density <= 2 * AIR[1]


def _at_density(turbine: Turbine, density: float, notes: list[str]) -> Turbine:
    moved = replace(turbine, density=density)
    own = turbine.density or STANDARD_DENSITY
    if density == own:
        return moved
    if not 0.25 < density / own < 4:
        notes.append(
            f"{density:g} kg/m³ is another fluid than the curve's {own:g} kg/m³, so power and "
            "energy are not corrected for it. It only scales the thrust force."
        )
        return moved
    stretch = float(np.cbrt(own / density))
    origin = f"the file's {own:g} kg/m³" if turbine.density else f"an assumed {own:g} kg/m³"
    notes.append(
        f"Power and C_T were corrected from {origin} to {density:g} kg/m³ as in IEC 61400-12-1 "
        f"for a pitch-regulated turbine: each comes at {stretch:.3f} times its wind speed."
    )
    curve = on_all_speeds(turbine)
    first, last = turbine.speed_range

    def corrected(speed: np.ndarray, values: np.ndarray, old: np.ndarray, power: int) -> np.ndarray:
        """`values` are the curve's, and `old` those at `speed`, which stay where it is parked."""
        runs = (curve.wind_speed >= first) & (curve.wind_speed <= last)
        source = np.clip(speed / stretch, first, last)
        # Before the first row that runs, C_P and C_T stay as they are there.
        share = np.minimum(speed / stretch / np.maximum(source, 1e-300), 1) ** power
        new = within(source, curve.wind_speed[runs], values[runs]) * share
        inside = (speed >= first) & (speed <= last)
        step = np.isin(speed, (first, last)) & (old == 0)
        return np.where(inside & ~step, new, old)

    speed = turbine.wind_speed
    moved = replace(
        moved,
        ct=corrected(speed, curve.ct, turbine.ct, 0),
        rated_speed=turbine.rated_speed and turbine.rated_speed * stretch,
    )
    if curve.power_kw is None or turbine.power_kw is None:
        return moved
    # The rows keep the file's speeds, so the corners between them go in a curve of their own.
    corners = (curve.wind_speed * stretch).round(10)
    corners = corners[(corners > first) & (corners < last) & ~np.isin(corners, curve.wind_speed)]
    own_speed = np.concatenate([curve.wind_speed, corners])
    old = np.concatenate([curve.power_kw, np.ones_like(corners)])
    order = np.argsort(own_speed, kind="stable")
    power = corrected(own_speed, curve.power_kw, old, 3)
    return replace(
        moved,
        power_kw=corrected(speed, curve.power_kw, turbine.power_kw, 3),
        power_curve=(own_speed[order], power[order]),
    )


def _outliers(speed: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The rows far above or below both of their neighbours, where those are close and running."""
    before, own, after = values[:-2], values[1:-1], values[2:]
    low, high = np.minimum(before, after), np.maximum(before, after)
    alike = (low > 0) & (high < 2 * low) & (speed[2:] < 2 * speed[:-2])
    return 1 + np.flatnonzero(alike & (own >= 0) & ((own > 2 * high) | (own < low / 2)))


def doubts(turbine: Turbine) -> list[str]:
    """A note on each thing about the curve that no real turbine does."""
    notes = []
    curve = on_all_speeds(turbine)
    speed, power = curve.wind_speed, curve.power_kw
    for values, what, meaning in (
        (turbine.power_kw, "Power", "It counts against the yearly energy"),
        (turbine.ct, "C_T", "The rotor is a propeller there"),
    ):
        if values is not None and (count := int(np.sum(values < 0))):
            at = ", ".join(f"{u:.4g}" for u in turbine.wind_speed[values < 0][:6])
            at += ", …" * (count > 6)
            notes.append(
                f"{what} is negative in {count:,} row{'s' * (count > 1)}, at {at} m/s, down to "
                f"{np.nanmin(values):g}{' kW' * (what == 'Power')}. {meaning}; check the sign."
            )
        if values is not None and (odd := _outliers(turbine.wind_speed, values)).size:
            notes.append(
                f"{what} at {turbine.wind_speed[odd[0]]:.4g} m/s is {values[odd[0]]:g}"
                f"{' kW' * (what == 'Power')}, far from the rows on either side. It counts as it "
                "is; check for a typing error."
            )
    if np.mean(turbine.ct > _HIGHEST_CT) > 0.25 and "thrust" in turbine.columns:
        notes.append(
            f"The thrust gives a C_T of up to {np.nanmax(turbine.ct):.3g}. Check its unit, and "
            "that the diameter is not a radius."
        )
    if power is not None and turbine.diameter is not None and (power > 0).any():
        wind = wind_power_kw(speed, turbine.diameter, turbine.density)
        # Measured curves are noisy near standstill, so judge where the power is large.
        strong = (wind > 0) & (power > 0.2 * np.nanmax(power))
        with np.errstate(over="ignore", invalid="ignore"):
            cp = float(np.max(power[strong] / wind[strong], initial=0))
        size = f"a diameter of {turbine.diameter:g} m"
        if cp > _PLAUSIBLE_CP[1]:
            radius = f" If that is the radius, the diameter is {2 * turbine.diameter:g} m."
            notes.append(
                f"The power exceeds what {size} allows: it implies C_P = {cp:.3g}, and no rotor "
                f"exceeds 0.6.{radius if _PLAUSIBLE_CP[0] < cp / 4 < _PLAUSIBLE_CP[1] else ''}"
            )
        elif 0 < cp < _PLAUSIBLE_CP[0] and speed[strong][0] < 12:
            notes.append(
                f"The power is very low for {size}: its best C_P is {cp:.2g}. Check the diameter "
                "and the units."
            )
    found = knee_of(turbine)
    if found and found.speed > _HIGHEST_RATED:
        notes.append(
            f"The curve reaches rated only at {found.speed:g} m/s. If its wind speeds are in km/h, "
            "mph or knots, choose that unit."
        )
    return notes
