"""The `Cp_Ct_Cq` table that the ROSCO controller and its toolbox read."""

import numpy as np

from ._polar import Array
from ._solution import Solution

#: The format wants a wind speed. No result depends on it, since each polar has one Reynolds number.
_NOMINAL_WIND = 10.0


def to_rosco(surface: Solution) -> str:
    """A surface as text, with C_Q = C_P / λ. A point without an answer is written as nan.

    Args:
        surface: From `solve(rotor, tsr=tsr[:, None], pitch_deg=pitch)`, both rising, at one yaw,
            tilt and β.
    """
    s = surface
    if (
        np.ndim(s.cp) != 2
        or not s.cp.size
        or np.ptp(s.tsr, axis=1).any()
        or np.ptp(s.pitch_deg, axis=0).any()
    ):
        raise ValueError("A ROSCO table needs a row for each tsr and a column for each pitch.")
    if any(np.ptp(values) != 0 for values in (s.yaw_deg, s.tilt_deg, s.beta)):
        raise ValueError("A ROSCO table holds one yaw, one tilt and one β.")
    tsr, pitch = s.tsr[:, 0], s.pitch_deg[0]
    if (np.diff(tsr) <= 0).any() or (np.diff(pitch) <= 0).any():
        raise ValueError("A ROSCO table needs tip-speed ratios and pitches that rise.")
    # The controller counts lines, and the toolbox looks for capitalised words such as "Power".
    name = " ".join("".join(c if c.isprintable() else " " for c in s.rotor.name).lower().split())
    lines = [
        f"# ----- Rotor performance tables for {name.replace('λ', 'tsr')} -----",
        f"# ----- umm blades: {s.model} model, {s.averaging} averaging, yaw {s.yaw_deg.flat[0]:g} "
        f"deg, tilt {s.tilt_deg.flat[0]:g} deg, beta {s.beta.flat[0]:g} -----",
        "",
        f"# Pitch angle vector, {pitch.size} entries - x axis (matrix columns) (deg)",
        _row(pitch, ".10g"),
        f"# TSR vector, {tsr.size} entries - y axis (matrix rows) (-)",
        _row(tsr, ".10g"),
        "# Wind speed vector - z axis (m/s)",
        f"{_NOMINAL_WIND}",
    ]
    for title, values in (("Power", s.cp), (" Thrust", s.ct), ("Torque", s.cp / s.tsr)):
        lines += ["", f"# {title} coefficient", "", *(_row(row, ".6f") for row in values), ""]
    return "\n".join(lines).encode("ascii", "replace").decode() + "\n"


def _row(values: Array, style: str) -> str:
    return "   ".join(format(value, style) for value in values)
