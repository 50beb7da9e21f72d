"""The scenarios and the present point as a table, for the page, for reports and for download."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

import umm
from dashboards import _solver as results
from dashboards._state.store import State
from dashboards._text import SYMBOLS, exact, fixed, significant

# Each physical result: its column, its label, its name in `umm.Physical` and the divisor.
_PHYSICAL = (
    ("thrust_kn", "Thrust (kN)", "thrust_n", 1e3),
    ("power_mw", "Power (MW)", "power_w", 1e6),
    ("disk_speed_m_s", "Speed at the disk (m/s)", "disk_speed_m_s", 1),
    ("u4_m_s", "u_4 (m/s)", "u4_m_s", 1),
    ("v4_m_s", "v_4 (m/s)", "v4_m_s", 1),
    ("w4_m_s", "w_4 (m/s)", "w4_m_s", 1),
    ("x0_m", "x_0 (m)", "x0_m", 1),
    ("dp_pa", "Δp (Pa)", "dp_pa", 1),
)
_GIVEN = {"ct_prime": "C_T′", "yaw_deg": "γ (°)", "tilt_deg": "Tilt (°)", "beta": "β"}
_SOLVED = ("an", "ct", "cp", "u4", "v4")


@dataclass(frozen=True)
class Cell:
    label: str
    text: str
    change: str = ""


@dataclass(frozen=True)
class Row:
    number: int | None  #: None for the present point
    name: str
    baseline: bool
    cells: list[Cell]


def inputs(state: State) -> str:
    """The present inputs in a line, to six digits."""
    given = [
        f"{SYMBOLS[key]} = {value:g}{'°' if key.endswith('_deg') else ''}"
        for key, value in state.point.arguments().items()
    ]
    return ", ".join(given + ([f"C_T capped at {exact(state.ct_max)}"] if state.ct_max else []))


def physical(state: State, solution: umm.Solution) -> list[tuple[str, str, Any]]:
    """The column name, label and value of each physical result."""
    si = results.physical(state, solution)
    return [(name, label, getattr(si, field) / per) for name, label, field, per in _PHYSICAL]


def _baseline(state: State) -> str:
    return state.baseline or (state.scenarios[0].name if state.scenarios else "")


def _solutions(state: State) -> list[tuple[str, umm.Solution]]:
    """The scenarios by name, then the present point, whose name is empty."""
    return [*((s.name, s.point.solve()) for s in state.scenarios), ("", results.point(state))]


def scenario_rows(state: State) -> list[Row]:
    solutions = _solutions(state)
    baseline = dict(solutions)[_baseline(state)]
    rows = []
    for number, (name, solution) in enumerate(solutions, 1):
        compared = name != _baseline(state)
        cells = [Cell(label, f"{getattr(solution, q):z.4g}") for q, label in _GIVEN.items()]
        for quantity in _SOLVED:
            value, base = getattr(solution, quantity), getattr(baseline, quantity)
            change = fixed(value - base, sign="+") if compared else ""
            cells.append(Cell(SYMBOLS[quantity], fixed(value), change))
        if state.units:
            pairs = zip(physical(state, solution)[:2], physical(state, baseline), strict=False)
            for (_, label, value), (_, _, base) in pairs:
                change = ("+" if value >= base else "") + significant(value - base)
                cells.append(Cell(label, significant(value), change if compared else ""))
        rows.append(Row(number if name else None, name, not compared, cells))
    return rows


def frame(state: State) -> pd.DataFrame:
    solutions = _solutions(state)
    rows = [
        {quantity: getattr(solution, quantity) for quantity in SYMBOLS}
        | {column: value for column, _, value in physical(state, solution) if state.units}
        for _, solution in solutions
    ]
    table = pd.DataFrame(rows)
    names = [name for name, _ in solutions]
    changes = (table - table.iloc[names.index(_baseline(state))]).add_suffix("_difference")
    table.insert(0, "name", [name or "(present point)" for name in names])
    table.insert(1, "baseline", [name == _baseline(state) for name in names])
    return table.join(changes)
