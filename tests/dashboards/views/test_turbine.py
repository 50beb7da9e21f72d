import contextlib
import re

import pytest

from dashboards._assets import render
from dashboards._page.regions import CONTEXT
from dashboards._sharing import report
from dashboards._state import link, study
from dashboards._state.store import Refusal
from dashboards._state.uploads import Upload
from dashboards._views.turbine import plots, results
from tests.conftest import ROOT
from tests.dashboards.conftest import do, from_link
from umm import turbines

FILES = ROOT / "tests" / "umm" / "command" / "fixtures"


def test_a_file_that_needs_correcting_leaves_the_loaded_one_in_place(state):
    do(state, "open_turbine", Upload("turbine", "good.csv", b"ws,ct\n4,0.8\n8,0.7\n"))
    good = state.turbine, state.turbine_upload
    do(state, "open_turbine", Upload("turbine", "odd.csv", b"ws,ct\n4,80\n8,70\n"))
    assert "percent" in state.turbine_upload.problem
    do(state, "give_up", "turbine")
    assert (state.turbine, state.turbine_upload) == good
    do(state, "open_turbine", Upload("turbine", "odd.csv", b"ws,ct\n4,80\n8,60\n"))
    do(state, "correct", "turbine", "units", "%", "ct")
    assert state.turbine.turbine.ct.tolist() == [0.8, 0.6]


def test_a_wind_speed_past_the_table_is_refused(state):
    with pytest.raises(Refusal, match="from 3 to 25"):
        do(state, "type_wind_speed", "30")


def upload(state, name):
    return do(state, "open_turbine", Upload("turbine", name, (FILES / name).read_bytes()))


def lead(state):
    return str(render("turbine/view.html", state=state, **CONTEXT))


@pytest.fixture
def reference():
    if not turbines.reference_turbines():
        pytest.skip("the optional package turbine-models is not installed")
    return "NREL_Reference_5MW_126"


def test_the_tab_opens_on_a_real_turbine_and_a_choice_lasts(state, reference):
    do(state, "open_view", "turbine")
    assert link.query(state) == f"view=turbine&turbine={reference}"
    do(state, "choose_turbine", "idealised")
    do(state, "open_view", "yaw")
    again = from_link(link.query(state))
    do(again, "open_view", "turbine")
    assert results.turbine(again) is turbines.idealised_turbine()


def test_old_links_and_studies_keep_the_idealised_turbine(reference):
    saved = Upload("study", "a.json", study.write(from_link()).encode())
    do(opened := from_link(), "open_study", saved)
    for state in (from_link("view=turbine"), from_link("mean_speed=9"), opened):
        for view in ("yaw", "turbine"):
            do(state, "open_view", view)
        assert results.turbine(state) is turbines.idealised_turbine()


def test_the_facts_reach_the_loss_the_link_the_study_and_the_download():
    query = "yaw_deg=20&tilt_deg=5&rated_speed=14&ref_tilt_deg=5&site_density=1.1"
    state = from_link(query)
    turbine = turbines.adjust(
        turbines.idealised_turbine(), rated_speed=14, ref_tilt_deg=5, density=1.1
    )
    row = results.energy_frame(state).iloc[0]
    assert row.loss_percent == turbines.yearly_energy(turbine, yaw_deg=20).loss_percent
    assert (row.rated_speed, row.density, "IEC" in row.notes) == (14, 1.1, True)
    assert link.query(state) == query
    assert study.read(study.write(state).encode(), "a")["rated_speed"] == 14
    assert "rated at 14 m/s, as set" in lead(state)
    assert "rated at 14 m/s, as set" in report.write(state)
    upload(state, "clean.csv")
    assert (state.rated_speed, state.site_density, state.tilt_deg) == (None, None, 0)
    assert "rated at 11 m/s, found from the curve" in lead(state)


def test_a_density_takes_the_files_own_table(state):
    upload(state, "density/two_densities.wtg")
    do(state, "type_reference_tilt", "6")
    for typed, power in (("1.0", 996), ("", 1220), ("1", 996)):
        do(state, "type_site_density", typed)
        assert results.turbine(state).power_kw[2] == power
    do(state, "correct", "turbine", "curve", "0")
    assert (results.turbine(state).density, state.tilt_deg, state.home.tilt_deg) == (1.225, 6, 6)


def test_a_diameter_or_a_unit_is_asked_for(state):
    upload(state, "facts/thrust_force.csv")
    assert 'data-option="diameter"' in lead(state).partition('role="alert"')[2]
    do(state, "correct", "turbine", "diameter", "130")
    assert results.turbine(state).ct[2] == pytest.approx(0.8, abs=1e-4)
    do(state, "open_turbine", Upload("turbine", "a.csv", b"ws,ct,power\n4,0.8,1\n8,0.7,3\n"))
    assert "“power” is in" in lead(state)
    do(state, "correct", "turbine", "units", "MW", "power")
    assert "“power” is in" not in lead(state)


def test_padding_does_not_stretch_the_axes(state):
    padded = b"ws,ct\n0,0\n3,0.8\n12,0.7\n25,0.1\n25.1,0\n100,0\n"
    do(state, "open_turbine", Upload("turbine", "a.csv", padded))
    assert plots.THRUST.frame(state).x.end == 26


def test_every_sample_file_is_shown_or_refused_with_its_reason(state):
    shown = 0
    for path in FILES.glob("*/*"):
        with contextlib.suppress(Refusal):
            upload(state, str(path.relative_to(FILES)))
            assert "turbine-name" in lead(state)
            assert not re.search(r"\bnan\b", render("turbine/energy.html", state=state, **CONTEXT))
            shown += not state.turbine_upload.problem
    assert shown == 21
