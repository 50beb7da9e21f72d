import copy
import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.umm.tables.samples import TEXTS
from umm.measurements import Measurements, as_grid, compare
from umm.tables import FileError
from umm.turbines import Turbine, idealised_turbine, misalign, read_turbine

KINDS = {"turbine": Turbine, "measurements": Measurements}


def version_1(kind):
    return json.loads((Path(__file__).parent / "fixtures" / f"{kind}-v1.json").read_text("utf-8"))


@pytest.mark.parametrize("kind", KINDS)
def test_version_1_stays_readable(kind):
    opened = KINDS[kind].from_dict(version_1(kind))
    assert json.loads(json.dumps(opened.to_dict(), allow_nan=False)) == version_1(kind)
    twin = copy.deepcopy(opened)
    assert twin.to_dict() == version_1(kind)
    assert len({opened, opened, twin}) == 2


def test_what_is_read_round_trips():
    for turbine in (idealised_turbine(), *(read_turbine(t.encode()) for t in TEXTS.values())):
        saved = json.dumps(turbine.to_dict(), allow_nan=False)
        again = Turbine.from_dict(json.loads(saved))
        assert again.to_dict() == turbine.to_dict()
        assert misalign(again, yaw_deg=10).equals(misalign(turbine, yaw_deg=10))


def test_nothing_can_be_changed():
    turbine, data = (cls.from_dict(version_1(kind)) for kind, cls in KINDS.items())
    for array in (turbine.ct, turbine.power_curve[1], data.values["cp"]):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True
    for mapping in (turbine.columns, data.values):
        with pytest.raises(TypeError):
            mapping["ct"] = "x"
    with pytest.raises(AttributeError):
        turbine.name = "x"


@pytest.mark.parametrize(
    ("kind", "change", "message"),
    [
        ("turbine", {"version": 2}, "newer version"),
        ("turbine", {"version": True}, "version"),
        ("turbine", {"format": "umm-measurements"}, "format"),
        ("turbine", {"extra": 1}, '"extra" is unknown'),
        ("turbine", {"wind_speed": [3, 2, 1]}, "ascend"),
        ("turbine", {"ct": [1, 2]}, "2 values where 3"),
        ("turbine", {"ct": [1, "2", 3]}, "not a number"),
        ("turbine", {"ct": [1, True, 3]}, "not a number"),
        ("turbine", {"ct": [1, 10**400, 3]}, "not a number"),
        ("turbine", {"ct": [1, "Infinity", 3]}, "infinite"),
        ("turbine", {"ct": [1] * 50_001}, "limit"),
        ("turbine", {"diameter": 0}, "above 0"),
        ("turbine", {"ref_tilt_deg": None}, "tilt"),
        ("turbine", {"name": "\ud800"}, "not text"),
        ("turbine", {"curve": "c"}, "not among"),
        ("turbine", {"units": {"ct": "kW"}}, "unit"),
        ("measurements", {"thrust_input": "cp"}, "thrust input"),
        ("measurements", {"values": {"ct_prime": [1]}}, '"yaw_deg" is missing'),
        ("measurements", {"columns": {"cp": "x"}}, "not among"),
    ],
)
def test_damage_is_named(kind, change, message):
    with pytest.raises(FileError, match=message):
        KINDS[kind].from_dict(version_1(kind) | change)


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=4,
)


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_any_damage_is_refused_or_leaves_a_usable_object(kind, data):
    saved = node = version_1(kind)
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and data.draw(st.booleans())):
            break
        node = node[key]
    node[key] = data.draw(ANYTHING)
    try:
        opened = KINDS[kind].from_dict(saved)
    except FileError:
        return
    assert json.loads(json.dumps(opened.to_dict(), allow_nan=False)).keys() == saved.keys()
    if kind == "turbine":
        assert len(misalign(opened, yaw_deg=10)) == 3
    else:
        assert len(compare(opened, models=["unified"])) == 2
        assert as_grid(opened) is None
