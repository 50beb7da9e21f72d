"""Facts wherever people write them, and notes on values that cannot be right."""

import json

import pytest

from tests.umm.tables.samples import CSV, CT, ROWS, SPEED, noted, workbook
from umm.tables import FileError
from umm.turbines import read_turbine

LISTS = {"ws": SPEED, "ct": CT}
FACTS = {
    "under the table": CSV + "\nRotor diameter,100,m\nTilt angle,5,deg\nAir density,1.1\n",
    "in comments under it": CSV + "# D = 100 m\n# tilt: 5\n# rho = 1.1 kg/m3\n",
    "beside the header": workbook(
        A=[
            [*ROWS[0], None, "Diameter", 100],
            [*ROWS[1], None, "Tilt", 5],
            [*ROWS[2], None, "Air density", 1.1],
            ROWS[3],
        ]
    ),
    "with units in the names": "diameter in m: 100\ntilt_deg: 5\nair_density_kg_m3: 1.1\n" + CSV,
    "as an area": "Swept area: 7,854 m²\nTilt: 5°\nrho: 1.1\n" + CSV,
    "among others": "Diameter,100\nTilt,5\nBlade density,1900\nAir density,1.1\n" + CSV,
    "in groups": json.dumps(
        {
            "turbine": {
                "rotor": {"diameter": {"value": 100, "unit": "m"}, "tilt_angle": 5},
                "tower": {"diameter": 6},
                "performance": {"air_density": 1.1, "table": LISTS},
            }
        }
    ),
}


def read(data, **options):
    return read_turbine(data.encode() if isinstance(data, str) else data, **options)


@pytest.mark.parametrize("form", FACTS)
def test_facts_are_found(form):
    turbine = read(FACTS[form])
    found = turbine.diameter, turbine.ref_tilt_deg, turbine.density
    assert found == pytest.approx((100, 5, 1.1), rel=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "Blade density,1900\n" + CSV,
        "ws,ct,power_1000\n4,.8,90\n12,.5,1000\n",
        "ws,ct\n4,.8\n8,.7\n# rho=1.1\n4,.9\n8,.8\n",
    ],
)
def test_what_is_not_the_curves_density(text):
    assert read(text).density is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ws,ct,power_kw\n12,.5,2000\n13,.4,20000\n14,.3,2000", "Power at 13 m/s is 20000 kW"),
        ("ws,ct,power_kw\n12,.5,2000\n13,.4,0\n14,.3,2000", "Power at 13 m/s is 0 kW"),
        ("ws,ct\n6,.8\n7,.08\n8,.8", "C_T at 7 m/s is 0.08"),
        ("ws,ct,power_kw\n4,.8,9e4\n12,.5,2e6", "no turbine gives 2,000,000 kW"),
        ("Rated power: 2 MW\nD = 50 m\nws,ct,cp\n8,.8,.45\n10,.7,.4", "not a radius"),
        ("ws,ct,yaw\n4,.8,20\n8,.7,20", "taken to be for zero yaw"),
        (json.dumps({"a": LISTS, "b": LISTS, "c": {"ws": [4], "power": [9]}}), "Power is not used"),
    ],
)
def test_doubts_are_noted(text, words):
    assert noted(read(text), words)


def test_power_in_a_shorter_table_is_not_called_unused():
    assert not noted(read("ws,ct,ws,P [kW]\n4,.8,4,90\n6,.8,8,900\n8,.7,,\n"), "not used")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ws,ct\n8,900\n12,2000", "even in percent"),
        ("id,x,y,type\nT1,0,0,V112", "farm's layout"),
        ('{"a": [{"$ref": "#/b"}, {"$ref": "rose.yaml"}, {"$ref": "t.yaml"}]}', '"t.yaml": load'),
        ("name: a\nenergy_resource: !include wind.yaml", "describes a site"),
    ],
)
def test_refusals_give_the_true_reason(text, words):
    with pytest.raises(FileError, match=words):
        read(text)
