"""One small curve of our own, in every format."""

import io

import openpyxl

SPEED, CT, POWER_KW = [4.0, 8.5, 12.0], [0.82, 0.8, 0.455], [150.5, 1400.0, 2000.0]
ROWS = [["ws", "ct", "power [kW]"], *map(list, zip(SPEED, CT, POWER_KW, strict=True))]
CSV = "ws,ct,power [kW]\n4,0.82,150.5\n8.5,0.8,1400\n12,0.455,2000\n"
FLORIS = """\
turbine_type: Zürich
rotor_diameter: 100
power_thrust_table:
  ref_air_density: 1.2
  ref_tilt: 6
  controller_dependent_turbine_parameters: {beta: -0.4, rotor_diameter: 1}
  wind_speed: [4, 8.5, 12]
  power: [150.5, 1.4e3, 2e3]
  thrust_coefficient: [0.82, .8, 455e-3]
floating_tilt_table:
  wind_speed: [1, 2]
  tilt: [5, 5]
"""
WINDIO = """\
name: Zürich
rotor_diameter: 100
performance:
  power_curve:
    power_values: [150500, 1400000, 2000000]
    power_wind_speeds: [4, 8.5, 12]
  Ct_curve:
    Ct_values: [0.82, 0.8, 0.455]
    Ct_wind_speeds: [4, 8.5, 12]
"""
WTG = """\
<?xml version="1.0" encoding="UTF-8"?>
<WindTurbineGenerator Description="Zürich" RotorDiameter="100">
<PerformanceTable AirDensity="1.0"><DataTable>
<DataPoint WindSpeed="4" PowerOutput="100000" ThrustCoEfficient="0.7"/>
</DataTable></PerformanceTable>
<PerformanceTable AirDensity="1.225"><Comments>Mode 0</Comments><DataTable>
<DataPoint WindSpeed="4" PowerOutput="150500" ThrustCoEfficient="0.82"/>
<DataPoint WindSpeed="8.5" PowerOutput="1400000" ThrustCoEfficient="0.8"/>
<DataPoint WindSpeed="12" PowerOutput="2000000" ThrustCoEfficient="0.455"/>
</DataTable></PerformanceTable>
</WindTurbineGenerator>
"""
TEXTS = {"csv": CSV, "floris": FLORIS, "windio": WINDIO, "wtg": WTG}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def curve(turbine):
    return turbine.wind_speed.tolist(), turbine.ct.tolist(), turbine.power_kw.tolist()


def noted(result, words):
    return any(words in note for note in result.notes)
