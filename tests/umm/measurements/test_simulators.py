import numpy as np
import pytest

from tests.umm.tables.samples import noted
from umm.measurements import read_measurements
from umm.tables import FileError


def read(text, **options):
    return read_measurements(text.encode(), **options)


@pytest.mark.parametrize(
    "names", ["RtSkew,RtAeroCt,RtAeroCp", "Skew [deg],RtFldCt_[-],RtFldCp (-)"]
)
def test_aerodyn_is_over_the_disk_normal_wind(names):
    text = f"{names},ShftTilt\n60,0.8,0.4,5"
    data = read(text)
    values = [data.values[key][0] for key in ("yaw_deg", "tilt_deg", "ct", "cp")]
    assert values == pytest.approx([60, 0, 0.2, 0.05])
    assert noted(data, "includes it")
    assert read(text, columns=data.columns, units=data.units).values["ct"] == data.values["ct"]
    assert read(text, units={"ct": "-"}).values["ct"] == 0.8


def test_any_column_can_be_declared_disk_normal():
    data = read("tilt,ct,a\n60,0.8,0.2", units={"ct": "disk-normal"})
    assert data.values["ct"] == pytest.approx([0.2])


def test_a_torque_coefficient_is_not_taken_for_thrust():
    assert read("TSR,Cp,Ct,Cx\n2,0.3,0.15,0.9").columns["ct"] == "Cx"
    assert read("TSR,Cp,Ct,Cd\n6,0.45,0.8,0.01").columns["ct"] == "Ct"
    with pytest.raises(FileError, match="torque coefficient"):
        read("tsr,cp,ct\n6,0.45,0.075")
    assert read("tsr,cp,ct\n6,0.45,0.075", columns={"ct": "ct"}).values["ct"] == 0.075


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("cp,ct,cd\n0.45,0.075,0.9", 'torque coefficient. If "cd" is the thrust'),
        ("ct,cd,a\n0.075,0.9,0.3", 'torque coefficient. If "cd" is the thrust'),
        ("ct,cp\n0.005,0.0004\n0.006,0.0005", "helicopter"),
        ("theta,ct,cp\n20,.8,.5", 'If "theta" does'),
        ("J,ct,cp\n0.5,0.1,0.06", "propeller"),
        ("cn,ct,a\n1.1,0.1,0.3", "tangential"),
        ("ct,cp\n2,0.59", "it is C_T′"),
        ("yaw,skew,ct,cp\n0,9,.8,.5", 'If "skew" is the angle'),
        ("yaw,ct,cp\n200,.8,.5\n250,.8,.5", "compass"),
    ],
)
def test_what_is_doubtful_is_named(text, words):
    assert noted(read(text), words)


def test_yaw_up_to_a_full_turn():
    assert read("yaw,ct,cp\n360,.8,.5\n345,.8,.5\n9,.8,.5").values["yaw_deg"].tolist() == [
        0,
        -15,
        9,
    ]
    data = read(f"yaw [rad],ct,cp\n{2 * np.pi - 0.1},.8,.5")
    assert data.values["yaw_deg"] == pytest.approx([np.degrees(-0.1)])
