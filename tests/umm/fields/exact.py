"""A flow without divergence in which every tube about y_c has mean u = f and mean v = h."""

import numpy as np
from scipy.integrate import cumulative_trapezoid

from umm.fields import Field

X4 = 1.5
FINE = np.linspace(-10, 10, 20001)


def f(x, depth=0.6):
    return 1 - depth * np.exp(-(((x - X4) / 1.5) ** 2))


def f_slope(x, depth):
    return (1 - f(x, depth)) * 2 * (x - X4) / 1.5**2


def h(x, v4):
    return v4 * np.exp(-((x - 0.5) ** 2))


def centre(x, v4, depth):
    drift = cumulative_trapezoid(h(FINE, v4) / f(FINE, depth), FINE, initial=0)
    return np.interp(x, FINE, drift - drift[FINE.size // 2])


def tube(yaw_deg, v4, depth=0.6):
    """The mass flux and v4 of the tube from 0.7 R, which under yaw is not quite about y_c.

    Along a streamline (y − y_c) √f and z √f are constant, so the seeds fix every section.
    """
    angle, yaw = np.linspace(0, 2 * np.pi, 2001), np.radians(yaw_deg)
    x, y = np.outer([-np.sin(yaw), np.cos(yaw)], 0.35 * np.cos(angle))
    across, up = np.sqrt(f(x, depth)) * [y - centre(x, v4, depth), 0.35 * np.sin(angle)]
    flux = np.trapezoid(across, up)
    offset = np.trapezoid(across**2 / 2, up) / flux / np.sqrt(f(FINE, depth))
    v = h(FINE, v4) - offset * f_slope(FINE, depth) / 2
    return flux / (np.pi / 4), v[np.argmax(abs(v))]


def arrays(shape=(31, 25, 21), *, v4=0.0, depth=0.6, span=1.2, ends=(-3.5, 2.5)):
    """x, y, z, u, v, w and p; without a third length, the plane z = 0."""
    lines = [np.linspace(*ends, shape[0]), *(np.linspace(-span, span, n) for n in shape[1:])]
    x, y, *z = np.meshgrid(*lines, indexing="ij", sparse=True)
    flow = {
        "u": f(x, depth),
        "v": h(x, v4) - (y - centre(x, v4, depth)) * f_slope(x, depth) / 2,
        "p": -0.05 * np.exp(-((x - X4) ** 2)),
    }
    flow |= {"w": -z[0] * f_slope(x, depth) / 2} if z else {}
    whole = {name: np.broadcast_to(values, shape).copy() for name, values in flow.items()}
    return dict(zip("xyz", lines, strict=False)) | whole


def field(*shape, yaw_deg=0.0, tilt_deg=0.0, **settings):
    return Field(**arrays(*shape, **settings), yaw_deg=yaw_deg, tilt_deg=tilt_deg)
