"""Many visitors on loopback, one of them a real browser: ``python -m benchmarks.load``."""

import asyncio
import random
import re
import time
from statistics import median

import numpy as np
import psutil
from playwright.async_api import async_playwright

from benchmarks.targets import Targets, heading
from tests import servers
from tests.browser.driver import launch
from tests.client import Client

CROWD = 30
PERIOD = 2
ROUNDS = 15
VISITS = 200
CONTROLS = {"ct_prime": (0.5, 10), "yaw_deg": (-50, 50), "beta": (0.08, 0.28)}
#: Fresh values each time, so that only followers can be answered from a cache.
values = random.Random(0)


def some_change():
    key = values.choice(list(CONTROLS))
    return {key: values.uniform(*CONTROLS[key])}


def p95(times):
    return float(np.percentile(times, 95))


def ms(times):
    return f"median {1e3 * median(times):.0f} ms, p95 {1e3 * p95(times):.0f} ms"


class Browser:
    """A real page, with the methods of a `Client`."""

    async def open(self, chromium, url):
        self.page = await chromium.new_page(viewport={"width": 1440, "height": 900})
        await self.page.goto(url)
        await self.page.wait_for_selector("[data-state=idle]")
        return self

    async def change(self, **settings):
        start = time.perf_counter()
        await self.page.evaluate("settings => umm.send({action: 'change', settings})", settings)
        return time.perf_counter() - start


async def keep_changing(visitor, period, rounds):
    """A change in each period, at a random moment of it."""
    start, times = time.perf_counter(), []
    for index in range(rounds):
        await asyncio.sleep(start + (index + values.random()) * period - time.perf_counter())
        times.append(await visitor.change(**some_change()))
    return times


async def memory(server, visitors=None):
    """Resident megabytes, once the server has counted this many visitors."""
    deadline = time.monotonic() + 90
    while visitors is not None and re.findall(r"Visitors: (\d+)", server.log)[-1:] != [
        str(visitors)
    ]:
        assert time.monotonic() < deadline, server.log
        await asyncio.sleep(0.5)
    await asyncio.sleep(1)
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


async def tour(url):
    visitor = await Client(url).open()
    for view in ("yaw", "wake", "scenarios", "turbine", "overview"):
        await visitor.change(view=view, **some_change())
    return visitor


async def crowd(targets, server, chromium, lone):
    visitors = [await Client(server.url).open() for _ in range(CROWD - 1)]
    browser = await Browser().open(chromium, server.url)
    *each, painted = await asyncio.gather(
        *(keep_changing(visitor, PERIOD, ROUNDS) for visitor in (*visitors, browser))
    )
    times = [seconds for one in each for seconds in one]
    detail = f"{ms(times)}; the browser's paint: {ms(painted)}"
    targets.check(f"{CROWD} visitors: p95 over a lone p95", p95(times) / p95(lone), detail, most=3)
    await browser.page.close()
    for visitor in visitors:
        assert not visitor.regions.get("notices")
        visitor.close()


async def room(targets, server, chromium, lone):
    presenter = await Client(server.url).open()
    link = "room=" + (await presenter.ask("present"))["presenter"]["room"]
    followers = [await Client(server.url).open(link) for _ in range(CROWD - 1)]
    browser = await Browser().open(chromium, f"{server.url}?{link}")

    async def catch_up(follower, wanted):
        while wanted not in follower.query:
            await follower.update()

    times, shown = [], []
    for _ in range(45):
        ((key, value),) = some_change().items()
        start = time.perf_counter()
        await asyncio.gather(
            presenter.change(**{key: value}), *(catch_up(f, f"{key}={value}") for f in followers)
        )
        times.append(time.perf_counter() - start)
        await browser.page.wait_for_function("v => location.search.includes(v)", arg=str(value))
        shown.append(time.perf_counter() - start)
        await asyncio.sleep(0.5)
    detail = f"{ms(times)}; with the browser: {ms(shown)}"
    ratio = median(times) / median(lone)
    targets.check(f"{CROWD} followers: median over a lone median", ratio, detail, most=10)
    await presenter.ask("end_room")
    await browser.page.close()
    for visitor in (presenter, *followers):
        visitor.close()


async def footprint(targets, server):
    for _ in range(10):
        (await tour(server.url)).close()
    warm = await memory(server, 0)
    visitors = [await tour(server.url) for _ in range(CROWD)]
    each = (await memory(server, CROWD) - warm) / CROWD
    targets.check(
        "MB for each visitor, with five views open", each, f"warm: {warm:.0f} MB", most=25
    )
    for visitor in visitors:
        visitor.close()
    for _ in range(VISITS - CROWD):
        (await tour(server.url)).close()
    after = await memory(server, 0)
    detail = f"{after:.0f} MB"
    targets.check(f"memory after {VISITS} visits over warm", after / warm, detail, most=1.15)


async def measure(targets):
    with servers.dashboard() as server:
        visitor = await Client(server.url).open()
        lone = (await keep_changing(visitor, 0.25, 100))[10:]
        visitor.close()
        print(f"a lone visitor: {ms(lone)}")
        async with async_playwright() as playwright:
            chromium = await launch(playwright)
            await crowd(targets, server, chromium, lone)
            await room(targets, server, chromium, lone)
        targets.check("errors in the log", server.log.count(" ERROR "), "", most=0)
    with servers.dashboard() as server:
        await footprint(targets, server)


if __name__ == "__main__":
    heading("Load")
    found = Targets()
    asyncio.run(measure(found))
    found.finish()
