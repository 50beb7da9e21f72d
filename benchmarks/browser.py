"""From an input event to the paint, in Chromium: ``python -m benchmarks.browser [PART ...]``."""

import argparse
import itertools
import random
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from benchmarks.targets import Targets, heading
from dashboards._views import VIEWS
from tests import servers
from tests.browser.driver import Tab, launch

HERE = Path(__file__).parent
#: Each slider's word in its name, and the values to move it among.
SLIDERS = {"thrust": (0.5, 10), "yaw": (-50, 50), "shear": (0.08, 0.28)}
SIX_TURBINES = "view=farm&farm=0:0:20,6:0.3:15,12:-0.2,18:0.4:-10,24:0,30:0.5"
#: For each view's link: its controls, with their values. A handle is moved by a key.
OTHER_VIEWS = {
    "view=wake": {"thrust": (0.5, 10), "yaw": (-50, 50)},
    "view=blades": {"pitch": (-2, 15), "tip-speed": (3, 13)},
    SIX_TURBINES: {"yaw": (-35, 35), "Move turbine 2": "ArrowUp"},
}
#: Fresh values each time, so that no cache can answer.
values = random.Random(0)
_BASELINE_SLIDER = "i => [...Bokeh.documents[0].all_models].filter(m => /Slider$/.test(m.type))[i]"


def visit(browser, server, query=""):
    """A new visitor with an empty cache."""
    tab = Tab(browser, server.url)
    tab.page.add_init_script(path=HERE / "paints.js")
    tab.page.goto(f"{server.url}?{query}")
    tab.page.evaluate("lastPaint(1500)")
    return tab


def first_plots(browser, server):
    """The time until six plots were painted."""
    tab = visit(browser, server)
    time = tab.page.evaluate("firstPlots(6)")
    tab.context.close()
    return time


def changer(tab, name, reach, quiet=300, control=None):
    """A function that moves one control and returns the milliseconds until the last paint."""
    role = "button" if isinstance(reach, str) else "slider"
    control = control or tab.page.get_by_role(role, name=name).first.element_handle()

    def change():
        value = reach if isinstance(reach, str) else values.uniform(*reach)
        return tab.page.evaluate("a => change(...a)", [control, value, quiet])

    return change


def in_turns(*timers, rounds=21):
    """Each timer's median. They take turns, so that the machine's drift cancels."""
    return np.median([[timer() for timer in timers] for _ in range(rounds + 1)][1:], axis=0)


def compare(targets, what, times, **target):
    targets.check(what, times[0] / times[1], "{:.0f} ms against {:.0f} ms".format(*times), **target)


def against(browser, server, targets, checkout):
    with servers.dashboard(cwd=checkout, env={"PYTHONPATH": str(checkout)}) as other:
        both = (server, other)
        times = in_turns(*(lambda s=s: first_plots(browser, s) for s in both), rounds=5)
        compare(targets, "first plots: over the checkout", times, most=1.15)
        tabs = [visit(browser, each) for each in both]
        for word, reach in SLIDERS.items():
            times = in_turns(*(changer(tab, word, reach) for tab in tabs), rounds=81)
            compare(targets, f"{word}: over the checkout", times, most=1.1)


def views(browser, server, targets):
    yaw = changer(visit(browser, server), "yaw", SLIDERS["yaw"])
    for query, controls in OTHER_VIEWS.items():
        tab = visit(browser, server, query)
        for name, reach in controls.items():
            times = in_turns(changer(tab, name, reach), yaw, rounds=15)
            compare(
                targets,
                f"{query[5:].split('&')[0]}, {name}: over the Overview's γ",
                times,
                most=1.5,
            )
        assert not tab.faults, tab.faults
        tab.context.close()


def drags(browser, server, targets):
    tab = visit(browser, server)
    full = max(in_turns(*(changer(tab, *slider) for slider in SLIDERS.items()), rounds=7))
    for word, ends in SLIDERS.items():
        slider = tab.slider(word).element_handle()
        runs = [tab.page.evaluate("a => drag(...a)", [slider, *ends]) for _ in range(5)]
        frames, updates, lag = (median(run[key] for run in runs) for key in runs[0])
        targets.check(f"{word} drag: updates painted", updates, f"{frames} frames", least=8)
        compare(targets, f"{word} drag: lag in full updates", (lag, full), most=2)


def growth(browser, server, targets):
    """Nothing gets slower for having opened every view, nor larger after 500 changes."""
    fresh, tab = visit(browser, server), visit(browser, server)
    for view in (*VIEWS.values(), VIEWS["overview"]):
        tab.view(view.label)
    times = in_turns(*(changer(each, "yaw", SLIDERS["yaw"]) for each in (tab, fresh)))
    compare(targets, "every view opened: over a fresh page", times, most=1.15)

    def after(changes):
        for word in itertools.islice(itertools.cycle(SLIDERS), changes):
            tab.slide(word, f"{values.uniform(*SLIDERS[word]):.6g}")
        models = tab.page.evaluate("Bokeh.documents.reduce((n, d) => n + d.all_models.size, 0)")
        return models, psutil.Process(server.process.pid).memory_info().rss / 1e6

    (models, memory), (models_after, memory_after) = after(60), after(500)
    targets.check("500 changes: new models", models_after - models, f"of {models}", most=0)
    detail = f"{memory:.0f} to {memory_after:.0f} MB"
    targets.check("500 changes: memory over before", memory_after / memory, detail, most=1.02)
    assert not tab.faults, tab.faults


def dynamic_map(browser, server, targets):
    with servers.panel_serve(HERE / "dynamic_map_app.py") as baseline:
        slow, fast = visit(browser, baseline), visit(browser, server)
        for index, (word, least) in enumerate(zip(SLIDERS, (8, 5, 5), strict=True)):
            model = slow.page.evaluate_handle(_BASELINE_SLIDER, index)
            reach = SLIDERS[word]
            timers = changer(slow, word, reach, 1500, model), changer(fast, word, reach)
            compare(
                targets, f"{word}: DynamicMap over ours", in_turns(*timers, rounds=5), least=least
            )


PARTS = {part.__name__: part for part in (views, drags, growth, dynamic_map)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--against", type=Path, metavar="DIR", help="a checkout of another commit")
    given = parser.parse_args()
    parts = [PARTS[name] for name in given.parts or (() if given.against else PARTS)]
    if given.against:
        parts.insert(0, lambda *shared: against(*shared, given.against.resolve()))
    heading("Browser")
    targets = Targets()
    with sync_playwright() as playwright, servers.dashboard() as server:
        for part in parts:
            browser = launch(playwright)
            part(browser, server, targets)
            browser.close()
    targets.finish()


if __name__ == "__main__":
    main()
