"""Every plot, by name. Plots arrange the solver layer's results and hold no physics."""

from dashboards._views.data import parity
from dashboards._views.overview import curves, rotor
from dashboards._views.turbine import plots as turbine
from dashboards._views.wake import plots as wake
from dashboards._views.yaw import cosine as yaw
from dashboards._views.yaw import maps

PLOTS = {
    plot.name: plot
    for plot in (
        curves.THRUST,
        curves.POWER,
        curves.VELOCITY,
        curves.PRESSURE,
        rotor.ROTOR,
        maps.POWER_MAP,
        maps.CLASSICAL_MAP,
        maps.UNIFIED_MAP,
        maps.DIFFERENCE_MAP,
        maps.DATA_MAP,
        yaw.RATIO_FIXED,
        yaw.RATIO_BEST,
        yaw.EXPONENT,
        wake.SIDEWAYS,
        wake.PRESSURE_PARTS,
        wake.LENGTH,
        wake.CENTRELINE,
        wake.BUDGET,
        turbine.INDUCTION,
        turbine.THRUST,
        turbine.POWER,
        parity.PARITY,
    )
}
