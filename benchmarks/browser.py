"""From an input event to the paint, in Chromium: ``python -m benchmarks.browser``."""

import random
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from benchmarks.targets import Targets, heading
from dashboards._state.store import VIEWS
from tests import servers
from tests.browser.driver import Tab, launch

HERE = Path(__file__).parent
#: Each slider's word in its name, and the values to move it among.
SLIDERS = {"thrust": (0.5, 10), "yaw": (-50, 50), "shear": (0.08, 0.28)}
#: Fresh values each time, so that no cache can answer.
values = random.Random(0)
_BASELINE_SLIDER = "i => [...Bokeh.documents[0].all_models].filter(m => /Slider$/.test(m.type))[i]"


def visit(browser, server):
    """A new visitor with an empty cache, and the time until six plots were painted."""
    tab = Tab(browser, server.url)
    tab.page.add_init_script(path=HERE / "paints.js")
    tab.page.goto(server.url)
    return tab, tab.page.evaluate("firstPlots(6)")


def first_plots(browser, server):
    times = []
    for _ in range(4):
        tab, time = visit(browser, server)
        tab.context.close()
        times.append(time)
    return median(times[1:])


def latency(tab, slider, word, quiet, repeats):
    times = [
        tab.page.evaluate("a => change(...a)", [slider, values.uniform(*SLIDERS[word]), quiet])
        for _ in range(repeats + 1)
    ]
    return median(times[1:])


def ours(tab):
    return {w: latency(tab, tab.slider(w).element_handle(), w, 400, 15) for w in SLIDERS}


def take_turns(*tabs):
    """Each tab's mean over the sliders of its median, measured in turns so that drift cancels."""

    def once(tab, word):
        return latency(tab, tab.slider(word).element_handle(), word, 400, 2)

    rounds = [[[once(tab, word) for tab in tabs] for word in SLIDERS] for _ in range(6)]
    return np.median(rounds, axis=0).mean(axis=0)


def baseline(browser):
    with servers.panel_serve(HERE / "dynamic_map_app.py") as server:
        first = first_plots(browser, server)
        tab, _ = visit(browser, server)
        times = {
            word: latency(tab, tab.page.evaluate_handle(_BASELINE_SLIDER, index), word, 1500, 7)
            for index, word in enumerate(SLIDERS)
        }
        assert not tab.faults, tab.faults
        tab.context.close()
        return first, times


def growth(tab, server):
    """Bokeh models and the server's memory, before and after 500 changes."""

    def after(changes):
        for index in range(changes):
            word = list(SLIDERS)[index % 3]
            tab.slider(word).fill(f"{values.uniform(*SLIDERS[word]):.6g}")
            tab.page.wait_for_selector("[data-state=idle]")
        memory = psutil.Process(server.process.pid).memory_info().rss / 1e6
        return tab.page.evaluate("Bokeh.documents[0].all_models.size"), memory

    return after(60), after(500)


def main():
    heading("Browser")
    targets = Targets()
    with sync_playwright() as playwright:
        browser = launch(playwright)
        slow_first, slow = baseline(browser)
        with servers.dashboard() as server:
            first = first_plots(browser, server)
            tab, _ = visit(browser, server)
            fast = ours(tab)
            for word, least in zip(SLIDERS, (8, 5, 5), strict=True):
                detail = f"{fast[word]:.0f} ms against {slow[word]:.0f} ms"
                targets.check(f"{word}: times faster", slow[word] / fast[word], detail, least=least)
            detail = f"{first:.0f} ms against {slow_first:.0f} ms"
            targets.check("first plots: over the baseline", first / slow_first, detail, most=1)

            full = max(fast.values())
            for word, ends in SLIDERS.items():
                slider = tab.slider(word).element_handle()
                drags = [tab.page.evaluate("a => drag(...a)", [slider, *ends]) for _ in range(5)]
                frames, updates, lag = (median(d[key] for d in drags) for key in drags[0])
                targets.check(f"{word} drag: updates painted", updates, f"{frames} frames", least=8)
                targets.check(
                    f"{word} drag: lag in full updates", lag / full, f"{lag:.0f} ms", most=2
                )

            tab.context.close()

            (fresh, _), (tab, _) = visit(browser, server), visit(browser, server)
            for view in (*VIEWS.values(), "Overview"):
                tab.press(view)
            before, after = take_turns(fresh, tab)
            fresh.context.close()
            detail = f"{after:.0f} ms against {before:.0f} ms"
            targets.check("every view opened: over a fresh page", after / before, detail, most=1.15)

            (models, memory), (models_after, memory_after) = growth(tab, server)
            targets.check("500 changes: new models", models_after - models, f"of {models}", most=0)
            detail = f"{memory:.0f} to {memory_after:.0f} MB"
            targets.check(
                "500 changes: memory over before", memory_after / memory, detail, most=1.02
            )
            assert not tab.faults, tab.faults
    targets.finish()


if __name__ == "__main__":
    main()
