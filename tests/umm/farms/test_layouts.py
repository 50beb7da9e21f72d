"""Layout files."""

import pytest

from umm import farms
from umm.tables import FileError

FLORIS = "farm:\n  layout_x: [0, 1.0e3]\n  layout_y: [0, 62.5]\n  turbine_type: [{}]\n"
PLACES = "{coordinates: {x: [0, 1000], y: [0, 62.5]}}"
TURBINE = "\nturbines: {rotor_diameter: 125}"


def read(text, **options):
    return farms.read_layout(text.encode(), **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,y\n0,0\n8,0.5", {}),
        ("x/D;y/D\n0;0\n8;0,5", {"diameter": 125}),
        ("X,Y\n0,0\n1000,62.5", {"diameter": 125}),
        ("x [m],y,rotor diameter\nm,m,m\n0,0,125\n1000,62.5,125", {}),
        ("UTM Easting (m),UTM Northing (m)\n0,0\n1000,62.5", {"diameter": 125}),
        ("layout_x_km,layout_y_km\n0,0\n1,0.0625", {"diameter": 125}),
        ("a,b [km]\n0,0\n1,0.0625", {"diameter": 125, "columns": {"x": "A", "y": "2"}}),
        ("x,y\n0,0\n8,0.5", {"diameter": 125, "units": {"x": "D"}}),
        ("case,x,y\n0,3,3\n1,0,0\n1,8,0.5", {"layout": 1}),
        (FLORIS.format("{rotor_diameter: 125}"), {}),
        (FLORIS.format("my_own"), {"diameter": 125}),
        (f"layouts: [{PLACES}]{TURBINE}", {}),
        (f"layouts: {PLACES}{TURBINE}", {}),
        (f"layouts: {{old: {{}}, new: {PLACES}}}{TURBINE}", {"layout": "new"}),
        (f"wind_farm:\n  layouts: [{PLACES}]\n  turbines: !include t.yaml", {"diameter": 125}),
    ],
)
def test_one_farm_in_many_forms(text, options):
    layout = read(text, **options)
    assert (layout.x.tolist(), layout.y.tolist()) == ([0, 8], [0, 0.5])


def test_set_points_names_and_what_is_left_out():
    layout = read("WTG,x,y,Ct',yaw [rad],hub height\n007,0,0,2,0.5,90\n,8,0,1,0,90")
    assert layout.labels == ("007", "2")
    assert layout.set_points["ct_prime"].tolist() == [2, 1]
    assert layout.set_points["yaw_deg"][0] == pytest.approx(28.6479)
    assert 'Not used: "hub height".' in layout.notes


def test_floris_names_its_turbine_and_its_wind():
    layout = read(FLORIS.format("nrel_5MW") + "flow_field: {wind_directions: [280, 280]}")
    assert (layout.diameter, layout.wind_direction_deg) == (125.88, 280)
    assert "125.88 m" in layout.notes[0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("x,y\n0,0\n1000,60", {}, "looks like metres"),
        ("x,y\n0,0\n8,0.5", {"diameter": 125}, "would overlap"),
        ("x [m],y [m]\n0,0\n8,0.5", {}, "diameter is needed"),
        ("x,y\n0,0\n8,0.5", {"diameter": -1}, "above 0"),
        ("x [mi],y [mi]\n0,0\n8,0.5", {}, "no position x"),
        ("x,y,D\n0,0,100\n900,0,120", {}, "from 100 to 120 m"),
        ("lat,lon\n55.1,7.2\n55.2,7.2", {}, "Project latitudes"),
        ("x,easting,y\n0,0,0", {}, "Choose one"),
        ("x,y,yaw\n0,0,5\n8,0,", {}, 'Row 3, column "yaw"'),
        ("x,y\n0,0", {"layout": "b"}, 'no layout "b"'),
        ("x,y\n0,0", {"columns": {"z": "x"}}, "Unknown quantity"),
        ("x,y\n" + "1,1\n" * 1001, {}, "limit is 1,000"),
        (FLORIS.format("my_own"), {}, 'in "my_own"'),
        (FLORIS.format("nrel_5MW, iea_15MW"), {}, "one size"),
        (FLORIS.replace("0, 62.5", "0"), {}, "2 values of x, but 1 of y"),
        (FLORIS.replace("62.5", "far"), {}, "Value 2 of layout_y"),
        (FLORIS, {"columns": {"x": "a"}}, "not a table"),
        ("wind_farm: !include my_farm.yaml", {}, '"my_farm.yaml": load that file'),
        ("layouts: {coordinates: {x: [7.1, 7.2], y: [55, 55]}}" + TURBINE, {}, "not in metres"),
        ("rotor_diameter: 120", {"name": "turbine.yaml"}, "no layout"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_doubtful_file_is_refused_with_its_cause(text, options, message):
    with pytest.raises(FileError, match=message):
        read(text, **options)
