"""Links and studies: what users keep must open again, whole."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboards._state import link as _link
from dashboards._state import study as _study
from dashboards._state.store import Point, Refusal, Scenario, State
from dashboards._views import PLOTS
from dashboards._views.learn.lessons import Catalogue
from tests.dashboards.conftest import from_link

DEFAULTS = State().shared()
FIXTURES = Path(__file__).parent / "fixtures"
STUDY = (FIXTURES / "study-v1.json").read_bytes()
VERSION_1 = {
    "input": "ct",
    "thrust": 0.75,
    "yaw_deg": 20,
    "tilt_deg": 5,
    "beta": 0.12,
    "model": ("heck", "classical"),
    "view": "scenarios",
    "x_axis": "ct_prime",
    "mapped": "an",
    "compared": "an",
    "ct_max": 0.8,
    "units": True,
    "diameter": 150,
    "speed": 9,
    "density": 1.2,
    "scenarios": (
        Scenario("Aligned", Point()),
        Scenario("Steered, #30: name:x", Point("an", 0.3, 30, -5, 0.2)),
    ),
    "baseline": "Steered, #30: name:x",
    "title": "Wake steering review",
    "topic": "limits",
    "mean_speed": 9.5,
    "weibull_k": 2.2,
}


def test_a_version_1_link_opens_whole():
    state = from_link((FIXTURES / "link-v1.txt").read_text().strip())
    assert state.shared() == DEFAULTS | VERSION_1 | {"lesson": "betz", "step": 2, "guess": 1}
    assert (state.theme, state.notices) == ("dark", ())


def test_the_defaults_that_links_leave_out_never_change(state):
    assert state.point == Point("ct_prime", 2, 0, 0, 0.1403)
    assert (state.diameter, state.speed, state.density) == (126, 10, 1.225)
    assert (state.model, state.mean_speed, state.weibull_k) == (("classical", "glauert"), 8, 2)
    assert _link.query(state) == ""


def test_a_version_1_study_opens_whole():
    values = _study.read(STUDY, "study.json")
    assert {key: values[key] for key in VERSION_1} == VERSION_1
    assert values["notes"] == "Made-up numbers.\nÜber den Wolken."
    assert values["turbine"].turbine.ct.tolist() == [0.82, 0.78, 0.75, 0.5, 0.2, 0.05]
    assert values["turbine"].turbine.diameter == 110
    assert values["data"].sets[0].values["cp"].tolist() == [0.51, 0.6, 0.45, 0.55]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_saved_again_by_an_editor(encoding):
    assert "Über" in _study.read(STUDY.decode().encode(encoding), "study.json")["notes"]


names = st.text(st.characters(exclude_categories=["Cc", "Cs"]), min_size=1, max_size=60)
points = st.builds(
    Point,
    thrust=st.floats(-2, 1e6),
    yaw_deg=st.floats(-70, 70),
    tilt_deg=st.floats(-30, 30),
    beta=st.floats(0.02, 1),
)
scenarios = st.builds(Scenario, names.map(str.strip).filter(bool), points)


@given(
    points,
    st.lists(scenarios, max_size=8, unique_by=lambda scenario: scenario.name),
    names,
    st.booleans(),
    st.floats(0.1, 300),
)
def test_any_state_survives_a_link_and_a_study(point, pinned, title, units, diameter):
    state = State(**vars(point), scenarios=tuple(pinned), title=title, model=())
    state.param.update(units=units, diameter=diameter)
    assert from_link(_link.query(state)).shared() == state.shared()
    assert _study.read(_study.write(state).encode(), "study.json") == state.shared()


@pytest.mark.parametrize(
    ("bad", "said"),
    [
        ("gamma=3", "“gamma” is not a setting"),
        ("beta=nan", "beta"),
        ("beta=1e999", "must be a number"),
        ("beta=0.1_5", "must be a number"),
        ("beta=", "beta"),
        ("tilt_deg=89", "tilt_deg"),
        ("ct=0.5", "only one of"),
        ("yaw_deg=10", "already given"),
        ("model=classical,betz", "must be one of"),
        ("baseline=Nobody", "no scenario"),
        ("lesson=none", "must be one of"),
        ("step=2", "no lesson is open"),
        ("title=%00", "control character"),
        ("scenario=ct:3,name:A", "scenario"),
        ("scenario=ct_prime:2", "Write it like"),
        ("scenario=yaw:2,name:A", "“yaw”"),
        ("turbine=none", "turbine"),
        ("data=mine", "les"),
        ("omits=luck", "omits"),
        ("omits=data,notes", "cannot carry loaded data or notes"),
    ],
)
def test_a_bad_key_is_named_and_the_rest_applies(bad, said):
    state = from_link(f"yaw_deg=30&{bad}&ct_prime=4&view=yaw")
    (notice,) = state.notices
    assert said in notice.text
    assert state.shared() == DEFAULTS | {"thrust": 4, "yaw_deg": 30, "view": "yaw"}


def test_a_ninth_scenario_is_refused_aloud():
    state = from_link("&".join(f"scenario=name:{n}" for n in range(9)))
    assert len(state.scenarios) == 8
    assert "room for 8" in state.notices[0].text


def changed(**parts):
    return json.dumps(json.loads(STUDY) | parts).encode()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"\xff\x00\xfe", "damaged"),
        (b"[" * 100_000, "damaged"),
        (b"[]", "not a study"),
        (b"<html></html>", "not a study"),
        (STUDY.replace(b'"ct": 0.75', b'"ct": 0.75, "ct": 0.5'), "twice"),
        (changed(version=_study.VERSION + 1), "newer"),
        (changed(version="1"), "version"),
        (changed(settings=[]), "settings"),
        (changed(settings={"beta": 7}), "beta"),
        (changed(settings={"model": [["a"]]}), "model"),
        (changed(settings={"lesson": "betz"}), "lesson"),
        (changed(scenarios=[3]), "scenario"),
        (changed(scenarios=[{"name": "a"}, {"name": "a"}]), "another scenario"),
        (changed(turbine={"reference": "", "curve": {}}), "turbine"),
        (changed(data={"les": True, "sets": []}), "data"),
        (changed(more=1), "more"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_study_is_refused_with_its_cause(content, said):
    with pytest.raises(Refusal, match=f"nothing changed.*{said}"):
        _study.read(content, "file.json")


def test_a_version_1_lesson_opens_and_every_plot_that_one_could_name_remains():
    step = Catalogue(FIXTURES / "lessons-v1")["set-point"].steps[0]
    assert "4.48" in step.answer
    offered = """thrust power velocity pressure rotor map map_classical map_unified map_difference
        ratio_fixed ratio_best exponent sideways pressure_parts length centreline budget
        turbine_induction turbine_thrust turbine_power"""
    assert [name for name in offered.split() if PLOTS[name].needs] == []
