"""Many visitors on loopback, some in a real browser: ``python -m benchmarks.load``."""

import argparse
import asyncio
import base64
import random
import re
import runpy
import signal
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, asynccontextmanager
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from playwright.async_api import async_playwright
from tornado.httpclient import AsyncHTTPClient

from benchmarks.targets import Targets, heading
from tests import servers
from tests.browser.driver import HELPERS, launch
from tests.client import Client

CROWD = 30
ROOM_SIZES = (100, 200, 290)
#: A room is held if a change reaches its last follower within this, 19 times in 20.
ROOM_SECONDS = 1
VISITS = 600
CONTROLS = {"ct_prime": (0.5, 10), "yaw_deg": (-50, 50), "beta": (0.08, 0.28)}
#: The views that visitors open in turn. The two that take longest to work out come less often.
VIEWS = ("yaw", "wake", "turbine", "scenarios", "learn", "overview") * 4
VIEWS += ("blades", "farm", "data")
PLOTTED = """() => dashboard()?.dataset.plots?.split(" ").every(n => figure(n)?.has_finished())"""
#: The command, with a signal that makes it count its live objects.
COUNTING = """
import gc, signal, sys
from dashboards._server.command import main
signal.signal(signal.SIGUSR1, lambda *_: (gc.collect(), print("Objects:", len(gc.get_objects()), flush=True)))
sys.exit(main())
"""  # noqa: E501
#: Fresh values each time, so that only followers can be answered from a cache.
values = random.Random(0)


def some_change():
    key = values.choice(list(CONTROLS))
    return {key: values.uniform(*CONTROLS[key])}


def p95(times):
    return float(np.percentile(times, 95))


def ms(times):
    return f"median {1e3 * median(times):.0f} ms, p95 {1e3 * p95(times):.0f} ms"


async def timed(work):
    start = time.perf_counter()
    await work
    return time.perf_counter() - start


async def until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        await asyncio.sleep(0.2)
    return result


@asynccontextmanager
async def serving(targets, **options):
    with servers.dashboard(**options) as server:
        yield server
        targets.check("errors in the log", server.log.count(" ERROR "), "", most=0)


async def lone_times(url):
    visitor = await Client(url).open()
    times = (await keep_changing(visitor, 0.1, 70))[10:]
    visitor.close()
    print(f"a lone visitor's change: {ms(times)}")
    return times


async def keep_changing(visitor, period, rounds):
    """A change in each period, at a random moment of it."""
    start, times = time.perf_counter(), []
    for index in range(rounds):
        await asyncio.sleep(start + (index + values.random()) * period - time.perf_counter())
        times.append(await visitor.change(**some_change()))
    return times


class Room:
    def __init__(self, url, client=Client):
        self.url, self.client, self.followers = url, client, []

    async def open(self):
        self.presenter = await self.client(self.url).open()
        self.link = "room=" + (await self.presenter.ask("present"))["presenter"]["room"]
        return self

    async def fill(self, size):
        while len(self.followers) < size:
            self.followers.append(await self.client(self.url).open(self.link))
        await self.change(some_change())  # which also takes the updates that have piled up
        return self

    async def change(self, settings):
        """The seconds until the presenter has the change, and until everyone has."""
        ((key, value),) = settings.items()

        async def catch_up(follower):
            while f"{key}={value}" not in follower.query:
                await follower.update()

        start = time.perf_counter()
        own, *_ = await asyncio.gather(
            self.presenter.change(**settings), *map(catch_up, self.followers)
        )
        return own, time.perf_counter() - start

    def close(self):
        for visitor in (self.presenter, *self.followers):
            visitor.close()


async def blank_page(chromium):
    """With an empty cache."""
    page = await chromium.new_page(viewport={"width": 1440, "height": 900})
    await page.add_init_script(HELPERS)
    return page


async def first_plots(page, url):
    await page.goto(url, wait_until="commit")
    await page.wait_for_function(PLOTTED, polling=20, timeout=120_000)


class Class:
    """Clients in a process of their own, whose work must not be timed as the presenter's wait."""

    @classmethod
    def start(cls):
        AsyncHTTPClient.configure(None, max_clients=CROWD)
        cls.loop, cls.clients = asyncio.new_event_loop(), []

    @classmethod
    def come(cls, url, link, size):
        async def come():
            cls.clients = [Client(url, downloads=True) for _ in range(size)]
            return await asyncio.gather(*(timed(client.open(link)) for client in cls.clients))

        return cls.loop.run_until_complete(come())

    @classmethod
    def leave(cls):
        async def leave():
            for client in cls.clients:
                client.close()
            await asyncio.sleep(0.2)

        cls.loop.run_until_complete(leave())


async def arrive(server, chromium, elsewhere, clients):
    """Clients and a browser open a room's link at once, while its presenter goes on."""
    room, page = await Room(server.url).open(), await blank_page(chromium)
    coming = asyncio.gather(
        elsewhere(Class.come, server.url, room.link, clients),
        timed(first_plots(page, f"{server.url}?{room.link}")),
    )
    answers = []
    while clients and not coming.done():
        answers.append(await room.presenter.change(**some_change()))
        await asyncio.sleep(0.25)
    waits, plotted = await coming
    await page.close()
    await elsewhere(Class.leave)
    room.close()
    return max([*waits, plotted]), max(waits, default=0), answers


async def arrivals(targets, given):
    async with serving(targets) as server, async_playwright() as playwright:
        with ProcessPoolExecutor(1, get_context("spawn"), Class.start) as process:
            elsewhere = partial(asyncio.get_running_loop().run_in_executor, process)
            bare = []
            for _ in range(5):
                bare += await elsewhere(Class.come, server.url, "", 1)
                await elsewhere(Class.leave)
            lone = await lone_times(server.url)
            come = partial(arrive, server, await launch(playwright), elsewhere)
            alone = median([(await come(0))[0] for _ in range(4)][1:])
            lasts, clients, answers = zip(*[await come(CROWD - 1) for _ in range(3)], strict=True)
        last, answers = median(lasts), [seconds for each in answers for seconds in each]
        detail = f"{last:.1f} s against {alone:.1f} s, to a browser's first plots"
        targets.check(f"the last of {CROWD} arrivals over a lone one", last / alone, detail, most=6)
        print(f"  with no drawing: the last {median(clients):.2f} s, alone {median(bare):.2f} s")
        ratio = p95(answers) / p95(lone)
        targets.check("the presenter meanwhile: p95 over a lone p95", ratio, ms(answers), most=10)


async def crowd(targets, given):
    async with serving(targets) as server:
        lone = await lone_times(server.url)
        visitors = [await Client(server.url).open() for _ in range(CROWD)]
        each = await asyncio.gather(*(keep_changing(visitor, 2, 10) for visitor in visitors))
        times = [seconds for one in each for seconds in one]
        ratio = p95(times) / p95(lone)
        targets.check(f"{CROWD} visitors: p95 over a lone p95", ratio, ms(times), most=3)
        for visitor in visitors:
            assert not visitor.regions.get("notices")
            visitor.close()


async def room(targets, given):
    async with serving(targets) as server:
        lone = await lone_times(server.url)
        with ExitStack() as stack:
            rooms = [Room(server.url)]
            if folder := given.against:
                old = servers.dashboard(cwd=folder, env={"PYTHONPATH": str(folder)})
                client = runpy.run_path(str(folder / "tests" / "client.py"))["Client"]
                rooms.append(Room(stack.enter_context(old).url, client))
            times = {await (await each.open()).fill(CROWD): [] for each in rooms}
            for _ in range(45):
                settings = some_change()
                for each in rooms:
                    times[each].append((await each.change(settings))[1])
                    await asyncio.sleep(0.1)
            for each in rooms:
                each.close()
        now, *earlier = times.values()
        ratio = median(now) / median(lone)
        targets.check(f"{CROWD} followers: median over a lone median", ratio, ms(now), most=10)
        for then in earlier:
            ratio = median(now) / median(then)
            targets.check("the same over the other checkout's", ratio, ms(then), most=1.15)


async def largest(targets, given):
    async with serving(targets) as server:
        hall, held = await Room(server.url).open(), 0
        for size in ROOM_SIZES:
            await hall.fill(size)
            own, whole = zip(*[await hall.change(some_change()) for _ in range(12)], strict=True)
            print(f"{size} followers: {ms(whole)}; presenter: {ms(own)}; {resident(server):.0f} MB")
            if p95(whole) > ROOM_SECONDS:
                break
            held = size
        hall.close()
        targets.check(f"the largest room that follows within {ROOM_SECONDS} s", held, "", least=100)


def resident(server):
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


async def at_rest(server):
    """The live objects and the resident megabytes, once every session has ended."""
    await until(lambda: re.findall(r"Visitors: (\d+)", server.log)[-1:] == ["0"])
    seen = len(server.log)
    server.process.send_signal(signal.SIGUSR1)
    counted = await until(lambda: re.search(r"Objects: (\d+)\n", server.log[seen:]))
    return int(counted[1]), resident(server)


async def visit(url, number):
    """One view and one change. Some visitors also load a file, or present to a follower."""
    visitor = await Client(url).open()
    if number % 10 == 0:
        content = f"ws,ct\n4,0.8\n8,{0.7 + number / 1e4}\n12,0.4\n".encode()
        file = {"files": [["mine.csv", len(content)]], "piece": base64.b64encode(content).decode()}
        await visitor.ask("upload", kind="turbine", at=0, **file)
    if number % 25 == 0:
        name = (await visitor.ask("present"))["presenter"]["room"]
        (await Client(url).open(f"room={name}")).close()
        await visitor.ask("end_room")
    await visitor.change(view=VIEWS[number % len(VIEWS)], **some_change())
    visitor.close()


async def memory(targets, given):
    options = {"command": [sys.executable, "-c", COUNTING], "env": {"UMM_MAX_PAGES": str(VISITS)}}
    async with serving(targets, **options) as server:
        levels = []
        for third in range(3):
            for number in range(third * VISITS // 3, (third + 1) * VISITS // 3):
                await visit(server.url, number)
            levels.append(await at_rest(server))
        objects, sizes = zip(*levels, strict=True)
        span = f"{VISITS} visits over {2 * VISITS // 3}"
        detail = ", ".join(f"{count:,}" for count in objects)
        targets.check(f"live objects after {span}", objects[2] / objects[1], detail, most=1.01)
        detail = ", ".join(f"{size:.0f} MB" for size in sizes)
        targets.check(f"resident size after {span}", sizes[2] / sizes[1], detail, most=1.05)


PARTS = {part.__name__: part for part in (arrivals, crowd, room, largest, memory)}


async def measure(targets, given):
    for name in given.only or PARTS:
        print(f"\n{name}")
        await PARTS[name](targets, given)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=PARTS, help="run this part; repeatable")
    parser.add_argument(
        "--against",
        type=lambda text: Path(text).resolve(),
        metavar="DIR",
        help="a checkout of another commit, beside which a room's update is timed",
    )
    arguments = parser.parse_args()
    heading("Load")
    found = Targets()
    asyncio.run(measure(found, arguments))
    found.finish()
