"""The component in other people's pages: a layout, a template and JupyterLab."""

import json
import shutil
import sys

import pytest
from playwright.sync_api import expect

import umm
from tests import servers
from tests.dashboards.page.test_dashboard import EXAMPLES

HOSTILE = """
import panel as pn
import dashboards

loud = "button, h2, td, div { color: rgb(255, 0, 0) !important; letter-spacing: 3px }"
pn.extension(raw_css=[loud])
page = pn.Template(
    '{% extends base %}{% block contents %}<button id="own">Own</button>'
    '<div style="width: 700px; font: italic 30px serif; --ink: blue; text-transform: uppercase">'
    "{{ embed(roots.d) }}</div>{% endblock %}",
)
page.add_panel("d", dashboards.Dashboard(yaw_deg=10))
page.servable(title="Host")
"""


def served(folder, script):
    (folder / "host.py").write_text(script, encoding="utf-8")
    return servers.panel_serve(folder / "host.py")


def test_two_in_the_manuals_layout(new_tab, tmp_path):
    with served(tmp_path, EXAMPLES[2]) as server:
        tab = new_tab(server.url).open("ct_prime=9&mine=1")
        assert tab.slide("thrust", 3).readout("ct_prime") == "3.0000"
        tab.page.locator(".noUi-handle").press("ArrowRight")
        expect(tab.box("yaw")).to_have_value("1")
        tab.view("Wake").view("Overview").slide("yaw", 30)
        tab.number = 1
        assert tab.settle().marker("map_unified") == (0, 4)
        change = umm.solve(ct_prime=4).cp / umm.solve(ct_prime=3, yaw_deg=30).cp - 1
        tab.page.get_by_text(f"gives {change:+.1%} power").wait_for()
        assert tab.page.locator(".noUi-handle").get_attribute("aria-valuenow") == "30.0"

        assert (tab.address(), tab.page.title()) == ("ct_prime=9&mine=1", "Two rotors")
        kept = "[history.length, history.state, sessionStorage.length, localStorage.length]"
        assert tab.page.evaluate(kept) == [2, None, 0, 0]
        assert tab.page.locator("[data-action=present], [data-action=link]").count() == 0
        tab.root.locator("summary", has_text="Share").click()
        study = tab.download(tab.root.get_by_role("button", name="Save study"))
        assert json.loads(study)["settings"]["view"] == "yaw"
        assert "Traceback" not in server.log


def test_no_style_passes_in_or_out_of_a_template(new_tab, tmp_path):
    def style(element):
        names = ["color", "fontSize", "fontStyle", "letterSpacing", "textTransform", "borderRadius"]
        return element.evaluate("(e, names) => names.map(n => getComputedStyle(e)[n])", names)

    alone = new_tab(width=700).open()
    with served(tmp_path, HOSTILE) as server:
        tab = new_tab(server.url).open()
        for part in ("#readout h2", "[data-action=reset]", "[data-quantity=cp]"):
            assert style(tab.root.locator(part)) == style(alone.root.locator(part))
        assert style(tab.page.locator("#own"))[::5] == ["rgb(255, 0, 0)", "0px"]
        # It follows its own width, so it takes the narrow layout in a wide window.
        assert tab.root.locator("nav .folded").first.is_visible()
        tab.root.locator("#plot-power .enlarge").click()
        assert tab.settle().root.locator("#plot-power").bounding_box()["width"] > 1400


@pytest.fixture
def jupyter(tmp_path):
    shutil.copy(servers.ROOT / "docs/examples/dashboard.ipynb", tmp_path)
    notebook = json.loads((tmp_path / "dashboard.ipynb").read_text(encoding="utf-8"))
    manual = {**notebook["cells"][1], "id": "manual", "source": EXAMPLES[0]}
    (tmp_path / "manual.ipynb").write_text(json.dumps(notebook | {"cells": [manual]}))
    settings = tmp_path / "settings" / "@jupyterlab"
    for plugin, chosen in {
        "notebook-extension/tracker": {"windowingMode": "none"},
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    }.items():
        (path := settings / f"{plugin}.jupyterlab-settings").parent.mkdir(parents=True)
        path.write_text(json.dumps(chosen))
    port = servers.free_port()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", f"--port={port}"]
    command += ["--ip=127.0.0.1", "--IdentityProvider.token=test", "--expose-app-in-browser"]
    command += ["--LabApp.extension_manager=readonly"]
    env = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    env |= {
        "JUPYTERLAB_SETTINGS_DIR": str(settings.parent),
        "JUPYTERLAB_WORKSPACES_DIR": str(tmp_path / "workspaces"),
        "IPYTHONDIR": str(tmp_path / "ipython"),
        "PYTHONPATH": str(servers.ROOT),
    }
    with servers.running(command, env=env, cwd=tmp_path) as server:
        server.wait_for(lambda: servers.listening(port))
        yield f"http://127.0.0.1:{port}/doc/tree/"


def run_notebook(tab, address):
    tab.page.goto(f"{address}?token=test")
    kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
    tab.page.wait_for_function(f"{kernel}?.status === 'idle'")
    tab.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    errors = tab.page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    assert errors.all_inner_texts() == []
    return tab.settle()


def test_the_example_notebooks_in_jupyterlab(new_tab, jupyter):
    tab = run_notebook(new_tab(jupyter), jupyter + "dashboard.ipynb")
    expect(tab.box("yaw")).to_have_value("30")  # set by a later cell
    assert tab.slide("thrust", 6).marker("map") == (30, 6)
    tab.page.get_by_text(f"leaves at {umm.solve(ct_prime=6, yaw_deg=30).u4:.4f}").wait_for()

    # JupyterLab takes these keys for commands, such as "a" for a new cell.
    cells = tab.page.locator(".jp-Cell").count()
    tab.slider("yaw").press("ArrowUp")
    name = tab.view("What if").page.get_by_label("Name for the new scenario")
    name.press_sequentially("a dd b")
    name.press("Enter")
    assert "a dd b" in tab.settle().text("#legend")
    assert (tab.box("yaw").input_value(), tab.page.locator(".jp-Cell").count()) == ("31", cells)
    assert b"a dd b" in tab.download("Save study")  # a job, which ends in another thread

    tab = run_notebook(new_tab(jupyter), jupyter + "manual.ipynb")
    assert tab.marker("map_unified") == (20, 4)
