"""How a rotor stands in the flow, in the terms that the equations use."""

from typing import NamedTuple

import numpy as np

from .._types import Floats


def pick(values: Floats, index: object) -> Floats:
    """Some points of an array. A scalar stands for every point, so it stays as it is."""
    return values[index] if values.ndim else values


class Rotor(NamedTuple):
    """The misalignment θ and β of each point. Each field is a NumPy scalar or a flat array."""

    cos: Floats
    cos2: Floats
    #: sin²θ / 16, so that the lateral speed v has v² = skew · C_T².
    skew: Floats
    #: The part of Eq. 4 that does not depend on the flow: cos^1.5 θ / (2β).
    length: Floats

    @classmethod
    def facing(cls, cos: Floats, beta: Floats) -> "Rotor":
        cos2 = cos * cos
        return cls(cos, cos2, (1 - cos2) / 16, cos * np.sqrt(cos) / (2 * beta))

    def pick(self, index: object) -> "Rotor":
        return Rotor(*(pick(field, index) for field in self))


def orientation(yaw_deg: Floats, tilt_deg: Floats) -> tuple[Floats, Floats, Floats]:
    """cos θ, and the v4 and w4 that a unit of C_T causes (Eq. 3)."""
    # Both are within ±90°, where one tangent gives the sine and the cosine at less cost.
    tan_yaw, tan_tilt = np.tan(yaw_deg * (np.pi / 180)), np.tan(tilt_deg * (np.pi / 180))
    cos_yaw = 1 / np.sqrt(1 + tan_yaw * tan_yaw)
    cos = cos_yaw / np.sqrt(1 + tan_tilt * tan_tilt)
    return cos, -0.25 * tan_yaw * cos_yaw, 0.25 * tan_tilt * cos
