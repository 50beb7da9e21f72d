"""Every plot, by name. Plots arrange the solver layer's results and hold no physics."""

from . import curves, maps, parity, rotor, turbine, wake, yaw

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
