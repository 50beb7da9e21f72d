import functools
import http.server
import io
import threading

import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

import umm
from tests import servers
from umm import turbines

MARKUP = "<img src=x onerror=alert(1)>"
CURVE = "ws;ct;power [MW]\n4,0;0,82;0,2\n8,0;0,78;1,6\n12,0;0,5;3,0\n16,0;0,2;3,0\n"
POINTS = "ct_prime,yaw,cp,an\n1,0,0.51,0.2\n2,0,0.6,0.33\n1,30,0.38,0.17\n2,30,0.49,0.28\n"


@pytest.fixture
def load(tab, data_dir):
    def upload(name):
        return tab.upload("turbine", name, (data_dir / "turbines" / name).read_bytes())

    tab.open("view=turbine&yaw_deg=20")
    return upload


def table(tab):
    return pd.read_csv(io.BytesIO(tab.download("Download table"))).set_index("wind_speed")


def test_it_is_useful_before_any_upload(tab):
    tab.open("view=turbine&yaw_deg=20")
    assert "Idealised" in tab.text("#turbine-name")
    loss = turbines.yearly_energy(turbines.idealised_turbine(), yaw_deg=20, mean_speed=10)
    assert f"{loss.loss_percent:.2f}" in tab.enter("Mean wind", 10).text("#energy")
    assert "re-pitch" in tab.text("#legend")
    for name in turbines.reference_turbines()[:2]:
        tab.page.get_by_label("Turbine", exact=True).select_option(name)
        assert tab.settle().reload().text("#turbine-name") == name


def test_a_real_curve_and_a_click_on_a_wind_speed(load):
    tab = load("NREL_Reference_5MW_126.csv")
    assert "No classical answer" in tab.text("#legend")
    rows = table(tab)
    assert (rows.ct_aligned[3], rows.status[3]) == (approx(1.132, abs=1e-3), "ok")
    assert tab.lines("turbine_power")["Unified"][1] == approx(rows.power_kw.to_numpy())
    tab.click("turbine_thrust", 15.1, 0.6)
    assert tab.marker("turbine_power") == approx((15, rows.power_kw[15]))
    assert tab.press("Overview").marker("thrust") == approx((rows.an[15], rows.ct[15]))


def test_a_reference_tilt_counts_once_and_leaves_with_its_file(load, new_tab):
    tab = load("floris_nrel_5MW.yaml").enter("Wind speed to operate at", 8).press("Reset")
    assert tab.box("tilt").input_value() == "5"
    assert table(tab).power_ratio.tolist() == approx([1] * len(table(tab)))
    tab.upload("turbine", "plain.csv", CURVE)
    assert tab.address() == "view=turbine&omits=turbine"
    assert table(tab).power_kw.tolist() == [200, 1600, 3000, 3000]
    assert "cannot carry a loaded turbine" in new_tab().open(tab.address()).text("#notices")


def test_choosing_among_curves(load):
    tab = load("Vestas V112-3.0 MW.wtg")
    before = table(tab).power_aligned_kw[8]
    tab.page.get_by_label("Curve", exact=True).select_option(index=1)
    assert table(tab.settle()).power_aligned_kw[8] < before
    assert "In use" in tab.text("#lead")


def test_files_without_a_thrust_curve_say_so(load):
    assert "thrust coefficient" in load("DOE_GE_1.5MW_77.csv").text("#lead [role=alert]")
    tab = load("Cp_Ct_Cq.IEA15MW.txt")
    assert "surface" in tab.text("#notices")
    assert "Idealised" in tab.text("#turbine-name")


def test_correcting_columns_and_units_whose_names_stay_text(tab):
    content = f"ws,{MARKUP},P [kW]\n4,0.8,0.2\n8,0.7,1.6\n"
    tab.open("view=turbine").upload("turbine", f"{MARKUP}.csv", content)
    tab.page.get_by_label("Column of Cᴛ").select_option(label=MARKUP)
    assert tab.settle().text("#turbine-name") == MARKUP
    assert MARKUP in tab.text(".taken")
    tab.page.get_by_label("Unit of power").select_option("MW")
    assert table(tab.settle()).power_kw.tolist() == [200, 1600]
    assert tab.page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("big.csv", b"1,2\n" * 5_000_000, "over the limit of 5 MB"),
        ("long.csv", b"ws,ct\n" + b"4,0.8\n" * 200_000, "50,000 rows"),
        ("entity.wtg", b'<!DOCTYPE a [<!ENTITY b "c">]><WindTurbineGenerator/>', "entit"),
    ],
    ids=["bytes", "rows", "entities"],
)
def test_a_refusal_keeps_the_page_and_its_state(tab, name, content, said):
    tab.open("view=turbine").upload("turbine", "kept.csv", CURVE)
    assert said in tab.upload("turbine", name, content).text("#notices")
    assert tab.slide("yaw", 10).text("#turbine-name") == "kept"


def test_data_is_judged_overlaid_and_mapped(tab):
    tab.open("view=data").upload("data", "runs.csv", POINTS)
    predicted = umm.solve(ct_prime=[1, 2, 1, 2], yaw_deg=[0, 0, 30, 30]).cp
    assert [y for _, y in tab.dots("parity", "Unified")] == approx(predicted)
    error = abs(predicted - [0.51, 0.6, 0.38, 0.49]).mean()
    assert f"{error:.4f}" in tab.text("#errors [data-model=unified]")
    errors = pd.read_csv(io.BytesIO(tab.download("Download errors")))
    assert set(errors.model) == set(umm.MODELS)

    assert tab.press("Overview").dots("power", "Data: runs")[1] == approx((0.33, 0.6))
    assert tab.slide("yaw", 30).dots("power", "Data: runs")[1] == approx((0.28, 0.49))
    assert tab.slide("yaw", 15).dots("power", "Data: runs") == []
    assert tab.press("Yaw").plots()[2] == "map_data"
    tab.press("Data").press("Remove")
    assert tab.press("Yaw").plots()[2] == "map_difference"


def test_a_study_carries_the_turbine_and_the_data(new_tab):
    first = new_tab().open("view=turbine").upload("turbine", "mine.csv", CURVE)
    errors = first.press("Data").upload("data", "runs.csv", POINTS).text("#errors")
    study = first.menu("Share").download("Save study")
    second = new_tab().open().upload("study", "study.json", study)
    assert second.text("#errors") == errors
    assert table(second.press("Turbine")).power_kw.tolist() == [200, 1600, 3000, 3000]


def test_offline_the_les_button_says_how_to_supply_the_files(tab):
    assert "--les-dir" in tab.open("view=data").press("Load the paper's LES").text("#notices")


def check_les(tab):
    assert "84 %" in tab.text("#reductions")
    assert "21 %" in tab.text("#reductions")
    assert tab.press("Maps").plots() == ["map_classical", "map_unified", "map_data"]
    tab.page.get_by_label("Plots shown").get_by_text("Rotor").click()
    assert len(tab.settle().dots("thrust", "LES at given Cᴛ′")) == 24
    tab.page.get_by_label("Plots shown").get_by_text("Wake").click()
    assert tab.settle().dots("velocity", "A priori")


def test_the_les_from_a_folder(new_tab, data_dir):
    with servers.dashboard("--les-dir", data_dir / "les") as server:
        tab = new_tab(server.url).open("view=data").press("Load the paper's LES")
        check_les(tab)
        check_les(tab.reload())


def test_the_les_by_download(new_tab, data_dir):
    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=data_dir / "les")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), files) as mirror:
        threading.Thread(target=mirror.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{mirror.server_port}"
        with servers.dashboard(env={"UMM_LES_URL": url}) as server:
            tab = new_tab(server.url).open("view=data&data=les")
            assert tab.plots() == []  # a link alone downloads nothing
            check_les(tab.press("Load the paper's LES"))
        mirror.shutdown()
