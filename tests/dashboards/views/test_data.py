from dashboards._assets import render
from dashboards._page.regions import CONTEXT
from dashboards._state.uploads import Upload
from dashboards._views.data import parity, results
from tests.dashboards.conftest import do, from_link


def loaded(content, query=""):
    state = from_link(query)
    do(state, "open_data", Upload("data", "a.csv", content))
    return state


def test_only_the_plots_that_hold_the_data_are_on_offer():
    points = loaded(b"ctp,cp\n2,0.6\n", "data_plots=maps")
    assert (results.groups(points), results.shown(points)[0]) == (["rotor"], "parity")
    grid = loaded(b"ctp,yaw,cp,u4\n1,0,.5,.6\n2,0,.6,.4\n1,9,.5,.6\n2,9,.6,.4", "data_plots=maps")
    assert results.groups(grid) == ["rotor", "wake", "maps"]
    assert results.shown(grid)[-1] == "map_data"


def test_a_doubt_stands_out_from_the_record():
    state = loaded(b"My runs\ntsr,cp,cd,ct\n6,0.45,0.88,0.075\n")
    record, _, doubt = str(render("data/view.html", state=state, **CONTEXT)).partition("warning")
    assert "Skipped above" in record
    assert "torque" in doubt
    assert "0.1465" in record


def test_the_parity_plot_holds_a_model_that_is_far_off():
    axis = parity.PARITY.frame(loaded(b"ctp,cp\n2,0.44\n2,0.45\n")).y
    assert axis.start < 0.44 < 0.5977 < axis.end


def test_a_beta_that_fits_worse_is_said_to(data_dir, monkeypatch):
    monkeypatch.setenv("UMM_LES_DIR", str(data_dir / "les"))
    page = render("data/source.html", state=from_link("data=les&beta=0.3"), **CONTEXT)
    assert "<b>73 %</b> less than classical" in page
    assert "<b>68 %</b> more than without" in page
